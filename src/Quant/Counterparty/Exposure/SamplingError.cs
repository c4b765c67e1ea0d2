using MathNet.Numerics.Distributions;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>
/// Widens the error that independent batches show, so that the truth lies within two of it 95 times in 100. Where exposure
/// keeps one sign the controls leave only the noise of rare paths, and a run that draws few of those looks too precise.
/// </summary>
/// <param name="total">The size of the figure and its opposite, such as CVA and DVA together.</param>
internal sealed class SamplingError(int batches, double total)
{
    // Both were set by counting misses over seeds on netting sets whose exposure rarely changes sign.
    private const double PerConcentration = 1.5;
    private const double LossOnUnseenPath = 0.15;

    public double Of(double batchError, double[] byPath)
    {
        if (batches == 1)
        {
            return 0;
        }

        var fewBatches = StudentT.InvCDF(0, 1, batches - 1, 0.975) / 2;
        var seen = batchError * fewBatches * (1 + PerConcentration * Concentration(byPath));
        return double.Hypot(seen, LossOnUnseenPath * total / byPath.Length);
    }

    // This is 1 if one path makes all the variance, and 1/n if n paths share it evenly.
    private static double Concentration(double[] byPath)
    {
        var mean = byPath.Average();
        var squares = Array.ConvertAll(byPath, loss => (loss - mean) * (loss - mean));
        var variance = squares.Sum();
        return variance > 0 ? squares.Sum(square => square / variance * (square / variance)) : 0;
    }
}
