using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>
/// The change of probabilities with minimum relative entropy that gives each of some payoffs f a mean of 0 (Csiszár's
/// I-projection). The new probabilities are the old ones times exp(u·f), normalised, where u minimises the convex function
/// ln E[exp(u·f)].
/// </summary>
/// <param name="payoffs">Each payoff at every node, in comparable units of about one standard deviation.</param>
internal sealed class EntropyTilt(double[] probabilities, double[][] payoffs)
{
    private const int MaxIterations = 200;

    // The ridge penalty runs through the powers of ten from the first of these to the last.
    private const int FirstRidgePower = 4;
    private const int LastRidgePower = -10;
    private const int MaxRidgePower = 30;

    /// <summary>Newton's method ends when the squared Newton decrement is below this.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>The line search accepts a step whose gain is lost in this much rounding.</summary>
    private const double RoundingAllowance = 1e-12;

    private readonly double[] _logProbabilities = Array.ConvertAll(probabilities, Math.Log);

    /// <summary>
    /// The minimiser among all u whose norm is at most <paramref name="maxNorm"/>. Where that constraint binds, it is the ridge
    /// solution with that norm. It therefore exists for any payoffs, and is continuous in them.
    /// </summary>
    public double[] Solve(double maxNorm)
    {
        // Relaxing the ridge by powers of ten keeps every Newton search close to its answer.
        var weights = Vector<double>.Build.Dense(payoffs.Length);
        for (var power = FirstRidgePower; power >= LastRidgePower; power--)
        {
            var next = Minimise(power, weights);
            if (next.L2Norm() > maxNorm)
            {
                double Slack(double ridgePower) => maxNorm - Minimise(ridgePower, weights).L2Norm();
                var bindingPower = Root.OfRising(Slack, guess: power, step: 1, limits: (power, MaxRidgePower), accuracy: 1e-11)
                    ?? throw NoConvergence();
                return [.. Minimise(bindingPower, weights)];
            }

            weights = next;
        }

        return [.. weights];
    }

    private static CalibrationException NoConvergence() =>
        new("the tilt of the asset distribution to the CDS quotes did not converge");

    /// <summary>
    /// Minimises ln E[exp(u·f)] + ridge × |u|² / 2 by damped Newton steps, for a ridge of 10 to the given power.
    /// </summary>
    private Vector<double> Minimise(double power, Vector<double> weights)
    {
        var ridge = Math.Pow(10, power);
        var tilted = new double[probabilities.Length];
        double Objective(Vector<double> u) => Tilt(u, tilted) + ridge * u.DotProduct(u) / 2;
        var value = Objective(weights);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var (mean, covariance) = Moments(tilted);
            var gradient = mean + ridge * weights;
            var step = (covariance + Matrix<double>.Build.DenseDiagonal(payoffs.Length, ridge)).Solve(gradient);
            var decrement = step.DotProduct(gradient);
            if (decrement < Tolerance)
            {
                return weights - step;
            }

            // A backtracking line search asks for a quarter of the predicted decrease (Armijo's condition).
            var length = 1.0;
            var before = value;
            value = Objective(weights - length * step);
            while (value > before - length * decrement / 4 + RoundingAllowance)
            {
                length /= 2;
                value = Objective(weights - length * step);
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
