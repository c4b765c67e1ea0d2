using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Valuation.Counterparty.Contagion;

/// <summary>The contagion model's fits for the names of one netting set, updated for the defaults among them.</summary>
internal sealed class ContagionFits(NettingSetCase set, IInputs inputs)
{
    private readonly List<CreditEvent> _defaults =
    [
        .. set.Trades
            .Where(trade => trade.NameCanDefault && trade.Value.Contract is null)
            .SelectMany(NamesThatMayHaveDefaulted)
            .Distinct(Names.Comparer)
            .Order(Names.Comparer)
            .Select(name => new ReferenceName(name, inputs).Default())
            .OfType<CreditEvent>(),
    ];

    /// <summary>A name as the exposure engine takes it, from a market that may be bumped.</summary>
    public ChainName OnChain(string name, IInputs market)
    {
        var steepness = market.Need<SteepnessFit>(name).Steepness;
        return ChainName.Of(CurveAfterDefaults(name, market) ?? market.Need<CreditCurve>(name), steepness);
    }

    /// <summary>A name with the levels of its intensity for 40 years.</summary>
    public ContagionName WithLevels(string name) => CurveAfterDefaults(name, inputs) is { } curve
        ? ContagionName.Fit(curve, inputs.Need<SteepnessFit>(name).Steepness)
        : inputs.Need<ContagionName>(name);

    private static IEnumerable<string> NamesThatMayHaveDefaulted(NettedTrade trade) =>
        trade.Pooled?.Value?.Pool.Defaulted.Select(defaulter => defaulter.Name) ?? [trade.Curve];

    /// <summary>
    /// Quotes that are older than a default do not reflect it, so the model adds the contagion jump until the name is quoted
    /// again. This is the curve with that jump, or null if the name needs none.
    /// </summary>
    private CreditCurve? CurveAfterDefaults(string name, IInputs market)
    {
        // A name on a proxy curve has no quotes of its own that could be out of date.
        if (_defaults.Count == 0 || new ReferenceName(name, market).CdsQuotes is not [var firstQuote, ..] quotes)
        {
            return null;
        }

        var unpricedDefaults = _defaults.FindAll(defaulter => quotes.All(defaulter.IsAfter));
        if (unpricedDefaults.Count == 0)
        {
            return null;
        }

        var defaulters = Names.ListFew(unpricedDefaults.Select(defaulter => defaulter.Name));
        market.Note(
            Status.Stale,
            $"{firstQuote.Key.Name} has not been quoted since {defaulters} defaulted, so its intensity has jumped by contagion");

        // A defaulter that was never quoted is given the survivor's own steepness.
        var steepness = market.Need<SteepnessFit>(name).Steepness;
        var ofDefaulters =
            unpricedDefaults.Select(defaulter => inputs.Get<SteepnessFit>(defaulter.Name).Value?.Steepness ?? steepness);
        return market.Need<ContagionJump>(name).CurveAfterDefaults(ofDefaulters);
    }
}
