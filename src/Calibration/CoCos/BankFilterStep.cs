using RiskPipeline.Quant.CoCos;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>
/// Filters the distribution of a bank's assets up to, but not including, today's market quotes. A balance sheet reveals the
/// leverage, so the filter starts from the latest one. Intraday quotes do not run it again.
/// </summary>
internal sealed class BankFilterStep() : Step<BankBelief>("bank-filter", Stage.SlowCalibration)
{
    private const int MaximumHistoryDays = 400;

    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.Issuers(inputs);

    /// <summary>Runs the filter from the latest balance sheet.</summary>
    /// <param name="ratioModel">The model of the bank's capital ratio, or null to leave that ratio out.</param>
    public static BankBelief Filter(string name, CapitalRatioModel? ratioModel, IInputs inputs)
    {
        var accounts = Accounts.Latest(name, inputs);
        var earliestAllowed = inputs.Date.AddDays(-MaximumHistoryDays);
        var startDate = accounts.Date > earliestAllowed ? accounts.Date : earliestAllowed;
        var filter = new BankFilter(new Bank(name, inputs).Settings, ratioModel);
        var days = new BankHistory(name, inputs).Since(startDate).ToList();

        // The first observation is that of the day before the start, and only supplies the opening prices.
        var opening = days[0] with { Date = startDate };
        var belief = filter.Start(new(accounts.Assets, accounts.Debt), opening);

        // The newest ratio revises the balance sheet, however much later it came. If it were observed on its own day it would
        // undo the fall of the shares since then, and a lower ratio could be good news.
        if (ratioModel is not null && CapitalRatio(name, accounts, ratioModel, inputs) is { } ratio)
        {
            belief = filter.Advance(belief, opening with { CapitalRatio = ratio });
        }

        return days.Skip(1).Aggregate(belief, filter.Advance);
    }

    protected override BankBelief Run(string subject, IInputs inputs) =>
        Filter(subject, inputs.Get<CapitalRatioFit>(subject).Value?.Model, inputs);

    /// <summary>
    /// The newest capital ratio, or null if there is none that a leverage could produce. One that belongs to an earlier balance
    /// sheet is moved along the regression line to the latest.
    /// </summary>
    private static double? CapitalRatio(string name, Accounts latest, CapitalRatioModel model, IInputs inputs)
    {
        if (latest.CapitalRatio is not var (date, ratio))
        {
            return null;
        }

        if (date.DaysUntil(latest.Date) > CapitalRatioStep.PairingDays && Accounts.Reports(name, inputs) is [.., var earlier])
        {
            static double EquityRatio(Accounts accounts) => new BalanceSheet(accounts.Assets, accounts.Debt).EquityRatio();
            ratio *= Math.Pow(EquityRatio(latest) / EquityRatio(earlier), model.Slope);
        }

        if (model.CanReport(ratio))
        {
            return ratio;
        }

        inputs.Note(
            Status.Repaired,
            $"the filter leaves out {name} {QuoteKind.CapitalRatio} of {date.ToIso()}, which no leverage explains");
        return null;
    }
}
