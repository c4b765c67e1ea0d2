using System.Numerics.Tensors;

namespace RiskPipeline.Papers.Capponi.Models;

/// <summary>Non-negative least squares (Lawson and Hanson, 1974), stopped early so that few columns are used.</summary>
internal static class NonNegativeFit
{
    private const double MinCorrelation = 1e-10;
    private const int MaxIterationsPerColumn = 3;

    /// <summary>Minimises |target − columns w|₂ over the weights w ≥ 0, by the active-set method.</summary>
    /// <param name="tolerance">Columns are added until the residual's 2-norm is this small, or none helps.</param>
    public static double[] Weights(double[][] columns, double[] target, double tolerance)
    {
        var weights = new double[columns.Length];
        var active = new List<int>();
        var qr = new ThinQr();
        var residual = target;
        var norms = Array.ConvertAll(columns, column => TensorPrimitives.Norm<double>(column));
        var maxIterations = MaxIterationsPerColumn * columns.Length;
        for (var iteration = 0; iteration < maxIterations && TensorPrimitives.Norm<double>(residual) > tolerance; iteration++)
        {
            double[] correlations = [.. columns.Select((column, j) => TensorPrimitives.Dot<double>(column, residual) / norms[j])];
            var best = TensorPrimitives.IndexOfMax<double>(correlations);
            if (!(correlations[best] > MinCorrelation))
            {
                break;
            }

            active.Add(best);
            qr.Add(columns[best]);
            residual = Refit(weights, active, qr, target);
        }

        return weights;
    }

    /// <summary>
    /// Moves the active weights toward their unconstrained fit, and drops each column whose weight reaches 0 on the way, until
    /// the fit has no negative weight. Returns the residual of that fit.
    /// </summary>
    private static double[] Refit(double[] weights, List<int> active, ThinQr qr, double[] target)
    {
        while (true)
        {
            var (fit, residual) = qr.Fit(target);
            double FeasibleFraction(int column, int i) => fit[i] < 0 ? weights[column] / (weights[column] - fit[i]) : 1;
            var (stepFraction, blockingIndex) = active.Select((column, i) => (FeasibleFraction(column, i), i)).Min();
            var isBlocked = stepFraction < 1;
            foreach (var (i, column) in active.Index())
            {
                weights[column] = isBlocked && i == blockingIndex ? 0 : double.Lerp(weights[column], fit[i], stepFraction);
            }

            if (!isBlocked)
            {
                return residual;
            }

            active.RemoveAt(blockingIndex);
            qr.RemoveAt(blockingIndex);
        }
    }
}
