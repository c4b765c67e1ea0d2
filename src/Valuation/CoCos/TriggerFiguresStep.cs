using RiskPipeline.Quant.CoCos;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// Reports each CoCo's distance to its trigger, the expected state at conversion, and how the model compares with a quoted
/// price.
/// </summary>
internal sealed class TriggerFiguresStep(CoCoProduct product) : TradeStep(product, "trigger", Stage.Risk)
{
    /// <summary>Below this probability of conversion, expectations conditional on it would be rounding error or noise.</summary>
    private const double MinimumConversionProbability = 1e-4;

    protected override IEnumerable<Figure> Figures(Trade trade, TradeValue value, IReadOnlyList<Caveat> caveats, IInputs inputs)
    {
        if (!value.IsAtRisk)
        {
            return [];
        }

        var template = Product.EmptyFigure(trade, Measure.DefaultFirstProbability) with { Currency = null };
        var outcome = inputs.Attempt(trade.Id, attempt => Compute(trade, template, attempt));
        var figures = outcome.Value ?? [value.IsQuoted ? template.Ratio(Measure.ModelGap, null) : template];
        return figures.Select(figure => figure.WithCaveats([.. caveats, .. outcome.Caveats, .. figure.Caveats()]));
    }

    private static List<Figure> Compute(Trade trade, Figure template, IInputs inputs)
    {
        var position = new CoCoPosition(trade, inputs);
        if (position.On(inputs.Date).PayingFraction == 0)
        {
            return [];
        }

        var value = CoCoModels.Value(trade, position, change: null, inputs);
        template = template with { Model = CoCoModels.Of(trade, position, inputs) };
        List<Figure> figures = [];
        if (position.Mark is not null)
        {
            figures.Add(template.Ratio(Measure.ConversionProbability, 100 * value.ConversionProbability));
        }

        if (value.ExtensionProbability is { } extension)
        {
            figures.Add(template.Ratio(CoCoMeasure.ExtensionProbability, 100 * extension()));
        }

        // Under a market trigger the structural model gives this measure itself.
        var isStructural = template.Model == StructuralModel.Name;
        if (position.Mark is not null
            && !(isStructural && new CoCoTerms(trade).Trigger is MarketTrigger)
            && inputs.Get<BarrierFit>(trade.Id) is { Value: { } fit } barrier)
        {
            var figure = template.Ratio(Measure.ImpliedTriggerPrice, fit.Barrier) with { Model = BarrierModel.Name };
            figures.Add(figure.WithCaveats(barrier.Caveats));
        }

        return isStructural ? [.. figures, .. StructuralFigures(trade, template, position, value, inputs)] : figures;
    }

    private static List<Figure> StructuralFigures(
        Trade trade, Figure template, CoCoPosition position, CoCoValue value, IInputs inputs)
    {
        var model = new StructuralModel(trade, position, inputs);
        var market = model.UnfittedMarket();
        List<Figure> figures = [DistanceToTrigger(trade, template, model.CoCo, market, inputs)];
        if (!value.IsBreached)
        {
            figures.AddRange(ConversionFigures(template, value, inputs.Latest(QuoteKind.SharePrice, trade.Name)?.Value));
        }

        if (position.Mark is { } mark)
        {
            var fit = inputs.Need<StructuralFit>(trade.Id);
            figures.Add(template.Ratio(Measure.ModelGap, fit.GapPoints) with { StdError = 100 * value.StdError });
            if (fit.HazardMultiple is { } multiple)
            {
                figures.Add(template.Ratio(CoCoMeasure.HazardMultiple, multiple));
            }

            if (!value.IsBreached)
            {
                figures.AddRange(ImpliedLevel(template, model.CoCo, market, mark.Value / 100));
            }
        }

        return figures;
    }

    /// <summary>The fall in assets that reaches the trigger, in percent: 1 - assets at the trigger / expected assets.</summary>
    private static Figure DistanceToTrigger(Trade trade, Figure template, CoCo coco, CoCoMarket market, IInputs inputs)
    {
        var fall = 1 - Math.Exp(coco.Trigger.Distance(market)) / market.Bank.Mean(Math.Exp);
        var name = new ReferenceName(trade.Name, inputs).Name;
        return new(Scope.Name, name, Measure.DistanceToTrigger, 100 * fall) { RiskFactor = trade.Id, Model = template.Model };
    }

    /// <summary>
    /// The probability that default comes before conversion, and the expected assets and share price at conversion.
    /// </summary>
    private static IEnumerable<Figure> ConversionFigures(Figure template, CoCoValue value, double? sharePrice)
    {
        yield return template.Ratio(Measure.DefaultFirstProbability, 100 * value.DefaultFirstProbability);
        if (value.ConversionProbability > MinimumConversionProbability)
        {
            yield return template.Ratio(Measure.DefaultFirstRatio, value.DefaultFirstProbability / value.ConversionProbability);
            yield return template.Ratio(Measure.AssetsAtConversion, 100 * value.AssetsAtConversion);
            if (sharePrice is not null)
            {
                yield return template.Ratio(Measure.SharePriceAtConversion, sharePrice * value.SharesAtConversion);
            }
        }
    }

    /// <summary>The trigger that the quoted price implies. There is no figure if no trigger gives that price.</summary>
    private static IEnumerable<Figure> ImpliedLevel(Figure template, CoCo coco, CoCoMarket market, double cleanPrice)
    {
        var (measure, unit) =
            coco.Trigger is MarketTrigger ? (Measure.ImpliedTriggerPrice, 1) : (Measure.ImpliedTriggerRatio, 100);
        return ImpliedTrigger.Solve(coco, market, cleanPrice) is { } level ? [template.Ratio(measure, unit * level)] : [];
    }
}
