using MathNet.Numerics.LinearAlgebra;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>The correlations between the Brownian motions of some market factors.</summary>
internal sealed class CorrelationMatrix
{
    private const int MaxProjections = 200;
    private const double Tolerance = 1e-10;

    private readonly Dictionary<string, int> _indices;
    private readonly double[,] _values;

    /// <param name="correlation">It is called once for each pair of different factors, in their order.</param>
    public CorrelationMatrix(IReadOnlyList<MarketFactor> factors, Func<MarketFactor, MarketFactor, double> correlation)
    {
        Factors = factors;
        _indices = factors.Index().ToDictionary(factor => factor.Item.Id, factor => factor.Index);
        _values = new double[factors.Count, factors.Count];
        for (var row = 0; row < factors.Count; row++)
        {
            _values[row, row] = 1;
            for (var column = row + 1; column < factors.Count; column++)
            {
                _values[row, column] = _values[column, row] = correlation(factors[row], factors[column]);
            }
        }
    }

    public static CorrelationMatrix Empty { get; } = new([], (_, _) => 0);

    public IReadOnlyList<MarketFactor> Factors { get; }

    public double this[int row, int column] => _values[row, column];

    /// <summary>The correlation of two factors, or null if the matrix lacks one of them.</summary>
    public double? Find(MarketFactor first, MarketFactor second) =>
        _indices.TryGetValue(first.Id, out var row) && _indices.TryGetValue(second.Id, out var column)
            ? _values[row, column]
            : null;

    /// <summary>
    /// This matrix if it is positive semidefinite, and otherwise the nearest correlation matrix, by the alternating projections
    /// of Higham (2002).
    /// </summary>
    public CorrelationMatrix Nearest()
    {
        if (Factors.Count < 3)
        {
            return this;
        }

        var unitDiagonal = Matrix<double>.Build.DenseOfArray(_values);
        var semidefinite = WithoutNegativeEigenvalues(unitDiagonal);
        bool HaveMet() => (semidefinite - unitDiagonal).FrobeniusNorm() < Tolerance;
        if (HaveMet())
        {
            return this;
        }

        var correction = semidefinite - unitDiagonal;
        for (var projection = 0; projection < MaxProjections && !HaveMet(); projection++)
        {
            unitDiagonal = semidefinite.MapIndexed((row, column, value) => row == column ? 1 : value, Zeros.Include);
            var corrected = unitDiagonal - correction;
            semidefinite = WithoutNegativeEigenvalues(corrected);
            correction = semidefinite - corrected;
        }

        double Entry(MarketFactor first, MarketFactor second) => semidefinite[_indices[first.Id], _indices[second.Id]];
        return new(Factors, (first, second) => Entry(first, second) / Math.Sqrt(Entry(first, first) * Entry(second, second)));
    }

    /// <summary>
    /// The lower triangle L with L Lᵀ equal to this matrix, by Cholesky's method. A factor that the earlier ones determine gets
    /// no motion of its own.
    /// </summary>
    public double[][] Cholesky()
    {
        var lower = new double[Factors.Count][];
        for (var row = 0; row < lower.Length; row++)
        {
            lower[row] = new double[lower.Length];
            for (var column = 0; column <= row; column++)
            {
                var residual = _values[row, column];
                for (var earlier = 0; earlier < column; earlier++)
                {
                    residual -= lower[row][earlier] * lower[column][earlier];
                }

                if (column == row)
                {
                    lower[row][row] = residual > Tolerance ? Math.Sqrt(residual) : 0;
                }
                else if (lower[column][column] > 0)
                {
                    lower[row][column] = residual / lower[column][column];
                }
            }
        }

        return lower;
    }

    private static Matrix<double> WithoutNegativeEigenvalues(Matrix<double> symmetric)
    {
        var decomposition = symmetric.Evd(Symmetricity.Symmetric);
        var vectors = decomposition.EigenVectors;
        return (vectors * decomposition.D.PointwiseMaximum(0)).TransposeAndMultiply(vectors);
    }
}
