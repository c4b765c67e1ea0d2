using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Numerics;

/// <summary>A small matrix, stored by rows. Its product is vectorised, which MathNet's is not.</summary>
internal sealed class Dense(int rows, int columns, double[] entries)
{
    private const int Block = 4;

    public Dense(int rows, int columns)
        : this(rows, columns, new double[rows * columns])
    {
    }

    public int Rows => rows;

    public int Columns => columns;

    public double[] Entries => entries;

    public ref double this[int row, int column] => ref entries[row * columns + column];

    public static Dense Of(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new Dense(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                matrix[row, column] = entry(row, column);
            }
        }

        return matrix;
    }

    public static Dense operator *(Dense left, Dense right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.Columns, right.Rows);
        var product = new Dense(left.Rows, right.Columns);
        var (blockRows, blockColumns) = (left.Rows - left.Rows % Block, right.Columns - right.Columns % Vector<double>.Count);
        for (var row = 0; row < blockRows; row += Block)
        {
            for (var column = 0; column < blockColumns; column += Vector<double>.Count)
            {
                MultiplyBlock(left, right, product, row, column);
            }
        }

        for (var row = 0; row < left.Rows; row++)
        {
            for (var column = row < blockRows ? blockColumns : 0; column < right.Columns; column++)
            {
                for (var k = 0; k < right.Rows; k++)
                {
                    product[row, column] += left[row, k] * right[k, column];
                }
            }
        }

        return product;
    }

    public static double[] operator *(Dense matrix, double[] column)
    {
        var product = new double[matrix.Rows];
        for (var row = 0; row < product.Length; row++)
        {
            product[row] = TensorPrimitives.Dot(matrix.Row(row), column);
        }

        return product;
    }

    public static double[] operator *(double[] row, Dense square)
    {
        var product = new double[square.Columns];
        MatrixExponential.Multiply(row, square.Entries, product);
        return product;
    }

    public Span<double> Row(int row) => entries.AsSpan(row * columns, columns);

    public Dense Transposed() => Of(columns, rows, (row, column) => this[column, row]);

    /// <summary>This matrix plus a multiple of another.</summary>
    public Dense Plus(double weight, Dense other)
    {
        var sum = new Dense(rows, columns);
        TensorPrimitives.MultiplyAdd(other.Entries, weight, entries, sum.Entries);
        return sum;
    }

    /// <summary>exp(time A).</summary>
    public Dense Exponential(double time) =>
        new(rows, rows, MatrixExponential.Of(new Dense(rows, rows).Plus(time, this).Entries, rows));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBlock(Dense left, Dense right, Dense product, int row, int column)
    {
        var (size, stride) = (left.Columns, right.Columns);
        var four = left.Entries.AsSpan(row * size, Block * size);
        ref var top = ref MemoryMarshal.GetArrayDataReference(right.Entries);
        Vector<double> a = default, b = default, c = default, d = default;
        for (var k = 0; k < size; k++)
        {
            var line = Vector.LoadUnsafe(ref top, (nuint)(k * stride + column));
            a += four[k] * line;
            b += four[size + k] * line;
            c += four[2 * size + k] * line;
            d += four[3 * size + k] * line;
        }

        a.CopyTo(product.Entries, row * stride + column);
        b.CopyTo(product.Entries, (row + 1) * stride + column);
        c.CopyTo(product.Entries, (row + 2) * stride + column);
        d.CopyTo(product.Entries, (row + 3) * stride + column);
    }
}
