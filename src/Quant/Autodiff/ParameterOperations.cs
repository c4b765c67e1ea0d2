using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RiskPipeline.Quant.Numerics;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>Gives every path the same parameters, one in each row.</summary>
internal readonly record struct ReadParameters(Coefficients Parameters, PathVector Result) : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        var next = 0;
        for (var row = 0; row < Parameters.Rows; row++)
        {
            foreach (var parameter in Parameters.Row(row))
            {
                SimdRows.Fill(Result.RowValues(next++), Vector512.Create(parameter));
            }
        }
    }

    public void Backward()
    {
        var next = 0;
        for (var row = 0; row < Parameters.Rows; row++)
        {
            foreach (ref var adjoint in Parameters.RowAdjoints(Result.Tape, row))
            {
                adjoint += SimdRows.Sum(Result.RowAdjoints(next++));
            }
        }
    }
}

/// <summary>slope × x + intercept, where each row of the parameters holds a slope and an intercept.</summary>
internal readonly record struct AffineByRow(Coefficients Parameters, PathVector X, PathVector Result) : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        for (var row = 0; row < Result.Rows; row++)
        {
            var parameters = Parameters.Row(ParameterRow(row));
            var slope = Vector512.Create(parameters[0]);
            var intercept = Vector512.Create(parameters[1]);
            var results = Result.RowValues(row);
            var x = X.RowValues(row)[..results.Length];
            for (var i = 0; i < results.Length; i++)
            {
                results[i] = Vector512.MultiplyAddEstimate(slope, x[i], intercept);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward()
    {
        var areParametersActive = Parameters.IsActiveOn(X.Tape);
        for (var row = 0; row < Result.Rows; row++)
        {
            var slope = Vector512.Create(Parameters.Row(ParameterRow(row))[0]);
            var onResults = Result.RowAdjoints(row);
            var x = X.RowValues(row)[..onResults.Length];
            var onX = X.IsActive ? X.RowAdjoints(row) : [];
            var onSlope = Simd.Zero;
            var onIntercept = Simd.Zero;
            for (var i = 0; i < onResults.Length; i++)
            {
                onSlope += onResults[i] * x[i];
                onIntercept += onResults[i];
                if (i < onX.Length)
                {
                    onX[i] += onResults[i] * slope;
                }
            }

            if (areParametersActive)
            {
                var adjoints = Parameters.RowAdjoints(X.Tape, ParameterRow(row));
                adjoints[0] += SimdMath.Total(onSlope);
                adjoints[1] += SimdMath.Total(onIntercept);
            }
        }
    }

    private int ParameterRow(int row) => Parameters.Rows == 1 ? 0 : row;
}
