using System.Numerics.Tensors;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Processes;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// Quadrature nodes on a series of dates for a Brownian motion that is absorbed at a barrier, with the exact transitions between
/// them. Dates that are about a quarter apart share their nodes and transitions. It is for one thread only.
/// </summary>
internal sealed class BarrierLattice
{
    /// <summary>The shortest time step, in years, that the shared nodes resolve.</summary>
    private const double RegularStep = 0.24;

    /// <summary>Nodes extend this many standard deviations of the diffusion beyond today's distribution.</summary>
    private const double TailStdDevs = 5.5;

    private readonly FirstPassage _motion;
    private readonly double _barrier;
    private readonly IReadOnlyList<double> _cuts;
    private readonly Grid[] _grids;
    private readonly Dictionary<(Grid From, Grid To, int Days), KilledStep> _transitions = [];
    private readonly Dictionary<(Grid Grid, int Days), double[]> _survivals = [];

    /// <param name="today">Gives today's distribution of the level on a mesh.</param>
    /// <param name="dates">Today, and then the later dates in order.</param>
    /// <param name="cuts">Levels at which a value changes abruptly, so that a quadrature panel must end there.</param>
    public BarrierLattice(
        FirstPassage motion, double barrier, Func<Mesh, Masses> today, IReadOnlyList<DateOnly> dates, IReadOnlyList<double> cuts)
    {
        _motion = motion;
        _barrier = barrier;
        _cuts = cuts;
        Dates = dates;

        // Nodes must resolve the step into their date and the step out of it.
        double StepTo(int k) => k > 0 && k < dates.Count ? dates[k - 1].YearsUntil(dates[k]) : RegularStep;
        double Resolution(int k) => Math.Min(Math.Min(StepTo(k), StepTo(k + 1)), RegularStep);
        var masses = today(MeshFor(Resolution(0)));
        var alive = masses.Above(barrier);
        var regular = GridFor(masses, RegularStep, dates[^1]);
        Grid Later(int k) => Resolution(k) < RegularStep ? GridFor(masses, Resolution(k), dates[k]) : regular;
        _grids = [new(alive.Distances, alive.Probabilities, barrier), .. Enumerable.Range(1, dates.Count - 1).Select(Later)];
        AlreadyAbsorbed = Math.Max(1 - alive.Total, 0);
    }

    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>The probability that the level is at or below the barrier today.</summary>
    public double AlreadyAbsorbed { get; }

    /// <summary>The levels of the nodes of a date. Dates that share their nodes give the same array.</summary>
    public double[] Levels(int dateIndex) => _grids[dateIndex].Levels;

    /// <summary>The mean of values on today's nodes, in which what is already absorbed counts as 0.</summary>
    public double Mean(double[] values) => values.Length == 0 ? 0 : TensorPrimitives.Dot<double>(values, _grids[0].Weights);

    /// <summary>From each node of a date, the probability of not being absorbed by a later date.</summary>
    public double[] Survival(int dateIndex, DateOnly until)
    {
        var key = (Grid: _grids[dateIndex], Dates[dateIndex].DaysUntil(until));
        if (!_survivals.TryGetValue(key, out var survival))
        {
            survival = Array.ConvertAll(key.Grid.Heights, _motion.By(Dates[dateIndex].YearsUntil(until)).Survival);
            _survivals[key] = survival;
        }

        return survival;
    }

    /// <summary>From each node of a date, the mean of values on the next date's nodes. An absorbed path counts as 0.</summary>
    public double[] Expectation(int dateIndex, double[] nextValues)
    {
        var start = Dates[dateIndex];
        var end = Dates[dateIndex + 1];
        var key = (From: _grids[dateIndex], To: _grids[dateIndex + 1], start.DaysUntil(end));
        if (!_transitions.TryGetValue(key, out var transition))
        {
            transition = new(_motion, start.YearsUntil(end), key.From.Heights, key.To.Heights);
            _transitions[key] = transition;
        }

        var weighted = new double[nextValues.Length];
        TensorPrimitives.Multiply<double>(nextValues, key.To.Weights, weighted);
        return transition.Expectation(weighted);
    }

    private Mesh MeshFor(double timeStep) => Mesh.For(_motion.Volatility, timeStep, _barrier).CutAt(_cuts);

    /// <summary>Nodes that cover wherever today's distribution may go by a date.</summary>
    private Grid GridFor(Masses today, double timeStep, DateOnly until)
    {
        var years = Math.Max(Dates[0].YearsUntil(until), timeStep);
        var reach = TailStdDevs * _motion.Volatility * Math.Sqrt(years);
        var low = Math.Max(today.Distances[0] + Math.Min(_motion.Drift, 0) * years - reach, _barrier);
        var high = Math.Max(today.Distances[^1], _barrier) + Math.Max(_motion.Drift, 0) * years + reach;
        var (levels, weights) = MeshFor(timeStep).Over(low, high);
        return new(levels, weights, _barrier);
    }

    /// <summary>The nodes of a date. Their weights are those of the quadrature or, today, their probabilities.</summary>
    private sealed class Grid(double[] levels, double[] weights, double barrier)
    {
        public double[] Levels => levels;

        public double[] Weights => weights;

        /// <summary>The height of each node above the barrier.</summary>
        public double[] Heights { get; } = Array.ConvertAll(levels, level => level - barrier);
    }
}
