using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>Sums the rows of X on each path.</summary>
internal readonly record struct SumRows(PathVector X, PathVector Result) : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        var sums = Result.Values;
        var x = X.Values;
        x[..sums.Length].CopyTo(sums);
        for (var start = sums.Length; start < x.Length; start += sums.Length)
        {
            var terms = x.Slice(start, sums.Length);
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += terms[i];
            }
        }
    }

    public void Backward()
    {
        for (var row = 0; row < X.Rows; row++)
        {
            SimdRows.Add(Result.Adjoints, X.RowAdjoints(row));
        }
    }
}

/// <summary>Sums the products of the rows of X and Y on each path.</summary>
internal readonly record struct DotRows(PathVector X, PathVector Y, PathVector Result) : IOperation
{
    private int Rows => Math.Max(X.Rows, Y.Rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        var sums = Result.Values;
        var x = X.Values;
        var y = Y.Values;
        var rows = Rows;
        var xStride = X.Rows == 1 ? 0 : sums.Length;
        var yStride = Y.Rows == 1 ? 0 : sums.Length;
        for (var i = 0; i < sums.Length; i++)
        {
            var sum = Vector512<double>.Zero;
            for (var row = 0; row < rows; row++)
            {
                sum = Vector512.MultiplyAddEstimate(x[row * xStride + i], y[row * yStride + i], sum);
            }

            sums[i] = sum;
        }
    }

    public void Backward()
    {
        for (var row = 0; row < Rows; row++)
        {
            if (X.IsActive)
            {
                SimdRows.AddProducts(Result.Adjoints, Y.RowValues(row), X.RowAdjoints(row));
            }

            if (Y.IsActive)
            {
                SimdRows.AddProducts(Result.Adjoints, X.RowValues(row), Y.RowAdjoints(row));
            }
        }
    }
}

/// <summary>Sum + X × Y, for vectors of one size.</summary>
internal readonly record struct AddedProduct(PathVector Sum, PathVector X, PathVector Y, PathVector Result) : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        var results = Result.Values;
        var sums = Sum.Values[..results.Length];
        var x = X.Values[..results.Length];
        var y = Y.Values[..results.Length];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = Vector512.MultiplyAddEstimate(x[i], y[i], sums[i]);
        }
    }

    public void Backward()
    {
        new Binary<Multiplication>(X, Y, Result).Backward();
        new Binary<Addition>(Sum, Y.Detached, Result).Backward();
    }
}

/// <summary>Gives every path the mean of its row.</summary>
internal readonly record struct MeanOverPaths(PathVector X, PathVector Result) : IOperation
{
    public void Forward()
    {
        for (var row = 0; row < X.Rows; row++)
        {
            SimdRows.Fill(Result.RowValues(row), Vector512.Create(SimdRows.Sum(X.RowValues(row)) / X.Tape.Paths));
        }
    }

    public void Backward()
    {
        for (var row = 0; row < X.Rows; row++)
        {
            var mean = Vector512.Create(SimdRows.Sum(Result.RowAdjoints(row)) / X.Tape.Paths);
            foreach (ref var adjoint in X.RowAdjoints(row))
            {
                adjoint += mean;
            }
        }
    }
}

/// <summary>One row of X, whose values the result shares.</summary>
internal readonly record struct SingleRow(PathVector X, int Row, PathVector Result) : IOperation
{
    public void Forward()
    {
    }

    public void Backward() => SimdRows.Add(Result.Adjoints, X.RowAdjoints(Row));
}

/// <summary>One row of a vector, with its paths moved round by a number of SIMD vectors.</summary>
internal readonly record struct RowSource(PathVector Vector, int Row, int Rotation = 0);

/// <summary>Makes a vector from rows of others.</summary>
internal readonly record struct GatherRows(RowSource[] Sources, PathVector Result) : IOperation
{
    public void Forward()
    {
        for (var index = 0; index < Sources.Length; index++)
        {
            var (vector, row, rotation) = Sources[index];
            var values = vector.RowValues(row);
            values[rotation..].CopyTo(Result.RowValues(index));
            values[..rotation].CopyTo(Result.RowValues(index)[^rotation..]);
        }
    }

    public void Backward()
    {
        for (var index = 0; index < Sources.Length; index++)
        {
            var (vector, row, rotation) = Sources[index];
            if (vector.IsActive)
            {
                var adjoints = Result.RowAdjoints(index);
                SimdRows.Add(adjoints[..^rotation], vector.RowAdjoints(row)[rotation..]);
                SimdRows.Add(adjoints[^rotation..], vector.RowAdjoints(row));
            }
        }
    }
}
