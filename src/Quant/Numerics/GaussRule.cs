using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace RiskPipeline.Quant.Numerics;

/// <summary>Gauss rules from the recurrence of their orthogonal polynomials (Golub and Welsch, 1969). Nodes rise.</summary>
internal static class GaussRule
{
    /// <summary>Integrates from 0 to an end a function that is x^(shape − 1) times a smooth one: Jacobi's rule.</summary>
    public static (double[] Nodes, double[] Weights) NearPower(double shape, double end, int count)
    {
        var b = shape - 1;
        var (nodes, weights) = FromRecurrence(
            [.. Enumerable.Range(0, count).Select(n => n == 0 ? b / (b + 2) : b * b / ((2 * n + b) * (2 * n + b + 2)))],
            [.. Enumerable.Range(1, count - 1).Select(
                n => 2 * n * (n + b) / (2 * n + b) / Math.Sqrt(Math.Pow(2 * n + b, 2) - 1))]);
        return (
            Array.ConvertAll(nodes, node => end * (1 + node) / 2),
            [.. nodes.Zip(weights, (node, weight) => end * weight / (shape * Math.Pow((1 + node) / 2, b)))]);
    }

    /// <summary>At most so many atoms with the first moments of a discrete law, by Lanczos's method. Weights sum to 1.</summary>
    public static (double[] Nodes, double[] Weights) OfAtoms(double[] atoms, double[] masses, int count)
    {
        var total = masses.Sum();
        List<double[]> basis = [Array.ConvertAll(masses, mass => Math.Sqrt(mass / total))];
        List<double> diagonal = [], beside = [];
        while (true)
        {
            double[] next = [.. atoms.Zip(basis[^1], (atom, entry) => atom * entry)];
            diagonal.Add(TensorPrimitives.Dot<double>(next, basis[^1]));
            foreach (var earlier in basis.Concat(basis))
            {
                TensorPrimitives.MultiplyAdd<double>(earlier, -TensorPrimitives.Dot<double>(next, earlier), next, next);
            }

            var norm = TensorPrimitives.Norm<double>(next);
            if (diagonal.Count == count || norm < 1e-12 * (1 + Math.Abs(diagonal[0])))
            {
                return FromRecurrence([.. diagonal], [.. beside]);
            }

            beside.Add(norm);
            basis.Add(Array.ConvertAll(next, entry => entry / norm));
        }
    }

    /// <summary>From the Jacobi matrix. Weights sum to 1.</summary>
    public static (double[] Nodes, double[] Weights) FromRecurrence(double[] diagonal, double[] beside)
    {
        var spectrum = Matrix<double>.Build
            .Dense(diagonal.Length, diagonal.Length, (i, j) => Math.Abs(i - j) switch
            {
                0 => diagonal[i],
                1 => beside[Math.Min(i, j)],
                _ => 0,
            })
            .Evd(Symmetricity.Symmetric);
        return ([.. spectrum.EigenValues.Select(value => value.Real)], [.. spectrum.EigenVectors.Row(0).Select(v => v * v)]);
    }
}
