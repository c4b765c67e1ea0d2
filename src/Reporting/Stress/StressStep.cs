using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Stress;

/// <summary>Runs each stored scenario at a close. A trade that a scenario leaves alone gets no row.</summary>
internal sealed class StressStep() : FigureStep("stress", Stage.CloseOnly)
{
    public override IEnumerable<string> Subjects(IInputs inputs) => inputs.Read(Shock.All).Select(shock => shock.Scenario);

    protected override IEnumerable<Figure> Placeholders(string subject, IInputs inputs) => Measure.RequiredValues.Select(
        measure => new Figure(Scope.Book, Trade.WholeBook, Measure.OfStress(measure))
        {
            RiskFactor = inputs.Read(Shock.Of(subject))[0].Scenario,
            Currency = inputs.ReportingCurrency(),
        });

    protected override IEnumerable<Figure> Run(string subject, IInputs inputs)
    {
        var shocks = inputs.Read(Shock.Of(subject));
        return
            from stressed in StressTest.Run(new(shocks, inputs, inputs), inputs)
            let isUnaffectedTrade = stressed is { Change: 0, Figure: { Scope: Scope.Trade, Status: < Status.Partial } }
            where !isUnaffectedTrade
            select stressed.AsChange(shocks[0].Scenario);
    }
}
