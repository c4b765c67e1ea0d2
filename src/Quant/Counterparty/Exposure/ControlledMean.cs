using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>
/// The mean of some samples L, less the noise that they share with controls C of known means μ: mean(L) − β · (mean(C) − μ),
/// where β is the slope of the regression of L on C (Glasserman, 2004, section 4.1).
/// </summary>
internal sealed class ControlledMean
{
    // A control that varies by less than this part of its size is damped, since its noise may be mere rounding.
    private const double Ridge = 1e-5;

    private readonly double[][] _centred;
    private readonly Vector<double> _slopes;

    // This is γ = −S⁻¹ (mean(C) − μ), where S holds the controls' centred sums of products.
    private readonly Vector<double> _tilts;

    public ControlledMean(double[] samples, IReadOnlyList<(double[] Samples, double Mean)> controls)
    {
        var count = controls.Count;
        var errors =
            Vector<double>.Build.Dense(count, i => TensorPrimitives.Average<double>(controls[i].Samples) - controls[i].Mean);
        _centred = [.. controls.Select(control => Centred(control.Samples))];

        // The controls are scaled to a common size, and one that is 0 on every path drops out.
        var scales = Vector<double>.Build.Dense(
            count, i => TensorPrimitives.Norm<double>(controls[i].Samples) is > 0 and var norm ? 1 / norm : 0);
        var products = Matrix<double>.Build.Dense(count, count, (i, j) =>
            scales[i] * scales[j] * TensorPrimitives.Dot<double>(_centred[i], _centred[j]) + (i == j ? Ridge * Ridge : 0)).LU();
        Vector<double> Solve(Vector<double> right) => products.Solve(right.PointwiseMultiply(scales)).PointwiseMultiply(scales);

        var centredSamples = Centred(samples);
        _slopes = Solve(Vector<double>.Build.Dense(count, i => TensorPrimitives.Dot<double>(_centred[i], centredSamples)));
        _tilts = -Solve(errors);
        Corrected = new double[samples.Length];
        TensorPrimitives.Subtract(samples, _slopes * errors, Corrected);
        for (var i = 0; i < count; i++)
        {
            TensorPrimitives.MultiplyAdd(_centred[i], -_slopes[i], Corrected, Corrected);
        }
    }

    /// <summary>Samples with the same expectation and less variance, whose mean is the estimate.</summary>
    public double[] Corrected { get; }

    public double Value => TensorPrimitives.Average<double>(Corrected);

    /// <summary>
    /// The derivatives of the estimate in each path's sample and controls, and in the controls' means. They include the change in
    /// β. With w = 1/n + γ · (C − mean(C)) and the residual e, they are w, γ e − β w and β. Each mean's is spread over the paths.
    /// </summary>
    public (double[] OnSamples, double[][] OnControls, double[][] OnMeans) Adjoints()
    {
        var paths = Corrected.Length;
        var weights = Array.ConvertAll(Corrected, _ => 1.0 / paths);
        foreach (var (centred, tilt) in _centred.Zip(_tilts))
        {
            TensorPrimitives.MultiplyAdd(centred, tilt, weights, weights);
        }

        var residuals = Centred(Corrected);
        return (
            weights,
            [.. _tilts.Zip(_slopes, (tilt, slope) => residuals.Zip(weights, (e, w) => tilt * e - slope * w).ToArray())],
            [.. _slopes.Select(slope => Array.ConvertAll(Corrected, _ => slope / paths))]);
    }

    /// <summary>What one control takes off the samples of some paths, in total.</summary>
    public double Correction(int control, Range paths) =>
        _slopes[control] * TensorPrimitives.Sum<double>(_centred[control].AsSpan(paths));

    private static double[] Centred(double[] samples)
    {
        var centred = new double[samples.Length];
        TensorPrimitives.Subtract(samples, TensorPrimitives.Average<double>(samples), centred);
        return centred;
    }
}
