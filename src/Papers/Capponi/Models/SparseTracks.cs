using MathNet.Numerics.LinearAlgebra;

namespace RiskPipeline.Papers.Capponi.Models;

/// <summary>
/// The sparse fit in several dimensions, where a grid would be too large. The tracks are their own base set. The training points
/// are each track's sigma points: its mean, and the mean plus or minus twice each column of its Cholesky factor.
/// </summary>
internal static class SparseTracks
{
    private const double SigmaPointDistance = 2;

    /// <summary>Selects and reweights a few tracks, so that they keep the total mass and approximate the density.</summary>
    public static IEnumerable<Track> Fit(Track[] tracks, double tolerance)
    {
        var mass = tracks.Sum(track => track.Weight);
        var dimension = tracks[0].Mean.Length;
        var pointsPerTrack = 2 * dimension + 1;
        var factors = Array.ConvertAll(tracks, CholeskyFactor);
        double[][] points =
        [
            .. from trackIndex in Enumerable.Range(0, tracks.Length)
               from signedAxis in Enumerable.Range(-dimension, pointsPerTrack)
               select SigmaPoint(tracks[trackIndex].Mean, factors[trackIndex], signedAxis),
        ];
        double[][] columns =
            [.. tracks.Zip(factors, (track, factor) => Array.ConvertAll(points, point => Density(track.Mean, factor, point)))];

        // Scale each row so that its error is relative to the density there, and is weighted by the track that owns the point.
        var target = new double[points.Length];
        for (var row = 0; row < points.Length; row++)
        {
            var owner = tracks[row / pointsPerTrack];
            target[row] = Math.Sqrt(owner.Weight / mass / pointsPerTrack);
            var density = 0.0;
            for (var j = 0; j < tracks.Length; j++)
            {
                density += tracks[j].Weight / mass * columns[j][row];
            }

            foreach (var column in columns)
            {
                column[row] *= target[row] / density;
            }
        }

        var weights = NonNegativeFit.Weights(columns, target, tolerance);
        var totalWeight = weights.Sum();
        return tracks
            .Zip(weights, (track, weight) => track with { Weight = mass * weight / totalWeight })
            .Where(track => track.Weight > 0);
    }

    private static double[,] CholeskyFactor(Track track) =>
        Matrix<double>.Build.DenseOfArray(track.Covariance).Cholesky().Factor.ToArray();

    /// <summary>The mean for an axis of 0. For ±k, it is the point on either side along the factor's k-th column.</summary>
    private static double[] SigmaPoint(double[] mean, double[,] factor, int signedAxis)
    {
        if (signedAxis == 0)
        {
            return mean;
        }

        var distance = Math.Sign(signedAxis) * SigmaPointDistance;
        var column = Math.Abs(signedAxis) - 1;
        return [.. mean.Select((coordinate, i) => coordinate + distance * factor[i, column])];
    }

    /// <summary>The normal density at a point, without the constant that all tracks share.</summary>
    private static double Density(double[] mean, double[,] factor, double[] point)
    {
        // Forward substitution solves factor × scores = point - mean.
        Span<double> scores = stackalloc double[mean.Length];
        var squaredDistance = 0.0;
        var determinant = 1.0;
        for (var i = 0; i < mean.Length; i++)
        {
            var residual = point[i] - mean[i];
            for (var j = 0; j < i; j++)
            {
                residual -= factor[i, j] * scores[j];
            }

            scores[i] = residual / factor[i, i];
            squaredDistance += scores[i] * scores[i];
            determinant *= factor[i, i];
        }

        return Math.Exp(-squaredDistance / 2) / determinant;
    }
}
