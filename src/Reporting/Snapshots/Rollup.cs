using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Snapshots;

/// <summary>One measure of one book, counterparty, sector, name or index.</summary>
internal readonly record struct Total(string Scope, string Id, string Measure);

/// <summary>A total, or one risk factor or bucket of it, to which a figure is added with a sign.</summary>
internal readonly record struct RollupTarget(Total Total, string? RiskFactor = null, string? Bucket = null, int Sign = 1);

/// <summary>Says which totals each official figure of a trade or a netting set counts in.</summary>
internal sealed class Rollup(IInputs inputs)
{
    /// <summary>The bucket of the part of a name's CS01 from netting sets that is not split by tenor.</summary>
    public const string AllTenors = "all";

    private const string NoSector = "unclassified";

    private static readonly HashSet<string> MarkMeasures = [Measure.Pv, Measure.CleanPv, Measure.Accrued, Measure.CashFlow];
    private static readonly HashSet<string> AdditiveRisks = [.. Measure.Sensitivities.Except([Measure.JumpToDefault])];
    private static readonly HashSet<string> RisksByName = [.. Measure.Sensitivities.Except(Measure.CurrencySensitivities)];

    private readonly Dictionary<string, Trade> _trades = inputs.Read(Trade.All).ToDictionary(trade => trade.Id, Names.Comparer);
    private readonly Dictionary<string, NettingSet> _sets =
        inputs.Read(NettingSet.All).ToDictionary(set => set.Id, Names.Comparer);
    private readonly Dictionary<string, (string Scope, string Id, string? Sector)> _names = new(Names.Comparer);
    private readonly Dictionary<string, string> _spellings = new(Names.Comparer);

    /// <summary>The totals that every book has, even an empty one.</summary>
    public IEnumerable<Total> RequiredTotals => MarkMeasures.Union(Measure.RequiredValues)
        .Concat(inputs.Settings().Sensitivities == SensitivityDetail.None ? [] : [Measure.Cs01]).Select(WholeBook);

    /// <summary>The totals, and the parts of totals, that a figure is added to.</summary>
    public IEnumerable<RollupTarget> Of(Figure figure) => figure.Scope switch
    {
        Scope.Trade => OfTrade(figure, _trades.GetValueOrDefault(figure.Id)),
        Scope.NettingSet => OfNettingSet(figure, CounterpartyOf(figure.Id)),
        _ => [],
    };

    /// <summary>The other totals that are incomplete because a figure failed before it could be split by name.</summary>
    public IEnumerable<Total> LeftIncompleteBy(Figure failed)
    {
        IEnumerable<Total> OfEach(IEnumerable<string> names, IEnumerable<string> measures) =>
            from name in names
            from measure in measures
            from target in OfName(name, measure, bucket: null)
            select target.Total;

        if (failed is { Scope: Scope.Trade, Measure: Measure.JumpToDefault or Measure.MemberJumpToDefault }
            && _trades.GetValueOrDefault(failed.Id) is { } pooled && IsOnPool(pooled))
        {
            var members = inputs.Read(IndexMember.Of(pooled.Name)).Select(member => member.Name);
            return OfEach(
                members, pooled.Type == "tranche" ? [Measure.JumpToDefault, Measure.MemberCs01] : [Measure.JumpToDefault]);
        }

        if (failed is not { Scope: Scope.NettingSet, RiskFactor: null } || !Measure.OfAdjustments.ContainsKey(failed.Measure))
        {
            return [];
        }

        // A netting set that fails as a whole has no sensitivity but its CS01.
        string[] measures = failed.Measure == Measure.CvaCs01 ? [.. Measure.OfAdjustments.Keys] : [failed.Measure];
        var counterparty = CounterpartyOf(failed.Id);
        var names = inputs.Read(Trade.InNettingSet(failed.Id)).Select(trade => trade.Name)
            .Concat(inputs.Read(Entity.Own).Select(entity => entity.Name))
            .Concat(counterparty.Select(total => total.Id));
        return OfEach(names.Distinct(Names.Comparer), measures)
            .Concat(measures.Select(WholeBook))
            .Concat(counterparty.SelectMany(total => measures.Select(measure => total with { Measure = measure })));
    }

    private static Total WholeBook(string measure) => new(Scope.Book, Trade.WholeBook, measure);

    private bool IsOnPool(Trade trade) => trade.IsOnPool || inputs.IsIndexOption(trade);

