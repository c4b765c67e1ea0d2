using RiskPipeline.Quant.Cds;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Credit;

/// <summary>What a name's curve says, and how well it fits.</summary>
internal sealed class NameFiguresStep() : FigureStep("name", Stage.Calibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(QuoteFamily.Cds.QuotedNames).Concat(inputs.Read(QuoteFamily.CreditEvents.QuotedNames));

    protected override IEnumerable<Figure> Blanks(string subject, IInputs inputs) =>
        from measure in (string[])[Measure.DefaultProbability1Y, Measure.DefaultProbability5Y, Measure.FitError]
        select new Figure(Scope.Name, new ReferenceName(subject, inputs).Name, measure) { Model = "isda" };

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        if (new ReferenceName(subject, inputs).Default() is { } creditEvent)
        {
            return Blanks(subject, inputs).Zip(
                [100.0, 100],
                (blank, value) => (blank with { Value = value }).Under([creditEvent.Caveat with { Status = Status.Ok }]));
        }

        var outcome = inputs.Get<CreditCurve>(subject);
        var (curve, market) = (inputs.Inherit(outcome), CdsMarket.Of(subject, inputs));
        var error = market.Quotes.Max(quote => Math.Abs(quote.RepricingError(curve, market.Rates, market.Conventions)));
        double[] values = [100 * curve.DefaultProbability(1), 100 * curve.DefaultProbability(5), 1e4 * error];
        return Blanks(subject, inputs).Zip(values, (blank, value) => (blank with { Value = value }).Under(outcome.Caveats));
    }
}
