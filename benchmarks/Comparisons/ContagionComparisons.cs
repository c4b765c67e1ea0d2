using RiskPipeline.Comparisons.Harness;
using RiskPipeline.Papers.FreyRoesler;
using RiskPipeline.Quant.Counterparty.Exposure;

namespace RiskPipeline.Comparisons;

/// <summary>Defaults integrated out, against the Euler simulation of Frey and Rösler (2014), in its Base scenario.</summary>
internal sealed class ContagionComparisons : IComparisons
{
    private const int EulerPaths = 100_000;

    private static readonly int Seeds = Effort.Choose(20, quick: 8);

    // With longer steps, their bias would outweigh the noise, and most paths would be wasted.
    private static readonly SimulationOptions Ours = new() { Paths = 8192, StepsPerYear = 16 };

    // Its own noise must be far below the error that it measures, and its seed none of theirs.
    private static readonly SimulationOptions Fine =
        new() { Paths = 1 << Effort.Choose(20, quick: 16), StepsPerYear = 48, Seed = Seeds + 1 };

    public IEnumerable<Comparison> Run() =>
        [Compare("Contagion CVA", double.PositiveInfinity), Compare("Contagion CCVA under the market value rule", threshold: 0)];

    private static Comparison Compare(string name, double threshold)
    {
        double Cva(SimulationOptions options) =>
            RiskScenario.Base.NettingSet().Adjust([RiskScenario.Threshold(threshold)], options)[0].Cva;

        // Our error has the time step's in it, and the baseline's is its noise alone. Its table of values is not timed; ours is.
        var fine = Cva(Fine);
        var error = Math.Sqrt(Enumerable.Range(1, Seeds).Average(seed => Math.Pow(Cva(Ours with { Seed = seed }) - fine, 2)));
        var simulation = new EulerSimulation(RiskScenario.Base);
        var simulated = Adjustments.Zero;
        var baseline = Timed.Of(() => (simulated = simulation.Adjust(threshold, EulerPaths)).Cva);
        return new(name, Timed.Of(() => Cva(Ours)), baseline.AtError(simulated.CvaError, error), Target: 10_000)
        {
            Tolerance = 3 * simulated.CvaError,
            Method = $"{Ours.Paths:N0} paths and {Ours.StepsPerYear} steps a year, {1e4 * error:0.000} bp rms from a fine run "
                + $"over {Seeds} seeds, against {EulerPaths:N0} daily paths scaled from a standard error of "
                + $"{1e4 * simulated.CvaError:0.00} bp.",
        };
    }
}
