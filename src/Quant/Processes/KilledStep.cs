using System.Numerics.Tensors;

namespace RiskPipeline.Quant.Processes;

/// <summary>
/// One step of a Brownian motion that is killed at 0, as a banded matrix: it takes probability masses on one set of points
/// to a density on another. Both sets must rise and lie above 0.
/// </summary>
internal sealed class KilledStep
{
    private const double BandInDeviations = 8;

    private readonly (int First, double[] Densities)[] _rows;
    private readonly int _width;

    public KilledStep(FirstPassage motion, double time, double[] starts, double[] ends)
    {
        var deviation = motion.Volatility * Math.Sqrt(time);
        _width = ends.Length;
        _rows = Array.ConvertAll(starts, start =>
        {
            var mean = start + motion.Drift * time;
            var (first, last) = (IndexOf(mean - BandInDeviations * deviation), IndexOf(mean + BandInDeviations * deviation));
            return (first, Row(start, mean, deviation, ends.AsSpan(first..last)));
        });

        int IndexOf(double point) => Array.BinarySearch(ends, point) is var index && index < 0 ? ~index : index;
    }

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

    /// <summary>n(y - mean; s) (1 - exp(-2xy/s²)) from x to each y: the free density less its mirror image.</summary>
    private static double[] Row(double start, double mean, double deviation, ReadOnlySpan<double> ends)
    {
        var row = new double[ends.Length];
        var image = ends.Length <= 512 ? stackalloc double[ends.Length] : new double[ends.Length];
        var (precision, logScale) = (1 / (deviation * deviation), -Math.Log(deviation * Math.Sqrt(2 * Math.PI)));
        for (var j = 0; j < ends.Length; j++)
        {
            row[j] = logScale - 0.5 * precision * (ends[j] - mean) * (ends[j] - mean);

            // Beyond exp(-40) the image is lost in rounding, and letting it underflow would be slow.
            image[j] = row[j] - Math.Min(2 * precision * start * ends[j], 40);
        }

        TensorPrimitives.Exp(row, row);
        TensorPrimitives.Exp(image, image);
        TensorPrimitives.Subtract(row, image, row);
        return row;
    }
}
