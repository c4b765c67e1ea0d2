using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>
/// The least change in relative entropy that gives each of some payoffs f a mean of 0. The new probabilities are the old
/// times exp(u·f), where u minimises the convex function ln E[exp(u·f)] (Csiszár's I-projection).
/// </summary>
/// <param name="payoffs">Each payoff at every node, in comparable units of about one standard deviation.</param>
internal sealed class EntropyTilt(double[] probabilities, double[][] payoffs)
{
    private const int MaxIterations = 200;
    private const int StiffestRidge = 4;
    private const int SoftestRidge = -10;

    private readonly double[] _logProbabilities = Array.ConvertAll(probabilities, Math.Log);

    /// <summary>
    /// The minimiser among all u no longer than <paramref name="reach"/>. Where that binds, it is the ridge solution whose
    /// length is the reach. So it exists for any payoffs, and is continuous in them.
    /// </summary>
    public (double[] Weights, bool Exact) Solve(double reach)
    {
        // Relaxing the ridge by powers of ten keeps every Newton search close to its answer.
        var weights = Vector<double>.Build.Dense(payoffs.Length);
        for (var power = StiffestRidge; power >= SoftestRidge; power--)
        {
            var next = Minimise(power, weights);
            if (next.L2Norm() > reach)
            {
                var binding = Root.OfRising(each => reach - Minimise(each, weights).L2Norm(), power, 1, (power, 30), 1e-11);
                return ([.. Minimise(binding ?? throw NoConvergence(), weights)], false);
            }

            weights = next;
        }

        return ([.. weights], true);
    }

    private static CalibrationException NoConvergence() => new("the tilt of the asset law to the CDS quotes did not converge");

    /// <summary>Damped Newton on ln E[exp(u·f)] + ridge |u|² / 2, for a ridge of 10 to the given power.</summary>
    private Vector<double> Minimise(double power, Vector<double> weights)
    {
        var (ridge, tilted) = (Math.Pow(10, power), new double[probabilities.Length]);
        double Objective(Vector<double> u) => Tilt(u, tilted) + ridge * u.DotProduct(u) / 2;
        var value = Objective(weights);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var (mean, covariance) = Moments(tilted);
            var gradient = mean + ridge * weights;
            var step = (covariance + Matrix<double>.Build.DenseDiagonal(payoffs.Length, ridge)).Solve(gradient);
            var decrement = step.DotProduct(gradient);
            if (decrement < 1e-14)
            {
                return weights - step;
            }

            // The last term lets a step pass whose gain is lost in rounding.
            var (length, before) = (1.0, value);
            while ((value = Objective(weights - length * step)) > before - length * decrement / 4 + 1e-12)
            {
                length /= 2;
            }

            weights -= length * step;
        }

        throw NoConvergence();
    }

    /// <summary>Fills in the tilted probabilities, and returns ln E[exp(u·f)].</summary>
    private double Tilt(Vector<double> weights, double[] tilted)
    {
        _logProbabilities.CopyTo(tilted, 0);
        for (var k = 0; k < payoffs.Length; k++)
        {
            TensorPrimitives.MultiplyAdd(payoffs[k], weights[k], tilted, tilted);
        }

        var peak = TensorPrimitives.Max<double>(tilted);
        TensorPrimitives.Subtract(tilted, peak, tilted);
        TensorPrimitives.Exp(tilted, tilted);
        var total = TensorPrimitives.Sum<double>(tilted);
        TensorPrimitives.Divide(tilted, total, tilted);
        return peak + Math.Log(total);
    }

    private (Vector<double> Mean, Matrix<double> Covariance) Moments(double[] tilted)
    {
        var mean = Vector<double>.Build.Dense(payoffs.Length, k => TensorPrimitives.Dot<double>(tilted, payoffs[k]));
        var covariance = Matrix<double>.Build.Dense(payoffs.Length, payoffs.Length);
        var weighted = new double[tilted.Length];
        for (var k = 0; k < payoffs.Length; k++)
        {
            TensorPrimitives.AddMultiply(payoffs[k], -mean[k], tilted, weighted);
            for (var l = 0; l <= k; l++)
            {
                covariance[k, l] = covariance[l, k] = TensorPrimitives.Dot<double>(weighted, payoffs[l]);
            }
        }

        return (mean, covariance);
    }
}
