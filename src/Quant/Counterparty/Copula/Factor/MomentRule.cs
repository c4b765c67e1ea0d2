using System.Numerics.Tensors;
using MathNet.Numerics;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Copula;

/// <summary>
/// A positive law with a given mean and variance, on a few atoms. The probabilities are fixed and only the atoms move, so no
/// draw flips from one to another when an input does.
/// </summary>
internal sealed class MomentRule
{
    private const double Range = 8.4;
    private const int Shapes = 128;
    private const double WidestShape = 4;

    // For ever wider shapes: the atoms with a mean of 1, and their deviation.
    private readonly double[][] _atoms;
    private readonly double[] _deviations;

    private MomentRule(int count, Func<double, double, double> shape)
    {
        var step = Math.Min(Math.Sqrt(2 * Math.PI / count), Range / count);
        Scores = [.. Enumerable.Range(0, count).Select(i => step * (i - (count - 1) / 2.0))];
        Probabilities = Array.ConvertAll(Scores, Gaussian.Density);
        TensorPrimitives.Divide(Probabilities, Probabilities.Sum(), Probabilities);
        _atoms = [.. Enumerable.Range(0, Shapes).Select(i =>
        {
            var atoms = Array.ConvertAll(Scores, score => shape(WidestShape * i / Shapes, score));
            TensorPrimitives.Divide(atoms, TensorPrimitives.Dot<double>(atoms, Probabilities), atoms);
            return atoms;
        })];
        _deviations = Array.ConvertAll(
            _atoms, atoms => Math.Sqrt(atoms.Zip(Probabilities, (atom, chance) => chance * (atom - 1) * (atom - 1)).Sum()));
    }

    /// <summary>Evenly spaced normal scores, one for each atom.</summary>
    public double[] Scores { get; }

    public double[] Probabilities { get; }

    public int Count => Scores.Length;

    /// <summary>For a CIR process that comes from its drift alone.</summary>
    public static MomentRule Gamma(int count) => new(count, (width, score) =>
        width == 0 ? 1 : SpecialFunctions.GammaLowerRegularizedInv(1 / (width * width), Gaussian.Cdf(score)) + 1e-9);

    /// <summary>For one that comes from its start alone: its square root is nearly normal, and absorbed at 0.</summary>
    public static MomentRule Square(int count) =>
        new(count, (width, score) => Math.Pow(Math.Max(1 + width / 2 * (score - width / 3), 1e-4), 2));

    /// <summary>For its integral.</summary>
    public static MomentRule Lognormal(int count) => new(count, (width, score) => Math.Exp(width * score));

    /// <summary>A variance beyond the widest shape's is cut to it.</summary>
    public void Fill(double mean, double variance, Span<double> atoms)
    {
        var deviation = Math.Min(Math.Sqrt(Math.Max(variance, 0)) / mean, _deviations[^1]);
        var found = _deviations.AsSpan().BinarySearch(deviation);
        var upper = Math.Clamp(found < 0 ? ~found : found, 1, Shapes - 1);
        var share = (deviation - _deviations[upper - 1]) / Math.Max(_deviations[upper] - _deviations[upper - 1], 1e-12);
        for (var i = 0; i < atoms.Length; i++)
        {
            atoms[i] = mean * double.Lerp(_atoms[upper - 1][i], _atoms[upper][i], share);
        }
    }

    /// <summary>Stretches atoms of a cumulative intensity to the exact survival, by a step of Newton's method.</summary>
    /// <param name="yield">−ln survival.</param>
    public static void Reprice(Span<double> atoms, ReadOnlySpan<double> probabilities, double yield)
    {
        var (survival, slope) = (0.0, 0.0);
        for (var i = 0; i < atoms.Length; i++)
        {
            var part = probabilities[i] * Math.Exp(yield - atoms[i]);
            (survival, slope) = (survival + part, slope + part * atoms[i]);
        }

        TensorPrimitives.Multiply(atoms, 1 + Math.Log(survival) * survival / slope, atoms);
    }
}
