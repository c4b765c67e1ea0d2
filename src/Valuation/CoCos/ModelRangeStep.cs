using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Valuation.Trades;

namespace RiskPipeline.Valuation.CoCos;

/// <summary>
/// Reports the range of a quoted CoCo's risk over the structural and the equity-barrier model, each fitted to its price. A bond
/// that lacks the inputs of either model has no range.
/// </summary>
internal sealed class ModelRangeStep(CoCoProduct product) : TradeStep(product, "models", Stage.CloseOnly)
{
    protected override IEnumerable<Figure> Figures(Trade trade, TradeValue value, IReadOnlyList<Caveat> caveats, IInputs inputs)
    {
        if (!value.IsQuoted
            || inputs.Get<BarrierFit>(trade.Id).Value is null
            || inputs.Get<StructuralFit>(trade.Id).Value is null)
        {
            return [];
        }

        return CoCoMeasure.Ranged.SelectMany(measure => Range(trade, measure, inputs));
    }

    /// <summary>A measure in one model: a probability, or the change in value under the measure's bump.</summary>
    private static double InModel(Trade trade, string measure, string model, IInputs inputs)
    {
        TradeValue Value(IInputs market, double wideningBp = 0) =>
            inputs.Inherit(new CoCoProduct(new() { Model = model, WideningBp = wideningBp }).Value(trade, market));

        var before = Value(inputs);
        if (measure == Measure.ConversionProbability)
        {
            return before.Measures.Single(entry => entry.Measure == measure).Value;
        }

        var move = BankBumps.CoCoQuotes.Single(bump => bump.Measure == measure).Market!(trade, inputs)!;
        return Value(inputs.UnderShared(move), wideningBp: measure == Measure.Cs01 ? 1 : 0).Pv - before.Pv;
    }

    private Figure[] Range(Trade trade, string measure, IInputs inputs)
    {
        var outcome = inputs.Attempt(trade.Id, attempt => CoCoModels.All
            .Select(model => (Model: model, Value: InModel(trade, measure, model, attempt)))
            .OrderBy(result => result.Value)
            .ToList());
        Figure Bound(string name, Index index) => (Product.EmptyFigure(trade, name) with
        {
            Value = outcome.Value?[index].Value,
            Model = outcome.Value?[index].Model,
            Currency = measure == Measure.ConversionProbability ? null : trade.Currency,
        }).WithCaveats(outcome.Caveats);
        return [Bound(CoCoMeasure.ModelLow(measure), 0), Bound(CoCoMeasure.ModelHigh(measure), ^1)];
    }
}
