using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>
/// The loops of a <see cref="MatrixProduct"/>. Each keeps four by two sums in registers, so that a load serves several products
/// and no sum waits for the last. A row of paths is an even number of registers.
/// </summary>
internal static class MatrixKernels<T, TMath>
    where T : struct
    where TMath : struct, IRegisters<T>
{
    private const int Block = 4;

    /// <summary>
    /// Writes or adds to each row of the sums the product of the inputs with one column of the matrix, or else with one row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Coefficients matrix, bool byColumns, ReadOnlySpan<T> inputs, Span<T> sums, bool accumulates)
    {
        var (table, start, columns) = matrix;
        var rows = table.Rows;
        var outputs = byColumns ? columns : rows.Length;
        var terms = byColumns ? rows.Length : columns;
        var width = inputs.Length / terms;
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Length, terms * width);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sums.Length, outputs * width);
        ArgumentOutOfRangeException.ThrowIfNotEqual(width % 2, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + columns, table.RowLength);
        var output = 0;
        for (; output + Block <= outputs; output += Block)
        {
            var block = sums.Slice(output * width, Block * width);
            if (byColumns)
            {
                ColumnBlock(rows, start + output, inputs, block, accumulates);
            }
            else
            {
                RowBlock(rows.AsSpan(output, Block), start, columns, inputs, block, accumulates);
            }
        }

        for (; output < outputs; output++)
        {
            var results = sums.Slice(output * width, width);
            for (var term = 0; term < terms; term++)
            {
                var weight = TMath.Broadcast(byColumns ? rows[term][start + output] : rows[output][start + term]);
                var row = inputs.Slice(term * width, results.Length);
                var isFirst = !accumulates && term == 0;
                for (var path = 0; path < results.Length; path++)
                {
                    results[path] = TMath.MultiplyAdd(weight, row[path], isFirst ? default : results[path]);
                }
            }
        }
    }

    /// <summary>Adds to the adjoint of entry (i, k) the dot product, over the paths, of byRow[i] and byColumn[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMatrixAdjoints(Coefficients matrix, Tape tape, ReadOnlySpan<T> byRow, ReadOnlySpan<T> byColumn)
    {
        var width = byRow.Length / matrix.Rows;
        ArgumentOutOfRangeException.ThrowIfNotEqual(byColumn.Length, matrix.Width * width);
        for (var row = 0; row < matrix.Rows; row += 2)
        {
            var isPair = row + 1 < matrix.Rows;
            var first = byRow.Slice(row * width, width);
            var second = isPair ? byRow.Slice((row + 1) * width, width) : [];
            var firstSums = matrix.RowAdjoints(tape, row);
            var secondSums = isPair ? matrix.RowAdjoints(tape, row + 1) : [];
            var column = 0;
            for (; isPair && column + Block <= matrix.Width; column += Block)
            {
                var block = byColumn.Slice(column * width, Block * width);
                DotBlock(first, second, block, firstSums.Slice(column, Block), secondSums.Slice(column, Block));
            }

            for (; column < matrix.Width; column++)
            {
                var other = byColumn.Slice(column * width, width);
                firstSums[column] += Dot(first, other);
                if (isPair)
                {
                    secondSums[column] += Dot(second, other);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ColumnBlock(double[][] rows, nint column, ReadOnlySpan<T> inputs, Span<T> sums, bool accumulates)
    {
        nint width = sums.Length / Block;
        for (nint path = 0; path < width; path += 2)
        {
            T a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            var index = path;
            foreach (var row in rows)
            {
                var first = At(inputs, index);
                var second = At(inputs, index + 1);
                ref var weight = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(row), column);
                Accumulate(TMath.Broadcast(weight), first, second, ref a0, ref a1);
                Accumulate(TMath.Broadcast(Unsafe.Add(ref weight, 1)), first, second, ref b0, ref b1);
                Accumulate(TMath.Broadcast(Unsafe.Add(ref weight, 2)), first, second, ref c0, ref c1);
                Accumulate(TMath.Broadcast(Unsafe.Add(ref weight, 3)), first, second, ref d0, ref d1);
                index += width;
            }

            Store(ref At(sums, path), a0, a1, accumulates);
            Store(ref At(sums, path + width), b0, b1, accumulates);
            Store(ref At(sums, path + 2 * width), c0, c1, accumulates);
            Store(ref At(sums, path + 3 * width), d0, d1, accumulates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RowBlock(
        ReadOnlySpan<double[]> rows, int start, nint columns, ReadOnlySpan<T> inputs, Span<T> sums, bool accumulates)
    {
        nint width = sums.Length / Block;
        ref var rowA = ref rows[0][start];
        ref var rowB = ref rows[1][start];
        ref var rowC = ref rows[2][start];
        ref var rowD = ref rows[3][start];
        for (nint path = 0; path < width; path += 2)
        {
            T a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            for (nint column = 0, index = path; column < columns; column++, index += width)
            {
                var first = At(inputs, index);
                var second = At(inputs, index + 1);
                Accumulate(TMath.Broadcast(Unsafe.Add(ref rowA, column)), first, second, ref a0, ref a1);
                Accumulate(TMath.Broadcast(Unsafe.Add(ref rowB, column)), first, second, ref b0, ref b1);
                Accumulate(TMath.Broadcast(Unsafe.Add(ref rowC, column)), first, second, ref c0, ref c1);
                Accumulate(TMath.Broadcast(Unsafe.Add(ref rowD, column)), first, second, ref d0, ref d1);
            }

            Store(ref At(sums, path), a0, a1, accumulates);
            Store(ref At(sums, path + width), b0, b1, accumulates);
            Store(ref At(sums, path + 2 * width), c0, c1, accumulates);
            Store(ref At(sums, path + 3 * width), d0, d1, accumulates);
        }
    }

    // Adds the dot products of two rows with each of four others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DotBlock(
        ReadOnlySpan<T> firstRow, ReadOnlySpan<T> secondRow, ReadOnlySpan<T> others, Span<double> sums0, Span<double> sums1)
    {
        nint width = firstRow.Length;
        T a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
        ref var rowA = ref At(others, 0);
        ref var rowB = ref At(others, width);
        ref var rowC = ref At(others, 2 * width);
        ref var rowD = ref At(others, 3 * width);
        var size = width * Unsafe.SizeOf<T>();
        for (nint offset = 0; offset < size; offset += Unsafe.SizeOf<T>())
        {
            var first = Unsafe.AddByteOffset(ref At(firstRow, 0), offset);
            var second = Unsafe.AddByteOffset(ref At(secondRow, 0), offset);
            Accumulate(Unsafe.AddByteOffset(ref rowA, offset), first, second, ref a0, ref a1);
            Accumulate(Unsafe.AddByteOffset(ref rowB, offset), first, second, ref b0, ref b1);
            Accumulate(Unsafe.AddByteOffset(ref rowC, offset), first, second, ref c0, ref c1);
            Accumulate(Unsafe.AddByteOffset(ref rowD, offset), first, second, ref d0, ref d1);
        }

        AddTotals(sums0, a0, b0, c0, d0);
        AddTotals(sums1, a1, b1, c1, d1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
    {
        T even = default, odd = default;
        for (var path = 0; path < left.Length; path += 2)
        {
            even = TMath.MultiplyAdd(left[path], right[path], even);
            odd = TMath.MultiplyAdd(left[path + 1], right[path + 1], odd);
        }

        return TMath.Total(TMath.Add(even, odd));
    }

    // The public methods have checked the lengths, so this checks no index.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At(ReadOnlySpan<T> registers, nint index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetReference(registers), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(T weight, T first, T second, ref T firstSum, ref T secondSum)
    {
        firstSum = TMath.MultiplyAdd(weight, first, firstSum);
        secondSum = TMath.MultiplyAdd(weight, second, secondSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref T sums, T first, T second, bool accumulates)
    {
        if (accumulates)
        {
            first = TMath.Add(first, sums);
            second = TMath.Add(second, Unsafe.Add(ref sums, 1));
        }

        sums = first;
        Unsafe.Add(ref sums, 1) = second;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTotals(Span<double> sums, T a, T b, T c, T d)
    {
        sums[3] += TMath.Total(d);
        sums[2] += TMath.Total(c);
        sums[1] += TMath.Total(b);
        sums[0] += TMath.Total(a);
    }
}
