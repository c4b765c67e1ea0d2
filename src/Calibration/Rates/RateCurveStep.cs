using RiskPipeline.Quant.Curves;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Rates;

/// <summary>A currency's discount curve.</summary>
internal sealed class RateCurveStep() : Step<DiscountCurve>("discount-curve", Stage.Calibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(QuoteFamily.Rates.QuotedNames);

    protected override DiscountCurve Run(string subject, IInputs inputs)
    {
        var quoted = inputs.Read(QuoteFamily.Rates.Latest(subject));
        var used = RateCurves.Choose(inputs.Date, subject, quoted);
        inputs.NoteAge(used);
        if (used[0].Kind == QuoteKind.ZeroRate
            && quoted.Any(quote => quote.Kind != QuoteKind.ZeroRate && quote.Date == inputs.Date))
        {
            inputs.Note(Status.Ok, $"{subject} is discounted on its zero rates, not on its other rates");
        }

        return RateCurves.Fit(inputs.Date, used, () => RateConventions.For(subject) with { Calendar = inputs.Calendar(subject) });
    }
}
