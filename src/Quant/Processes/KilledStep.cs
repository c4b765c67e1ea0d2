using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// The transition kernel over one time step of a Brownian motion that is killed (absorbed) at 0, as a banded matrix. It maps
/// probability masses on one set of points to a density on another. Both sets must be increasing and above 0.
/// </summary>
internal sealed class KilledStep
{
    private const double BandInStdDevs = 8;
    private const int MaxStackLength = 512;

    // Beyond exp(−40) the image term is lost in rounding, and letting it underflow would be slow.
    private const double MaxImageExponent = 40;

    private readonly (int First, double[] Densities)[] _rows;
    private readonly int _width;

    public KilledStep(FirstPassage motion, double time, double[] starts, double[] ends)
    {
        var stdDev = motion.Volatility * Math.Sqrt(time);
        _width = ends.Length;
        _rows = Array.ConvertAll(starts, start =>
        {
            var mean = start + motion.Drift * time;
            var first = IndexOf(mean - BandInStdDevs * stdDev);
            var last = IndexOf(mean + BandInStdDevs * stdDev);
            return (first, Row(start, mean, stdDev, ends.AsSpan(first..last)));
        });

        int IndexOf(double point)
        {
            var index = Array.BinarySearch(ends, point);
            return index < 0 ? ~index : index;
        }
    }

    /// <summary>The density at each end point, given the probability mass at each start point.</summary>
    public double[] Density(double[] masses)
    {
        var density = new double[_width];
        for (var i = 0; i < _rows.Length; i++)
        {
            var band = density.AsSpan(_rows[i].First, _rows[i].Densities.Length);
            TensorPrimitives.MultiplyAdd(_rows[i].Densities, masses[i], band, band);
        }

        return density;
    }

    /// <summary>The mean of a function over the surviving paths from each start point.</summary>
    /// <param name="weightedValues">The function at each end point, times that point's quadrature weight.</param>
    public double[] Expectation(double[] weightedValues) => Array.ConvertAll(
        _rows, row => TensorPrimitives.Dot<double>(row.Densities, weightedValues.AsSpan(row.First, row.Densities.Length)));

    /// <summary>
    /// The density from a start x to each end y by the method of images: n(y − mean; s) (1 − exp(−2xy / s²)), where n is the
    /// normal density with standard deviation s.
    /// </summary>
    private static double[] Row(double start, double mean, double stdDev, ReadOnlySpan<double> ends)
    {
        var row = new double[ends.Length];
        var image = ends.Length <= MaxStackLength ? stackalloc double[ends.Length] : new double[ends.Length];
        var precision = 1 / (stdDev * stdDev);
        var logScale = -Math.Log(stdDev * Math.Sqrt(2 * Math.PI));
        for (var j = 0; j < ends.Length; j++)
        {
            row[j] = logScale - 0.5 * precision * (ends[j] - mean) * (ends[j] - mean);
            image[j] = row[j] - Math.Min(2 * precision * start * ends[j], MaxImageExponent);
        }

        TensorPrimitives.Exp(row, row);
        TensorPrimitives.Exp(image, image);
        TensorPrimitives.Subtract(row, image, row);
        return row;
    }
}
