using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration;
using RiskPipeline.Comparisons.Harness;
using RiskPipeline.Load;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;
using RiskPipeline.Valuation;

namespace RiskPipeline.Comparisons.Pipeline;

/// <summary>What the costs of funding, collateral, margin and capital add to the valuation of CVA and DVA.</summary>
internal sealed class AdjustmentComparisons : IComparisons
{
    // The desk book at this scale has one netting set of each of its kinds of collateral.
    private const double Scale = 0.1;

    public IEnumerable<Comparison> Run()
    {
        using var book = StoredBook.In(new(), Scale).Result;
        var alone = ValueSets(book);
        var spreads = DeskBook.Quotes(
            [$"{DeskBook.Yesterday},borrowing_spread_bp,USD,,80,,", $"{DeskBook.Yesterday},lending_spread_bp,USD,,30,,"]);
        book.Desk.Import("setting,value\ncost_of_capital_pct,10", spreads).Wait();
        yield return new("All the adjustments against CVA and DVA alone", ValueSets(book), alone, Target: 1.5)
        {
            Goal = Goal.Within,
            Tolerance = 1e-6,
            Method = "Five netting sets of the desk book, with their trades' marks, in CPU time. The answer is their CVA.",
        };
    }

    private static Timed ValueSets(StoredBook book)
    {
        using var store = book.Desk.OpenStore();
        using var services = new ServiceCollection().AddCalibrationSteps().AddValuationSteps().BuildServiceProvider();
        var evaluators = new Evaluators(store, new(), new(services.GetServices<Step>()));
        var market = evaluators.Live()!;
        var units = market.Inputs.ValueUnits(Scope.NettingSet).ToList();
        double Cva(Evaluator evaluator) => units.SelectMany(unit => evaluator.Evaluate(unit).Figures)
            .Sum(figure => figure.Measure == Measure.Cva ? figure.Value!.Value : 0);

        Cva(market);

        // Everything that reads a netting set's row is computed again, and the fits are not.
        var rows = units.Select(unit => Shared.Book.NettingSet.Named(unit.Subject).InputKey).ToHashSet();
        return Timed.Of(() =>
        {
            var again = evaluators.Fresh(market.AsOf);
            again.Inherit(market, rows);
            return Cva(again);
        });
    }
}
