using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Autodiff;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>
/// Interpolates functions of a positive state x by polynomials in u = slope × x / (x + scale) + intercept. The variable u is
/// bounded, so a path far beyond the nodes stays near the truth.
/// </summary>
internal sealed class StateAxis
{
    /// <summary>The number of <see cref="Terms"/>.</summary>
    public const int Width = 4;

    // Nodes are at least this far apart, relative to their size, so that rounding does not swamp the higher powers.
    private const double MinLogStdDev = 0.02;

    private readonly double[] _variables;

    /// <summary>
    /// An axis whose nodes span the distribution of floor + a positive variable with a given mean and variance.
    /// </summary>
    public StateAxis(int count, double floor, double mean, double variance, double scale)
    {
        var stdDev = double.Hypot(LognormalRule.LogStdDev(mean, variance), MinLogStdDev);
        Nodes = Array.ConvertAll(LognormalRule.Of(count).Scores, score => floor + mean * Math.Exp(stdDev * score));
        var bounded = Array.ConvertAll(Nodes, node => node / (node + scale));
        var slope = count == 1 ? 0 : 1 / (bounded[^1] - bounded[0]);
        var intercept = -slope * (floor + mean) / (floor + mean + scale);
        _variables = Array.ConvertAll(bounded, each => slope * each + intercept);
        Terms = [1, scale, slope, intercept];
    }

    public double[] Nodes { get; }

    /// <summary>The parameters from which <see cref="Powers"/> computes u.</summary>
    public double[] Terms { get; }

    /// <summary>The powers of u from the 0th, for which null stands.</summary>
    public static PathVector?[] Powers(Coefficients terms, PathVector state, int count)
    {
        var powers = new PathVector?[count];
        for (var power = 1; power < count; power++)
        {
            powers[power] = power == 1 ? terms.Affine(2, state / terms.Affine(0, state)) : powers[power - 1] * powers[1];
        }

        return powers;
    }

    /// <summary>
    /// Replaces the values at the nodes, which are neighbouring blocks, by the coefficients of the powers of u.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToCoefficients(Span<double> values)
    {
        var count = Nodes.Length;
        var block = values.Length / count;

        // Newton's divided differences come first, and their nested form is then multiplied out.
        for (var order = 1; order < count; order++)
        {
            for (var node = count - 1; node >= order; node--)
            {
                var perDistance = 1 / (_variables[node] - _variables[node - order]);
                Subtract(values.Slice(node * block, block), 1, values.Slice((node - 1) * block, block), perDistance);
            }
        }

        for (var node = count - 2; node >= 0; node--)
        {
            Subtract(values[(node * block)..^block], _variables[node], values[((node + 1) * block)..], scale: 1);
        }
    }

    // Replaces each value by (value − multiple × other) × scale, from the first to the last.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(Span<double> values, double multiple, ReadOnlySpan<double> others, double scale)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var otherVectors = MemoryMarshal.Cast<double, Vector<double>>(others);
        for (var i = 0; i < vectors.Length; i++)
        {
            vectors[i] = (vectors[i] - multiple * otherVectors[i]) * scale;
        }

        for (var i = vectors.Length * Vector<double>.Count; i < values.Length; i++)
        {
            values[i] = (values[i] - multiple * others[i]) * scale;
        }
    }
}
