using System.Numerics.Tensors;
using RiskPipeline.Quant.Curves;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>A name's default intensity: a shape over the chain's states, times a level that is constant between times.</summary>
/// <param name="levels">The level up to each time. The last also holds beyond.</param>
internal sealed class StateIntensity(IReadOnlyList<double> shape, IReadOnlyList<double> times, IReadOnlyList<double> levels)
{
    private readonly double[] _shape = [.. shape.Select(intensity => Require.NotNegative(intensity, "an intensity"))];
    private readonly PiecewiseConstantRate _levels =
        new(times, levels.Select(level => Require.NotNegative(level, "an intensity's level")));

    public IReadOnlyList<double> Times => _levels.Times;

    public IReadOnlyList<double> Levels => _levels.Rates;

    /// <summary>The intensity in each state today.</summary>
    public IReadOnlyList<double> Today => Scaled(_levels.Rate(0));

    public IReadOnlyList<double> Shape => _shape;

    internal int States => _shape.Length;

    public static StateIntensity Constant(IReadOnlyList<double> byState) => new(byState, [1], [1]);

    /// <summary>The first time after a given one at which the level changes, or infinity if there is none.</summary>
    internal double NextChange(double time)
    {
        var ends = _levels.Ends;
        var found = ends.BinarySearch(time);
        return _levels.End(found < 0 ? ~found : found + 1);
    }

    /// <summary>The integral of the intensity between two times, in each state.</summary>
    internal double[] Hazard(double from, double to) => Scaled(_levels.Integral(to) - _levels.Integral(from));

    internal void Hazard(double from, double to, Span<double> byState) =>
        TensorPrimitives.Multiply(_shape, _levels.Integral(to) - _levels.Integral(from), byState);

    /// <summary>The sum of several names' integrated intensities between two times, in each state.</summary>
    internal static double[] Hazard(StateIntensity[] names, double from, double to)
    {
        var total = names[0].Hazard(from, to);
        foreach (var name in names.AsSpan(1))
        {
            TensorPrimitives.Add<double>(total, name.Hazard(from, to), total);
        }

        return total;
    }

    private double[] Scaled(double level)
    {
        var scaled = new double[States];
        TensorPrimitives.Multiply<double>(_shape, level, scaled);
        return scaled;
    }
}

/// <summary>A name that may default, with its intensity on the hidden chain and its loss given default.</summary>
internal sealed record ChainObligor(StateIntensity Intensity, double LossGivenDefault)
{
    public double LossGivenDefault { get; } = Require.Fraction(LossGivenDefault, "a loss given default");
}
