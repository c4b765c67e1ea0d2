using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NarrowKernels = RiskPipeline.Quant.Autodiff.MatrixKernels<System.Numerics.Vector<double>,
    RiskPipeline.Quant.Autodiff.NarrowRegisters>;
using Simd = System.Runtime.Intrinsics.Vector512<double>;
using WideKernels = RiskPipeline.Quant.Autodiff.MatrixKernels<System.Runtime.Intrinsics.Vector512<double>,
    RiskPipeline.Quant.Autodiff.Registers512>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>A matrix of parameters, or its transpose, times the rows of a vector on each path.</summary>
internal readonly record struct MatrixProduct(Coefficients Matrix, bool IsTransposed, PathVector X, PathVector Result)
    : IOperation
{
    public void Forward() => Multiply(IsTransposed, X.Values, Result.Values, accumulates: false);

    /// <summary>Adds the product to the result's values.</summary>
    public void AddToResult() => Multiply(IsTransposed, X.Values, Result.Values, accumulates: true);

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
            if (Vector512.IsHardwareAccelerated)
            {
                WideKernels.AddMatrixAdjoints(Matrix, X.Tape, byRow, byColumn);
            }
            else
            {
                NarrowKernels.AddMatrixAdjoints(Matrix, X.Tape, Narrow(byRow), Narrow(byColumn));
            }
        }
    }

    private static Span<Vector<double>> Narrow(Span<Simd> vectors) => MemoryMarshal.Cast<Simd, Vector<double>>(vectors);

    private void Multiply(bool byColumns, Span<Simd> inputs, Span<Simd> sums, bool accumulates)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            WideKernels.Multiply(Matrix, byColumns, inputs, sums, accumulates);
        }
        else
        {
            NarrowKernels.Multiply(Matrix, byColumns, Narrow(inputs), Narrow(sums), accumulates);
        }
    }
}

/// <summary>The sum of two products that share their result, so that neither needs rows of its own.</summary>
internal readonly record struct SumOfMatrixProducts(MatrixProduct First, MatrixProduct Second) : IOperation
{
    public PathVector Result => First.Result;

    public void Forward()
    {
        First.Forward();
        Second.AddToResult();
    }

    public void Backward()
    {
        First.Backward();
        Second.Backward();
    }
}
