using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using static System.FormattableString;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>Regresses a bank's capital ratio on its leverage, over its recent reports.</summary>
internal sealed class CapitalRatioStep() : Step<CapitalRatioFit>("capital-ratio", Stage.SlowCalibration)
{
    /// <summary>A capital ratio that is published within this many days of a balance sheet belongs to it.</summary>
    public const int PairingDays = 30;

    // A fit is poor if stdev(residuals of the log ratio) > max(MaximumResidual, MaximumResidualToNoise * the model's noise).
    private const double MaximumResidual = 0.05;
    private const double MaximumResidualToNoise = 3;

    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.CoCoIssuers(inputs);

    protected override CapitalRatioFit Run(string subject, IInputs inputs)
    {
        var fit = CapitalRatioFit.Calibrate(Reports(subject, inputs), new Bank(subject, inputs).RatioSettings, inputs.Date);
        if (fit.LeftOut.Count > 0)
        {
            var dates = Names.ListFew(fit.LeftOut.Select(date => date.ToIso()));
            inputs.Note(
                Status.Repaired,
                $"{subject}'s capital-ratio regression leaves out {dates}, when its ratio or equity was not positive");
        }

        var tolerance = Math.Max(MaximumResidual, MaximumResidualToNoise * fit.Model.Noise);
        if (fit.ResidualStdDev > tolerance)
        {
            inputs.Note(
                Status.Repaired,
                Invariant($"{subject}'s capital-ratio regression misses its reports by {fit.ResidualStdDev:0.#%}: ")
                + "check them, or supply capital_ratio_noise_pct");
        }

        return fit;
    }

    /// <summary>
    /// Each balance sheet with the first ratio that belongs to it. A ratio that came alone says nothing about the line, and is
    /// used only if no ratio came with a balance sheet.
    /// </summary>
    private static IEnumerable<CapitalReport> Reports(string name, IInputs inputs)
    {
        var all = Accounts.Reports(name, inputs).Concat(Accounts.Reports(name, inputs, QuoteKind.TotalAssets))
            .Where(report => report.CapitalRatio is not null)
            .OrderBy(report => report.CapitalRatio!.Value.Date)
            .ToList();
        var paired = all.FindAll(report => Math.Abs(report.Date.DaysUntil(report.CapitalRatio!.Value.Date)) <= PairingDays);
        return (paired.Count > 0 ? paired : all).DistinctBy(report => report.Date)
            .Select(report => new CapitalReport(report.Date, new(report.Assets, report.Debt), report.CapitalRatio!.Value.Value));
    }
}
