using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// Reports the figures in which a desk quotes a CoCo, and which need no model: its yield and spread to the next call, and the
/// capital that lies above its trigger and its distribution threshold.
/// </summary>
internal sealed class CallFiguresStep(CoCoProduct product) : TradeStep(product, "call", Stage.Risk)
{
    protected override IEnumerable<Figure> Figures(Trade trade, TradeValue value, IReadOnlyList<Caveat> caveats, IInputs inputs)
    {
        if (!value.IsAtRisk)
        {
            yield break;
        }

        Figure Computed(string measure, IEnumerable<Caveat> inherited, Func<IInputs, double> compute)
        {
            var outcome = inputs.Attempt<double[]>(trade.Id, attempt => [compute(attempt)]);
            return Product.EmptyFigure(trade, measure).Ratio(measure, outcome.Value?[0])
                .WithCaveats([.. inherited, .. outcome.Caveats]);
        }

        var coco = new CoCoPosition(trade, inputs).On(inputs.Date);

        // A bond that has only an overridden value has no clean price.
        if (coco.PayingFraction > 0 && value.Measures.Any(entry => entry.Measure == Measure.CleanPrice))
        {
            var end = coco.Terms.Ends(inputs.Date).First();
            var cleanPrice = value.Measures.Single(entry => entry.Measure == Measure.CleanPrice).Value / 100;
            var redemption = new RedemptionYield(coco.Terms, inputs.Date, end, cleanPrice / coco.PayingFraction);
            Caveat[] toEnd = [.. caveats, new(Status.Ok, $"to redemption on {end.ToIso()}")];
            yield return Computed(CoCoMeasure.YieldToCall, toEnd, _ => 100 * redemption.Yield());
            yield return Computed(
                CoCoMeasure.SpreadToCall, toEnd, attempt => 1e4 * redemption.Spread(attempt.Need<DiscountCurve>(trade.Currency)));
        }

        var hasRatio = inputs.Read(QuoteFamily.Accounts.Latest(trade.Name)).Any(quote => quote.Kind == QuoteKind.CapitalRatio);
        if (coco.Trigger is CapitalTrigger && hasRatio)
        {
            double PointsAbove(double level, IInputs attempt) =>
                attempt.Required(QuoteKind.CapitalRatio, trade.Name).Value - 100 * level;
            yield return Computed(CoCoMeasure.CapitalToTrigger, [], attempt => PointsAbove(coco.Trigger.Level, attempt));
            if (coco.DistributionThreshold > 0)
            {
                yield return Computed(
                    CoCoMeasure.CapitalToThreshold, [], attempt => PointsAbove(coco.DistributionThreshold, attempt));
            }
        }
    }
}
