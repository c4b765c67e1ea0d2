using RiskPipeline.Quant.Capital.SaCcr;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Counterparty;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Capital.SaCcr;

/// <summary>Classes a trade that still moves with the market. Its notionals are in the trade's own currency.</summary>
internal delegate SupervisoryTrade TradeClassifier(Trade trade, TradeValue value, IInputs inputs);

/// <summary>Turns the trades of a netting set into the positions of SA-CCR.</summary>
internal static class SupervisoryTrades
{
    /// <summary>The classifier of each type of trade.</summary>
    public static IReadOnlyDictionary<string, TradeClassifier> ByType { get; } = new Dictionary<string, TradeClassifier>
    {
        ["swap"] = RatePositions.Swap,
        ["basis_swap"] = RatePositions.BasisSwap,
        ["fra"] = RatePositions.Fra,
        ["cap"] = RatePositions.CapOrFloor,
        ["floor"] = RatePositions.CapOrFloor,
        ["swaption"] = RatePositions.Swaption,
        ["fx_forward"] = FxPositions.ForwardOrOption,
        ["fx_option"] = FxPositions.ForwardOrOption,
        ["cross_currency_swap"] = FxPositions.CrossCurrencySwap,
        ["cds"] = CreditPositions.Cds,
        ["index_cds"] = CreditPositions.IndexCds,
        ["tranche"] = CreditPositions.Tranche,
        ["cds_option"] = CreditPositions.CdsOption,
        ["bond"] = CreditPositions.Bond,
        ["bond_option"] = CreditPositions.BondOption,
        ["equity_forward"] = EquityPositions.Forward,
        ["equity_option"] = EquityPositions.Option,
        ["coco"] = EquityPositions.CoCo,
    };

    /// <summary>
    /// A netting set, stored or proposed, in its own currency. A trade that cannot be classed has no add-on, which makes the
    /// result partial.
    /// </summary>
    public static SaCcrNettingSet NettingSetOf(NettingSetCase set, IInputs inputs)
    {
        var isCleared = new CapitalEntity(set.Row.Counterparty, inputs).IsCentralCounterparty;
        var trades = set.Trades.SelectMany(
            netted => Classify(netted.Trade, netted.Value, inputs), (netted, classed) => classed.Scaled(netted.Scale));
        return new([.. trades], SupervisoryMargin.Of(set.Agreement, bilateralTrades: isCleared ? 0 : set.Trades.Count));
    }

    /// <summary>A measure that a trade's valuation reports, such as its forward rate.</summary>
    /// <exception cref="UnusableInputException">The trade has only an overridden price, and no model value.</exception>
    public static double Reported(this TradeValue value, string measure) =>
        value.Measures.Where(reported => reported.Measure == measure).ToList() is [var only]
            ? only.Value
            : throw new UnusableInputException($"it has no {measure}");

    private static IEnumerable<SupervisoryTrade> Classify(Trade trade, TradeValue value, IInputs inputs)
    {
        // Payments that are certain have no add-on, but count towards the effective maturity.
        if (!value.IsAtRisk)
        {
            return value.Owed.Select(owed => new SupervisoryTrade(Math.Abs(owed.Amount), inputs.Date.YearsUntil(owed.Due), []));
        }

        var outcome = inputs.Attempt(trade.Id, attempt => ByType.TryGetValue(trade.Type, out var classify)
            ? classify(trade, value, attempt)
            : throw new UnusableInputException($"a {trade.Type} has no asset class"));
        foreach (var caveat in outcome.Caveats)
        {
            var leftOut = caveat with { Status = Status.Partial, Reason = $"the add-on leaves out {trade.Id}: {caveat.Reason}" };
            inputs.Note(caveat.Status == Status.Failed ? leftOut : caveat);
        }

        return outcome.Value is { } classed ? [classed] : [];
    }
}
