using RiskPipeline.Quant.Structural.NoisyAssets;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Calibration.CoCos;

/// <summary>A bank's asset volatility and the law of its assets, before today's quotes.</summary>
internal sealed class FirmStartStep() : Step<StartOfDayFit>("firm-start", Stage.Calibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.Issuers(inputs);

    protected override StartOfDayFit Run(string subject, IInputs inputs) => StartOfDay.Fit(inputs, earlier =>
    {
        var bank = new Bank(subject, earlier);
        var quotes = bank.Quotes();
        return StartOfDayFit.Calibrate(quotes, bank.Settings(quotes));
    });
}

/// <summary>The quick fit of that law to today's CDS quotes and shares.</summary>
internal sealed class FirmTickStep() : Step<TickFit>("firm", Stage.Calibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.Issuers(inputs);

    protected override TickFit Run(string subject, IInputs inputs)
    {
        var quotes = new Bank(subject, inputs).Quotes();
        var start = inputs.Need<StartOfDayFit>(subject);

        // Today's spreads assume today's recovery.
        var lossGivenDefault = 1 - new ReferenceName(subject, inputs).Recovery;
        var fit = TickFit.Calibrate(
            start.Settings.LossGivenDefault == lossGivenDefault
                ? start
                : StartOfDayFit.Calibrate(quotes, start.Settings with { LossGivenDefault = lossGivenDefault }),
            quotes);
        if (fit.Repair is not null)
        {
            inputs.Note(Status.Repaired, $"{subject}: {fit.Repair}");
        }

        return fit;
    }
}

/// <summary>How well the structural model reprices a bank's CDS curve, beside the official curve's figures.</summary>
internal sealed class FirmFiguresStep() : FigureStep("firm-figures", Stage.Calibration)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => Bank.Issuers(inputs);

    protected override IEnumerable<Figure> Blanks(string subject, IInputs inputs) =>
        from measure in (string[])[Measure.DefaultProbability1Y, Measure.DefaultProbability5Y, Measure.FitError]
        select new Figure(Scope.Name, new ReferenceName(subject, inputs).Name, measure) { Model = "noisy_assets", Official = false };

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        if (new ReferenceName(subject, inputs).Default() is not null)
        {
            return [];
        }

        var outcome = inputs.Get<TickFit>(subject);
        var fit = inputs.Inherit(outcome);
        var model = fit.Model();
        double[] values = [100 * (1 - model.Survival(1)), 100 * (1 - model.Survival(5)), 1e4 * fit.WorstError()];
        return Blanks(subject, inputs).Zip(values, (blank, value) => (blank with { Value = value }).Under(outcome.Caveats));
    }
}
