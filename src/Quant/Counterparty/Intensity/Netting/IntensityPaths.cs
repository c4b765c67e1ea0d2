using RiskPipeline.Quant.Counterparty.Copula;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Intensity;

/// <summary>One batch of paths of a name's CIR++ intensity, driven by given Brownian increments.</summary>
internal sealed class IntensityPaths(CopulaName name, double[][] increments)
{
    private readonly double[] _integrals = new double[increments[0].Length];
    private double _time;
    private double _shift;
    private double _shiftRate;

    /// <summary>Of the CIR part.</summary>
    public double[] Levels { get; } = [.. increments[0].Select(_ => name.Intensity.Start)];

    public double Survival(int path) => Math.Exp(-_integrals[path] - _shift);

    public double Hazard(int path) => Math.Max(Levels[path] + _shiftRate, 0);

    public void MoveTo(int cell, double time)
    {
        var (step, process) = (time - _time, name.Intensity);
        var (fromZero, fromOne, perDeviation) =
            (process.From(0).Moments(step), process.From(1).Moments(step), 1 / Math.Sqrt(step));
        for (var path = 0; path < Levels.Length; path++)
        {
            var level = Levels[path];
            var (mean, variance) =
                (double.Lerp(fromZero.Mean, fromOne.Mean, level), double.Lerp(fromZero.Variance, fromOne.Variance, level));
            Levels[path] = Next(mean, variance, increments[cell][path] * perDeviation);
            _integrals[path] += step * (level + Levels[path]) / 2;
        }

        (_time, _shift, _shiftRate) = (time, name.Shift(time), name.Hazard(time) - process.Forward(time));
    }

    // Andersen's (2008) quadratic-exponential step: never negative, with the exact mean and variance, and rising in the draw.
    private static double Next(double mean, double variance, double normal)
    {
        var ratio = variance / (mean * mean);
        if (ratio <= 1.5)
        {
            var square = 2 / ratio - 1 + Math.Sqrt(2 / ratio * (2 / ratio - 1));
            var root = Math.Sqrt(square) + normal;
            return mean / (1 + square) * root * root;
        }

        var (positive, tail) = (2 / (ratio + 1), Gaussian.Cdf(-normal));
        return tail >= positive ? 0 : mean / positive * Math.Log(positive / tail);
    }
}
