using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>A bank's contingent convertible bond, in the structural model with noisy asset information.</summary>
internal sealed class CoCoProduct() : Product("coco", "noisy_assets")
{
    public override IReadOnlyList<Column> Columns => CoCoTerms.Columns;

    public override void Check(Trade trade) => new CoCoTerms(trade).Check();

    protected override TradeValue ValueTerms(Trade trade, IInputs inputs)
    {
        var (terms, issuer) = (new CoCoTerms(trade), new ReferenceName(trade.Name, inputs));
        var creditEvent = issuer.Default() is { } reported && reported.Date <= trade.Maturity ? reported : null;
        if (trade.Maturity <= WeekdayBefore(inputs) || creditEvent?.IsSettledBy(WeekdayBefore(inputs)) == true)
        {
            return TradeValue.Ended;
        }

        var due = terms.Bond.Flows().Where(
            flow => flow.Date > trade.TradeDate && IsPaidToday(flow.Date, inputs) && !(creditEvent?.Date <= flow.Date)).ToList();
        if (creditEvent is not null)
        {
            inputs.Note(Status.Ok, $"{issuer.Name} is in default, and a CoCo recovers nothing");
            return new(CashFlow: Paid(trade, due, terms, inputs)) { Measures = [(Measure.CleanPrice, 0)] };
        }

        return (inputs.Date < trade.Maturity ? Price(trade, terms, issuer, inputs) : new()) with { CashFlow = Paid(trade, due, terms, inputs) };
    }

    private static TradeValue Price(Trade trade, CoCoTerms terms, ReferenceName issuer, IInputs inputs)
    {
        var coco = new CoCo(terms.Bond, terms.Trigger, terms.Conversion(inputs));
        var market = new CoCoMarket(
            inputs.Need<TickFit>(trade.Name).Model(),
            inputs.Need<CapitalRatioFit>(trade.Name).Model,
            Breach(trade, terms, inputs) ?? Report(trade, Accounts.Latest(trade.Name, inputs)),
            inputs.Need<DiscountCurve>(trade.Currency),
            coco.Conversion is SharesAtFixedPrice
                ? inputs.Required(QuoteKind.SharePrice, trade.Name).Value * inputs.FxRate(issuer.Currency, trade.Currency)
                : null);
        var value = CoCoPricer.Value(coco, market);
        if (value.Breach is not null)
        {
            inputs.Note(Status.Repaired, $"{trade.Name}: {value.Breach}");
        }

        return new(trade.Position * value.DirtyPrice, trade.Position * value.Accrued)
        {
            IsAtRisk = true,
            Measures = [(Measure.CleanPrice, 100 * value.CleanPrice), (Measure.ConversionProbability, 100 * value.ConversionProbability)],
        };
    }

    // After a breach only what a write-down has left goes on paying.
    private static double Paid(
        Trade trade, List<BondFlow> due, CoCoTerms terms, IInputs inputs) => trade.Position * due.Sum(flow =>
        flow.Amount * (Breach(trade, terms, inputs)?.Date <= flow.Date ? (terms.Conversion(inputs) as WriteDown)?.Residual ?? 0 : 1));

    /// <summary>The first report since the issue that was at or below the trigger. A later recovery does not undo it.</summary>
    private static CapitalReport? Breach(Trade trade, CoCoTerms terms, IInputs inputs) =>
        Accounts.EarlierReports(trade.Name, inputs).Append(Accounts.Latest(trade.Name, inputs))
            .Select(accounts => Report(trade, accounts))
            .FirstOrDefault(report => report.Date >= terms.Issued && report.CapitalRatio <= terms.Trigger.Ratio);

    private static CapitalReport Report(Trade trade, Accounts accounts) => accounts.CapitalRatio is var (date, ratio)
        ? new(date, new(accounts.Assets, accounts.Debt), ratio)
        : throw new UnusableInputException($"{trade.Name} has no capital_ratio_pct quote");
}
