using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Structural.FirmValue;

/// <summary>
/// Puts on the equity of a Heston firm, from the joint law of the assets and their variance at expiry: a Gauss rule in the
/// variance, and at each of its nodes a cosine series in the log assets. The grid is refined until it reprices the equity.
/// </summary>
internal sealed class HestonPuts(HestonAssets assets, LeveredFirm firm, double expiry)
{
    private const double Tolerance = 1e-4;
    private const double RootVarianceReach = 4.2;

    private readonly ZeroCouponDebt _rest = firm.Debt.After(expiry);
    private readonly double _shape = 2 * assets.Speed * assets.Level / (assets.VolOfVariance * assets.VolOfVariance);

    public double[] Price(IReadOnlyList<double> strikes) =>
        Try(strikes, fineness: 2) ?? Try(strikes, fineness: 4) ?? Try(strikes, fineness: 8)
        ?? throw new OutOfDomainException("the Heston parameters are too extreme for options on the equity to be priced");

    /// <summary>Writes the real and the negated imaginary part of exp(i j angle), for j = 0, 1, …</summary>
    private static void FillWaves(double angle, Span<double> waves)
    {
        var (phase, turn) = (Complex.One, Complex.FromPolarCoordinates(1, angle));
        for (var j = 0; j < waves.Length; j += 2, phase *= turn)
        {
            (waves[j], waves[j + 1]) = (phase.Real, -phase.Imaginary);
        }
    }

    private double[]? Try(IReadOnlyList<double> strikes, int fineness)
    {
        var (deviation, tail) = (Math.Sqrt(assets.LogVariance(expiry)), 2.5 * assets.VolOfVariance * assets.Memory(expiry));
        var low = -6.5 * deviation - deviation * deviation / 2 - tail * (1 - assets.Correlation);
        var width = 6.5 * deviation + tail * (1 + assets.Correlation) - low;
        double[] logs = [.. Enumerable.Range(0, 96 * fineness).Select(i => low + width * (i + 0.5) / (96 * fineness))];
        var (variances, weights) = VarianceRule(12 * fineness);
        var (masses, equity) = (Masses(variances, weights, low, width, logs.Length), Equity(variances, logs));

        var (mass, mean) = (masses.Sum(row => row.Sum()), masses.Zip(equity, (p, e) => TensorPrimitives.Dot<double>(p, e)).Sum());
        var discount = Math.Exp(-_rest.Rate * expiry);
        return Math.Abs(mass - 1) < Tolerance && Math.Abs(discount * mean / firm.Equity - 1) < Tolerance
            ? [.. strikes.Select(strike => discount * masses.Zip(equity, (p, e) => PutIntegral.Of(strike, p, e)).Sum())]
            : null;
    }

    /// <summary>Near 0 the density is v^(shape − 1) times a smooth function, also where the Feller condition fails.</summary>
    private (double[] Nodes, double[] Weights) VarianceRule(int count)
    {
        var scale = assets.VolOfVariance * assets.VolOfVariance * assets.Memory(expiry) / 2;
        var centre = Math.Sqrt(_shape + assets.Variance * Math.Exp(-assets.Speed * expiry) / scale);
        var (low, high) = (scale * Math.Pow(centre - RootVarianceReach, 2), scale * Math.Pow(centre + RootVarianceReach, 2));
        return centre > RootVarianceReach ? GaussLegendre.Panels([low, high], count) : GaussRule.NearPower(_shape, high, count);
    }

    private double[][] Masses(double[] variances, double[] weights, double low, double width, int nodes)
    {
        var terms = nodes * 2 / 3;
        var series = Array.ConvertAll(variances, _ => new double[terms]);
        for (var k = 0; k < terms; k++)
        {
            var u = k * Math.PI / width;
            var (d, m, _) = assets.Roots(u);
            var decay = Complex.Exp(-d * expiry);
            var c = assets.VolOfVariance * assets.VolOfVariance * (1 - decay) / (2 * d);
            var law = new NoncentralGamma(_shape, c, assets.Variance * decay / c);
            var common = m * (assets.Speed * assets.Level * expiry + assets.Variance) - new Complex(0, u * low);
            for (var n = 0; n < variances.Length; n++)
            {
                series[n][k] = (k == 0 ? 1 : 2) * weights[n] / nodes * law.Density(variances[n], common - m * variances[n]).Real;
            }
        }

        var (masses, cosines) = (Array.ConvertAll(variances, _ => new double[nodes]), new double[terms]);
        double[] circle = [.. Enumerable.Range(0, 4 * nodes).Select(j => Math.Cos(Math.PI * j / (2 * nodes)))];
        for (var i = 0; i < nodes; i++)
        {
            for (var k = 0; k < terms; k++)
            {
                cosines[k] = circle[k * (2 * i + 1) % circle.Length];
            }

            for (var n = 0; n < variances.Length; n++)
            {
                masses[n][i] = TensorPrimitives.Dot<double>(series[n], cosines);
            }
        }

        return masses;
    }

    /// <summary>The exponents depend on neither the assets nor the variance, so the whole grid is one matrix product.</summary>
    private double[][] Equity(double[] variances, double[] logs)
    {
        var centre = Math.Log(firm.Forward / _rest.Face);
        var reach = Math.Max(Math.Abs(centre + logs[0]), Math.Abs(centre + logs[^1]));
        var rule = new LewisRule(assets, _rest.Maturity, reach, variances[0], accuracy: 1e-7 * firm.Equity / firm.Assets);
        var terms = Array.ConvertAll(variances, v => rule.C.Zip(rule.H, (c, h) => Complex.Exp(c + h * v)).ToArray());
        var (equity, waves) = (Array.ConvertAll(variances, _ => new double[logs.Length]), new double[2 * rule.C.Count]);
        for (var i = 0; i < logs.Length; i++)
        {
            var ratio = Math.Exp(centre + logs[i]);
            FillWaves(rule.Step * (centre + logs[i]), waves);
            for (var n = 0; n < variances.Length; n++)
            {
                var sum = TensorPrimitives.Dot(MemoryMarshal.Cast<Complex, double>(terms[n].AsSpan()), waves);
                equity[n][i] = _rest.RisklessValue * (ratio - Math.Sqrt(ratio) * sum + (ratio + 1) * rule.Aliasing);
            }
        }

        return equity;
    }
}
