using RiskPipeline.Calibration.Proxies;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.Credit;

/// <summary>A name's curve in the ISDA model, which is its official one; without quotes, its proxy.</summary>
internal sealed class CreditCurveStep(ProxyCurves proxies) : Step<CreditCurve>("credit-curve", Stage.Calibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(QuoteFamily.Cds.QuotedNames);

    protected override CreditCurve Run(string subject, IInputs inputs) =>
        proxies.Curve(subject, inputs) ?? CdsMarket.Of(subject, inputs).Fit();
}
