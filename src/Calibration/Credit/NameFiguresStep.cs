using RiskPipeline.Quant.Cds;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Credit;

/// <summary>What a name's curve says, and how well it fits.</summary>
internal sealed class NameFiguresStep() : FigureStep("name", Stage.Calibration)
{
    private const string Model = "isda";

    public override IEnumerable<string> Subjects(IInputs inputs) =>
        inputs.Read(QuoteFamily.Cds.QuotedNames).Concat(inputs.Read(QuoteFamily.CreditEvents.QuotedNames));

    protected override IEnumerable<Figure> Blanks(string subject, IInputs inputs) =>
        CreditFigures.Blanks(CreditFigures.Blank(subject, Model, inputs));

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
        return CreditFigures.Of(CreditFigures.Blank(subject, Model, inputs), curve.DefaultProbability, error)
            .Select(figure => figure.Under(outcome.Caveats));
    }
}
