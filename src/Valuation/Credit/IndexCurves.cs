using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Tranches;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Credit;

/// <summary>The credit curves on which an index CDS, or an option on one, is valued.</summary>
internal sealed class IndexCurves(Trade trade, IInputs inputs)
{
    public CreditIndex Index { get; } = new(trade.Name, inputs);

    public List<Constituent> Members => field ??= Index.Members();

    /// <summary>The index's quote for the trade's maturity, or null if there is none.</summary>
    public Pillar? Quote => field ??= Index.Quotes().Find(pillar => pillar.Maturity == trade.Maturity);

    /// <summary>The weight of the members that have not defaulted.</summary>
    public double Outstanding => 1 - Members.Where(member => member.Default is not null).Sum(member => member.Weight);

    /// <summary>
    /// The curves of the surviving notional, with their weights: the one that the index's quote implies if no member has
    /// defaulted since, and otherwise those of the members.
    /// </summary>
    public List<(double Weight, CreditCurve Curve)> ForMark()
    {
        var isQuoteCurrent = Quote is { } quote && !Members.Exists(member => member.Default?.IsAfter(quote.Quote) == true);
        var pool = isQuoteCurrent ? null : MembersOrQuote();
        var currency = pool is null ? Index.StatedCurrency : Index.Currency;
        if (currency is not null && currency != trade.Currency)
        {
            inputs.Note(
                Status.Repaired, $"{Index.Name}'s {currency} curve is used for {trade.Currency} without a quanto adjustment");
        }

        return pool is null ? [(Outstanding, FlatCurve())] : [.. pool.Live.Select(member => (member.Weight, member.Credit))];
    }

    /// <summary>Each live member with its curve at the index's basis, or else with that of the index's quote.</summary>
    public List<(Constituent Member, CreditCurve Curve)> ByMember()
    {
        var live = Members.FindAll(member => member.Default is null);
        if (live.Count == 0)
        {
            throw new UnusableInputException($"{trade.Name} has no members in the indices table");
        }

        var memberCurves = MembersOrQuote()?.Live.ToDictionary(member => member.Name, member => member.Credit);
        var indexCurve = memberCurves is null ? FlatCurve() : null;
        return live.ConvertAll(member => (member, indexCurve ?? memberCurves![member.Name]));
    }

    /// <summary>The members at the index's basis, or null if they have no curves and the quote must stand in for each.</summary>
    private CreditPool? MembersOrQuote()
    {
        var name = Index.Name;
        var pool = inputs.Attempt(name, attempt => attempt.AdjustedPool(name));
        if (pool.Value is not null || Quote is null)
        {
            return inputs.Inherit(pool);
        }

        var cause = pool.Caveats.FailureReason();
        inputs.Note(Status.Repaired, $"each member of {name} is taken to trade at the index's spread, because {cause}");
        return null;
    }

    /// <summary>The flat hazard curve that reprices the index's quote.</summary>
    private CreditCurve FlatCurve() => CreditCurve.Bootstrap(
        [Index.Price(Quote!, trade.Currency)],
        Index.Recovery,
        inputs.Need<DiscountCurve>(trade.Currency),
        inputs.CdsConventions(trade.Currency));
}