    private IEnumerable<RollupTarget> OfTrade(Figure figure, Trade? trade)
    {
        var measure = figure.Measure;
        if (MarkMeasures.Contains(measure) || AdditiveRisks.Contains(measure))
        {
            // A book's CS01 is split by tenor alone: each name has a total of its own.
            var factor = measure == Measure.Cs01 ? null : FirstSpelling(figure.RiskFactor);
            var bucket = figure.Bucket;
            yield return new(WholeBook(measure), factor, bucket);
            if (FirstSpelling(figure.Book) is { } book)
            {
                yield return new(new(Scope.Book, book, measure), factor, bucket);
            }

            foreach (var counterparty in MarkMeasures.Contains(measure) ? [] : CounterpartyOf(trade?.NettingSet))
            {
                yield return new(counterparty with { Measure = measure }, factor, bucket);
            }
        }

        var otherTargets = (measure, trade) switch
        {
            (Measure.Pv, _) => [new(WholeBook(Measure.RiskyPv))],
            (Measure.MemberJumpToDefault or Measure.MemberCs01, _) when figure.RiskFactor is { } member =>
                OfName(member, measure == Measure.MemberCs01 ? measure : Measure.JumpToDefault, null),
            (Measure.JumpToDefault, not null) when IsOnPool(trade) => [],
            (_, not null) when RisksByName.Contains(measure) && (figure.RiskFactor is null || figure.Bucket is not null) =>
                OfName(trade.Name, measure, figure.Bucket),
            _ => [],
        };
        foreach (var target in otherTargets)
        {
            yield return target;
        }
    }

    private IEnumerable<RollupTarget> OfNettingSet(Figure figure, Total[] counterparty)
    {
        var measure = figure.Measure;
        IEnumerable<RollupTarget> InBookAndCounterparty() => counterparty.Select(total => total with { Measure = measure })
            .Prepend(WholeBook(measure))
            .Select(total => new RollupTarget(total, FirstSpelling(figure.RiskFactor), figure.Bucket));

        switch (measure)
        {
            case Measure.Pv or Measure.RiskyPv:
                // The whole book already has this value from the trades.
                return InBookAndCounterparty().Skip(1);
            case Measure.Bccva:
                return InBookAndCounterparty().Append(new(WholeBook(Measure.RiskyPv), Sign: -1));
            case var adjustment when Measure.Values.Contains(adjustment):
                return InBookAndCounterparty();
        }

        if (!Measure.OfAdjustments.TryGetValue(measure, out var risk))
        {
            return [];
        }

        // Any risk factor that is not a currency, a curve or a pair is a name, which has totals of its own.
        if (Measure.CurrencySensitivities.Contains(risk) || figure.RiskFactor is not { } name)
        {
            return InBookAndCounterparty();
        }

        return risk == Measure.Cs01
            ? [.. OfName(name, measure, bucket: null), .. OfName(name, measure, figure.Bucket ?? AllTenors)]
            : OfName(name, measure, bucket: null);
    }

    private RollupTarget[] OfName(string name, string measure, string? bucket)
    {
        var (scope, id, sector) = Classify(name);
        var target = new RollupTarget(new(scope, id, measure), Bucket: bucket);
        return sector is null || bucket is not null ? [target] : [target, new(new(Scope.Sector, sector, measure))];
    }

    /// <summary>Finds whether a name is an index or a firm, how it is spelled, and a firm's sector.</summary>
    private (string Scope, string Id, string? Sector) Classify(string name)
    {
        if (!_names.TryGetValue(name, out var classification))
        {
            var isIndex = inputs.Read(IndexMember.Of(name)).Count > 0 || inputs.Read(QuoteFamily.Index.Latest(name)).Count > 0;
            classification = isIndex
                ? (Scope.Index, new CreditIndex(name, inputs).Name, null)
                : (Scope.Name, new ReferenceName(name, inputs).Name, FirstSpelling(inputs.Entity(name)?.Sector ?? NoSector));
            _names[name] = classification;
        }

        return classification;
    }

    /// <summary>
    /// The total of a netting set's counterparty, with a blank measure. The array is empty if there is no such set.
    /// </summary>
    private Total[] CounterpartyOf(string? nettingSet) => nettingSet is not null && _sets.TryGetValue(nettingSet, out var set)
        ? [new(Scope.Counterparty, Classify(set.Counterparty).Id, "")]
        : [];

    /// <summary>A text as it was first spelled, so that two spellings make one total.</summary>
    private string? FirstSpelling(string? text) => text is null || _spellings.TryAdd(text, text) ? text : _spellings[text];
}
