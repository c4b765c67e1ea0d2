using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RiskPipeline.Quant.Numerics;
using static System.Runtime.Intrinsics.Vector512;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>A matrix of parameters, or its transpose, times the rows of a vector on each path.</summary>
internal readonly record struct MatrixProduct(Coefficients Matrix, bool IsTransposed, PathVector X, PathVector Result)
    : IOperation
{
    // The kernels work on this many rows at once, so that each load serves several products and no sum waits for the last.
    private const int Block = 4;

    // They also work on two SIMD vectors of paths at once, if the processor has the registers for that.
    private static int Lanes => IsHardwareAccelerated ? 2 : 1;

    public void Forward() => Multiply(IsTransposed, X.Values, Result.Values, accumulates: false);

    public void Backward()
    {
        if (X.IsActive)
        {
            var adjoints = X.AdjointsToUpdate(out var areFirst);
            Multiply(!IsTransposed, Result.Adjoints, adjoints, accumulates: !areFirst);
        }

        if (Matrix.IsActiveOn(X.Tape))
        {
            var byRow = IsTransposed ? X.Values : Result.Adjoints;
            var byColumn = IsTransposed ? Result.Adjoints : X.Values;
            for (var row = 0; row < Matrix.Rows; row++)
            {
                AddDots(byRow.Slice(row * X.Tape.Width, X.Tape.Width), byColumn, Matrix.RowAdjoints(X.Tape, row));
            }
        }
    }

    // Writes or adds to each row of the sums the product of the inputs with one column of the matrix, or else with one row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(bool byColumns, ReadOnlySpan<Simd> inputs, Span<Simd> sums, bool accumulates)
    {
        var width = X.Tape.Width;
        var (rows, start, length) = (Matrix.Table.Rows, Matrix.Start, Matrix.Width);
        var outputs = byColumns ? length : rows.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Length, (byColumns ? rows.Length : length) * width);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start + length, Matrix.Table.RowLength);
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
                RowBlock(rows.AsSpan(output, Block), start, length, inputs, block, accumulates);
            }
        }

        for (; output < outputs; output++)
        {
            var results = sums.Slice(output * width, width);
            for (var term = 0; term * width < inputs.Length; term++)
            {
                var weight = Create(byColumns ? rows[term][start + output] : rows[output][start + term]);
                var terms = inputs.Slice(term * width, results.Length);
                for (var path = 0; path < results.Length; path++)
                {
                    results[path] = MultiplyAddEstimate(weight, terms[path], accumulates || term > 0 ? results[path] : default);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ColumnBlock(double[][] rows, int column, ReadOnlySpan<Simd> inputs, Span<Simd> sums, bool accumulates)
    {
        nint width = sums.Length / Block;
        for (nint path = 0; path < width; path += Lanes)
        {
            Simd a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            ref var input = ref Unsafe.Add(ref MemoryMarshal.GetReference(inputs), path);
            for (var row = 0; row < rows.Length; row++)
            {
                var first = Unsafe.Add(ref input, row * width);
                var second = Unsafe.Add(ref input, row * width + Lanes - 1);
                ref var weight = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(rows[row]), column);
                Accumulate(weight, first, second, ref a0, ref a1);
                Accumulate(Unsafe.Add(ref weight, 1), first, second, ref b0, ref b1);
                Accumulate(Unsafe.Add(ref weight, 2), first, second, ref c0, ref c1);
                Accumulate(Unsafe.Add(ref weight, 3), first, second, ref d0, ref d1);
            }

            ref var sum = ref sums[(int)path];
            Store(ref sum, a0, a1, accumulates);
            Store(ref Unsafe.Add(ref sum, width), b0, b1, accumulates);
            Store(ref Unsafe.Add(ref sum, 2 * width), c0, c1, accumulates);
            Store(ref Unsafe.Add(ref sum, 3 * width), d0, d1, accumulates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RowBlock(
        ReadOnlySpan<double[]> rows, int start, nint columns, ReadOnlySpan<Simd> inputs, Span<Simd> sums, bool accumulates)
    {
        nint width = sums.Length / Block;
        ref var rowA = ref rows[0][start];
        ref var rowB = ref rows[1][start];
        ref var rowC = ref rows[2][start];
        ref var rowD = ref rows[3][start];
        for (nint path = 0; path < width; path += Lanes)
        {
            Simd a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            ref var input = ref Unsafe.Add(ref MemoryMarshal.GetReference(inputs), path);
            for (nint column = 0; column < columns; column++)
            {
                var first = Unsafe.Add(ref input, column * width);
                var second = Unsafe.Add(ref input, column * width + Lanes - 1);
                Accumulate(Unsafe.Add(ref rowA, column), first, second, ref a0, ref a1);
                Accumulate(Unsafe.Add(ref rowB, column), first, second, ref b0, ref b1);
                Accumulate(Unsafe.Add(ref rowC, column), first, second, ref c0, ref c1);
                Accumulate(Unsafe.Add(ref rowD, column), first, second, ref d0, ref d1);
            }

            ref var sum = ref sums[(int)path];
            Store(ref sum, a0, a1, accumulates);
            Store(ref Unsafe.Add(ref sum, width), b0, b1, accumulates);
            Store(ref Unsafe.Add(ref sum, 2 * width), c0, c1, accumulates);
            Store(ref Unsafe.Add(ref sum, 3 * width), d0, d1, accumulates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double weight, Simd first, Simd second, ref Simd firstSum, ref Simd secondSum)
    {
        var weights = Create(weight);
        firstSum = MultiplyAddEstimate(weights, first, firstSum);
        if (IsHardwareAccelerated)
        {
            secondSum = MultiplyAddEstimate(weights, second, secondSum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref Simd sums, Simd first, Simd second, bool accumulates)
    {
        sums = accumulates ? sums + first : first;
        if (IsHardwareAccelerated)
        {
            Unsafe.Add(ref sums, 1) = accumulates ? Unsafe.Add(ref sums, 1) + second : second;
        }
    }

    // Adds to each of the sums the dot product, over the paths, of one row with the corresponding row of the others.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDots(ReadOnlySpan<Simd> row, ReadOnlySpan<Simd> others, Span<double> sums)
    {
        nint width = row.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(others.Length, width * sums.Length);
        var index = 0;
        for (; index + Block <= sums.Length; index += Block)
        {
            Simd a = default, b = default, c = default, d = default;
            ref var other = ref Unsafe.Add(ref MemoryMarshal.GetReference(others), index * width);
            for (var path = 0; path < row.Length; path++)
            {
                a = MultiplyAddEstimate(row[path], Unsafe.Add(ref other, path), a);
                b = MultiplyAddEstimate(row[path], Unsafe.Add(ref other, width + path), b);
                c = MultiplyAddEstimate(row[path], Unsafe.Add(ref other, 2 * width + path), c);
                d = MultiplyAddEstimate(row[path], Unsafe.Add(ref other, 3 * width + path), d);
            }

            var block = sums.Slice(index, Block);
            (Vector256.Create<double>(block) + SimdMath.Totals(a, b, c, d)).CopyTo(block);
        }

        for (; index < sums.Length; index++)
        {
            var sum = Simd.Zero;
            var other = others.Slice(index * row.Length, row.Length);
            for (var path = 0; path < row.Length; path++)
            {
                sum = MultiplyAddEstimate(row[path], other[path], sum);
            }

            sums[index] += SimdMath.Total(sum);
        }
    }
}
