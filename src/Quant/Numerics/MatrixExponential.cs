using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Numerics;

/// <summary>
/// The exponential of a small square matrix in row-major order. The cost grows only with the logarithm of its norm.
/// </summary>
internal static class MatrixExponential
{
    // Up to this norm the alternating series loses under three digits.
    public const double MaxSeriesNorm = 3;

    // From this size on, whole products are quicker than a series for each row.
    private const int MinSizeForMatrixProducts = 24;

    // The series ends when a term is this small, relative to the row that it is applied to.
    private const double SeriesTolerance = 1e-17;

    /// <summary>Replaces a row vector x by x exp(A).</summary>
    public static void Apply(ReadOnlySpan<double> matrix, Span<double> row)
    {
        var substeps = Math.Ceiling(Norm(matrix, row.Length) / MaxSeriesNorm);
        if (substeps > row.Length)
        {
            Multiply([.. row], Of(matrix, row.Length), row);
            return;
        }

        for (var substep = 0; substep < substeps; substep++)
        {
            ApplySeries(matrix, 1 / substeps, row);
        }
    }

    /// <summary>
    /// x exp(t A − diag(d)) for a row that fills one SIMD vector. The exponent's norm must not exceed
    /// <see cref="MaxSeriesNorm"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Simd Apply(ReadOnlySpan<double> matrix, double time, Simd diagonal, Simd row)
    {
        var negligible = Vector512.Create(SeriesTolerance / Simd.Count * SimdMath.Total(Vector512.Abs(row)));
        var term = row;
        for (var order = 1; Vector512.GreaterThanAny(Vector512.Abs(term), negligible); order++)
        {
            term = (time * Multiply(term, matrix) - diagonal * term) * (1.0 / order);
            row += term;
        }

        return row;
    }

    /// <summary>Returns exp(A), by scaling and squaring. The scaled matrix has a norm of at most 1/8.</summary>
    public static double[] Of(ReadOnlySpan<double> matrix, int size)
    {
        var squarings = (int)Math.Ceiling(Math.Log2(Math.Max(8 * Norm(matrix, size), 1)));
        if (size >= MinSizeForMatrixProducts)
        {
            var scaled = new Dense(size, size);
            TensorPrimitives.Multiply(matrix, Math.ScaleB(1, -squarings), scaled.Entries);
            return Taylor(scaled).Squared(squarings).Entries;
        }

        var power = new double[matrix.Length];
        var square = new double[matrix.Length];
        for (var i = 0; i < size; i++)
        {
            power[i * size + i] = 1;
            ApplySeries(matrix, Math.ScaleB(1, -squarings), power.AsSpan(i * size, size));
        }

        for (; squarings > 0; squarings--)
        {
            for (var i = 0; i < size; i++)
            {
                Multiply(power.AsSpan(i * size, size), power, square.AsSpan(i * size, size));
            }

            (power, square) = (square, power);
        }

        return power;
    }

    /// <summary>The product of a row vector and a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> row, ReadOnlySpan<double> matrix, Span<double> product)
    {
        if (row.Length == Simd.Count)
        {
            Multiply(Vector512.Create(row), matrix).CopyTo(product);
            return;
        }

        var column = 0;
        for (; column + Vector<double>.Count <= row.Length; column += Vector<double>.Count)
        {
            var sums = Vector<double>.Zero;
            for (var i = 0; i < row.Length; i++)
            {
                sums += row[i] * new Vector<double>(matrix.Slice(i * row.Length + column, Vector<double>.Count));
            }

            sums.CopyTo(product[column..]);
        }

        for (; column < row.Length; column++)
        {
            var sum = 0.0;
            for (var i = 0; i < row.Length; i++)
            {
                sum += row[i] * matrix[i * row.Length + column];
            }

            product[column] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Simd Multiply(Simd row, ReadOnlySpan<double> matrix)
    {
        var rows = MemoryMarshal.Cast<double, Simd>(matrix[..(Simd.Count * Simd.Count)]);
        var low = row.GetLower();
        var high = row.GetUpper();
        return low[0] * rows[0] + low[1] * rows[1] + (low[2] * rows[2] + low[3] * rows[3])
            + (high[0] * rows[4] + high[1] * rows[5] + (high[2] * rows[6] + high[3] * rows[7]));
    }

    /// <summary>
    /// The Taylor polynomial of degree 9, in four matrix products (Paterson and Stockmeyer, 1973). It is exact to rounding for a
    /// norm of 1/8.
    /// </summary>
    private static Dense Taylor(Dense a)
    {
        var square = a * a;
        var cube = square * a;

        // Horner's rule in A³: the terms of the powers k to k + 2 and the higher ones, divided by the term of the power k.
        Dense ThreeTerms(int k, Dense higherTerms)
        {
            var sum = higherTerms.Times(1.0 / ((k + 1) * (k + 2) * (k + 3)));
            TensorPrimitives.MultiplyAdd(square.Entries, 1.0 / ((k + 1) * (k + 2)), sum.Entries, sum.Entries);
            TensorPrimitives.MultiplyAdd(a.Entries, 1.0 / (k + 1), sum.Entries, sum.Entries);
            for (var i = 0; i < a.Rows; i++)
            {
                sum[i, i]++;
            }

            return sum;
        }

        return ThreeTerms(0, cube * ThreeTerms(3, cube * ThreeTerms(6, cube)));
    }

    /// <summary>Replaces a row vector x by x exp(scale × A), by the Taylor series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplySeries(ReadOnlySpan<double> matrix, double scale, Span<double> row)
    {
        if (row.Length == Simd.Count)
        {
            Apply(matrix, scale, diagonal: Simd.Zero, Vector512.Create<double>(row)).CopyTo(row);
            return;
        }

        Span<double> term = stackalloc double[row.Length];
        Span<double> next = stackalloc double[row.Length];
        row.CopyTo(term);
        var negligible = SeriesTolerance * SumOfMagnitudes(row);
        for (var order = 1; SumOfMagnitudes(term) > negligible; order++)
        {
            Multiply(term, matrix, next);
            var factor = scale / order;
            for (var i = 0; i < row.Length; i++)
            {
                term[i] = next[i] * factor;
                row[i] += term[i];
            }
        }
    }

    /// <summary>The infinity norm, which is the largest sum of magnitudes in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Norm(ReadOnlySpan<double> matrix, int size)
    {
        var norm = 0.0;
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, size);
            var rowSum = size < MinSizeForMatrixProducts ? SumOfMagnitudes(row) : TensorPrimitives.SumOfMagnitudes(row);
            norm = Math.Max(norm, rowSum);
        }

        return Require.Finite(norm, "the norm of a matrix");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfMagnitudes(ReadOnlySpan<double> row)
    {
        var sum = 0.0;
        foreach (var entry in row)
        {
            sum += Math.Abs(entry);
        }

        return sum;
    }
}
