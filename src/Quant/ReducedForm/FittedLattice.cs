using System.Numerics;
using System.Numerics.Tensors;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;
using static System.FormattableString;

namespace RiskPipeline.Quant.ReducedForm;

/// <summary>
/// A factor on a grid of days, with a level in each step that makes it reprice a curve: discount factors, or survival. A step
/// discounts for half its length, moves, and discounts again. The levels are solved one by one, going forward.
/// </summary>
internal sealed class FittedLattice
{
    private const int LongestStep = 16;
    private const int FewestNodes = 4;
    private const double HighestLevel = 1e6;

    private readonly List<double[]> _halfDiscounts = [];
    private readonly List<double[]> _weights;

    /// <param name="rate">The rate to discount at, from the factor's own and a level.</param>
    private FittedLattice(FactorGrid grid, int[] days, Func<double, double> curve, Func<double, double, double> rate)
    {
        (Grid, Days, _weights) = (grid, days, [grid.Today]);

        // Each longer step is then the square of the one before.
        for (var length = 1; length <= LongestStep; length *= 2)
        {
            grid.Step(length / 365.0);
        }

        var level = 0.0;
        for (var step = 0; step < days.Length - 1; step++)
        {
            var (length, target) = (Length(step), curve(days[step + 1] / 365.0));
            double[] HalfDiscounts(double trial) => Array.ConvertAll(grid.Rates, own => Math.Exp(-rate(own, trial) * length / 2));
            double[] Next(double[] half) => Times(Times(_weights[step], half) * Move(step), half);
            level = Root.OfRising(trial => 1 - Next(HalfDiscounts(trial)).Sum() / target, level, 0.01, (-1, HighestLevel), 1e-14)
                ?? throw new CalibrationException(
                    Invariant($"the model cannot follow the curve at {days[step] / 365.0:0.##} years"));
            _halfDiscounts.Add(HalfDiscounts(level));
            _weights.Add(Next(_halfDiscounts[step]));
        }
    }

    public FactorGrid Grid { get; }

    /// <summary>From today, which is the first.</summary>
    public int[] Days { get; }

    /// <summary>
    /// Today, the given days, and enough between them. Every step is a power of two, so few exponentials are needed.
    /// </summary>
    public static int[] DaysThrough(IEnumerable<int> wanted)
    {
        List<int> days = [0];
        foreach (var day in wanted.Order())
        {
            while (days[^1] < day)
            {
                days.Add(days[^1] + (1 << BitOperations.Log2((uint)Math.Min(day - days[^1], LongestStep))));
            }
        }

        return [.. days];
    }

    /// <summary>An intensity that is the process times the level, so that it is never negative.</summary>
    public static FittedLattice Scaled(Diffusion process, int[] days, Func<double, double> survival, int nodes, double focus) =>
        new(GridOf(process, days, nodes, focus), days, survival, (own, level) => own * level);

    /// <summary>A Hull-White rate: its state plus the level.</summary>
    public static FittedLattice Shifted(HullWhite rates, int[] days, Func<double, double> discount, int nodes, double focus)
    {
        var grid = GridOf(GaussianFactor.Of(rates), days, rates.Volatility > 0 ? nodes : FewestNodes, focus);
        return new(grid, days, discount, (own, level) => own + level);
    }

    /// <summary>A rate that follows its curve for certain.</summary>
    public static FittedLattice Certain(int[] days, Func<double, double> curve) =>
        Shifted(new(0, 0), days, curve, FewestNodes, 1);

    /// <summary>Today's price of 1 in each state on one of the days.</summary>
    public double[] Weights(int index) => _weights[index];

    public double Length(int step) => (Days[step + 1] - Days[step]) / 365.0;

    /// <summary>The matrix that turns values at the end of a step into those at its start.</summary>
    public Dense Back(int step)
    {
        var (half, move, back) = (_halfDiscounts[step], Move(step), new Dense(Grid.Count, Grid.Count));
        for (var row = 0; row < half.Length; row++)
        {
            TensorPrimitives.Multiply(move.Row(row), half, back.Row(row));
            TensorPrimitives.Multiply(back.Row(row), half[row], back.Row(row));
        }

        return back;
    }

    private static FactorGrid GridOf(Diffusion factor, int[] days, int nodes, double focus) =>
        new(factor with { DiscountShare = 0 }, days[^1] / 365.0, nodes, focus);

    private static double[] Times(double[] left, double[] right)
    {
        var product = new double[left.Length];
        TensorPrimitives.Multiply(left, right, product);
        return product;
    }

    private Dense Move(int step) => Grid.Step(Length(step));
}
