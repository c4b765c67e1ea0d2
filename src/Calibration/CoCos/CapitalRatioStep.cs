using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>
/// How a bank's capital ratio follows its leverage, from the reports of earlier dates, and today's if those are too few.
/// </summary>
internal sealed class CapitalRatioStep() : Step<CapitalRatioFit>("capital-ratio", Stage.Calibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.Issuers(inputs);

    protected override CapitalRatioFit Run(string subject, IInputs inputs)
    {
        CapitalRatioFit Fit(IEnumerable<Accounts> reports) => CapitalRatioFit.Calibrate(
            reports.Select(
                report => new CapitalReport(report.Date, new(report.Assets, report.Debt), report.CapitalRatio!.Value.Value)),
            new Bank(subject, inputs).RatioSettings);

        var earlier = Accounts.EarlierReports(subject, inputs);
        var fit = inputs.Attempt(subject, _ => Fit(earlier)).Value
            ?? Fit(Accounts.Latest(subject, inputs) is var latest && latest.CapitalRatio?.Date == inputs.Date ? [.. earlier, latest] : earlier);
        if (fit.LeftOut.Count > 0)
        {
            inputs.Note(Status.Repaired, $"{subject}'s capital-ratio regression leaves out {Names.Some(fit.LeftOut.Select(date => date.ToIso()))}, "
                + "when its ratio or its equity was not positive");
        }

        return fit;
    }
}
