using RiskPipeline.Quant.Capital;
using RiskPipeline.Quant.Capital.SaCva;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Capital.SaCva;

/// <summary>Classes the names and indices whose credit spreads are risk factors of SA-CVA.</summary>
/// <param name="hedges">The book's CVA hedges, which may say that a name is legally related to a counterparty.</param>
internal sealed class SpreadNames(IEnumerable<Trade> hedges, IInputs inputs)
{
    // An index is qualified if it has this many members, and neither its largest nor its largest tenth weighs too much
    // (MAR21.31).
    private const int MinMembers = 20;
    private const double LargestMember = 0.25;
    private const double LargestTenth = 0.6;

    // A qualified index with more than this weight in one sector counts as a single name of that sector (MAR50.50).
    private const double DominantSector = 0.75;

    private readonly ILookup<string, string> _relatedCounterparties = hedges.Where(CapitalColumns.IsLegallyRelated)
        .ToLookup(hedge => hedge.Name, hedge => hedge.Cells.RequiredText(CapitalColumns.Hedges), Names.Comparer);

    private readonly Dictionary<string, (SpreadName, double)[]> _cache = new(Names.Comparer);

    /// <summary>
    /// What carries a sensitivity to a name's or an index's spread, with its fraction. An index that is not qualified is split
    /// among its surviving members by their weights.
    /// </summary>
    public IEnumerable<(SpreadName Name, double Fraction)> Of(string name)
    {
        if (!_cache.TryGetValue(name, out var parts))
        {
            parts = inputs.IsIndex(name) ? OfIndex(name) : [(Single(name), 1)];
            _cache[name] = parts;
        }

        return parts;
    }

    private static bool IsQualified(List<double> weights) =>
        weights.Count >= MinMembers
        && weights.Max() <= LargestMember
        && weights.OrderDescending().Take(weights.Count / 10).Sum() < LargestTenth;

    private (SpreadName, double)[] OfIndex(string index)
    {
        var survivors = new CreditIndex(index, inputs).Members().FindAll(member => member.Default is null);
        var total = survivors.Sum(member => member.Weight);

        // An index whose members are not listed is one that is quoted, and is taken as qualified.
        if (survivors.Count > 0 && !IsQualified(survivors.ConvertAll(member => member.Weight / total)))
        {
            return [.. survivors.Select(member => (Single(member.Name), member.Weight / total))];
        }

        var entity = new CapitalEntity(index, inputs);
        var sector = entity.StatedSector ?? MainSector(survivors, total);
        return [(new(Names.Key(index), sector, entity.IsInvestmentGradeIndex(), GroupOf(index)), 1)];
    }

    private CapitalSector? MainSector(List<Constituent> members, double totalWeight) => members
        .GroupBy(member => new CapitalEntity(member.Name, inputs).StatedSector, member => member.Weight)
        .FirstOrDefault(weights => weights.Sum() > DominantSector * totalWeight)?.Key;

    private SpreadName Single(string name)
    {
        var (sector, isInvestmentGrade) = new CapitalEntity(name, inputs).SectorAndQuality();
        return new(Names.Key(name), sector, isInvestmentGrade, GroupOf(name));
    }

    /// <summary>A name's stated group, else that of a counterparty which it hedges as a relative, else the name itself.</summary>
    private string GroupOf(string name)
    {
        var head = _relatedCounterparties[name].Order(Names.Comparer).FirstOrDefault(name);
        return Names.Key(new CapitalEntity(name, inputs).Group ?? new CapitalEntity(head, inputs).Group ?? head);
    }
}
