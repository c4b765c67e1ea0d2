using RiskPipeline.Calibration.Contagion;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Counterparty.CirIntensities;
using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.Copula;

/// <summary>
/// Calibrates a name's parameters in the copula and intensity models of netting sets: a Cox-Ingersoll-Ross (CIR) intensity fitted
/// to the day's credit curve and spread volatility, and its asset correlation.
/// </summary>
internal sealed class CopulaParametersStep() : Step<CirParameters>("copula", Stage.SlowCalibration)
{
    private const double DefaultSpreadVolatility = 0.5;

    // This floor replaces 0, at which the CIR distribution is degenerate.
    private const double MinimumVolatility = 1e-4;

    public override IEnumerable<string> Subjects(IInputs inputs) => ContagionNameStep.Observed(inputs);

    protected override CirParameters Run(string subject, IInputs inputs)
    {
        var name = new ReferenceName(subject, inputs);
        var statedVolatility = new SpreadVolatility(name.Key.Issuer, inputs).OverOneYear();
        var volatility = Math.Max(statedVolatility ?? DefaultSpreadVolatility, MinimumVolatility);
        var fit = CirFit.ToCurve(inputs.Need<CreditCurve>(subject), volatility);
        if (fit.SpreadVolatility < statedVolatility)
        {
            inputs.Note(
                Status.Repaired,
                Invariant($"{name.Name}'s spread volatility is beyond the copula's reach of {fit.SpreadVolatility:0%}"));
        }

        return new(fit.Intensity, name.Entity?.AssetCorrelation ?? Entity.DefaultAssetCorrelation);
    }
}
