using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>Removes from samples the noise that they share with others of known mean, by least squares.</summary>
internal sealed class ControlVariates
{
    // A control with less of its size left than this is constant, or repeats an earlier one.
    private const double Negligible = 1e-12;

    private readonly List<(double[] Error, double[] Centred, double SumOfSquares)> _uncorrelated = [];

    public ControlVariates(params (double[] Samples, double Mean)[] controls)
    {
        foreach (var (samples, mean) in controls)
        {
            var error = Correct(Less(samples, mean));
            var centred = Less(error, error.Average());
            var sumOfSquares = TensorPrimitives.SumOfSquares<double>(centred);
            if (sumOfSquares > Negligible * TensorPrimitives.SumOfSquares<double>(samples))
            {
                _uncorrelated.Add((error, centred, sumOfSquares));
            }
        }
    }

    /// <summary>Samples with the same expectation and less variance.</summary>
    public double[] Correct(double[] samples)
    {
        double[] corrected = [.. samples];
        foreach (var (error, centred, sumOfSquares) in _uncorrelated)
        {
            var slope = TensorPrimitives.Dot<double>(Less(corrected, corrected.Average()), centred) / sumOfSquares;
            TensorPrimitives.MultiplyAdd<double>(error, -slope, corrected, corrected);
        }

        return corrected;
    }

    private static double[] Less(double[] samples, double amount) => Array.ConvertAll(samples, sample => sample - amount);
}
