using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.Risk;

/// <summary>CS01 and jump to default, by valuing each trade again on a changed market with the same code.</summary>
internal sealed class TradeRiskStep(Product product) : TradeStep(product, "risk", Stage.Risk, Measure.Cs01, Measure.JumpToDefault)
{
    protected override IEnumerable<Figure> Figures(Trade trade, TradeValue value, IReadOnlyList<Caveat> caveats, IInputs inputs)
    {
        Figure Change(string measure, Scenario scenario)
        {
            var changed = Product.Value(trade, inputs.With(scenario));
            return Product.Blank(trade, measure).Amount(measure, changed.Value?.Pv - value.Pv)
                .Under([.. caveats, .. changed.Caveats.Where(caveat => caveat.Status == Status.Failed)]);
        }

        if (!value.IsAtRisk)
        {
            return Blanks(trade).Select(blank => (blank with { Value = 0 }).Under(caveats));
        }

        var worst = inputs.Attempt(trade.Id, own => Product.WorstDefault(trade, own));
        var jump = worst.Value is { } name
            ? Change(Measure.JumpToDefault, new DefaultNow(name, inputs.Date)) with
            {
                RiskFactor = Names.Match(name, trade.Name) ? null : name,
            }
            : Product.Blank(trade, Measure.JumpToDefault).Under(worst.Caveats);
        return [Change(Measure.Cs01, new SpreadShift(1)), jump];
    }
}
