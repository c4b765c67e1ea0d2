using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>
/// Fits a bank for the contracts on its share price, without its capital ratio. Given the shares and the CDS, a lower ratio would
/// only make the simulated shares calmer, and so lift a bond with a market trigger.
/// </summary>
internal sealed class ListedBankStep() : Step<ListedBank>("listed-bank", Stage.SlowValuation)
{
    protected override ListedBank Run(string subject, IInputs inputs)
    {
        var bank = new Bank(subject, inputs);
        var fit = BankFitStep.Fit(subject, BankFilterStep.Filter(subject, ratioModel: null, inputs), inputs);
        return new(fit, bank.HasSignalStrength ? bank.Settings.SignalStrength : null);
    }
}
