using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>Functions of path vectors. Import them statically, so that model code reads as its formulas.</summary>
internal static class PathMath
{
    public static PathVector Exp(PathVector x) => x.Map(default(Exponential));

    public static PathVector Log(PathVector x) => x.Map(default(Logarithm));

    /// <summary>1 / x, which is 0 where x is too near 0 to divide by.</summary>
    public static PathVector Reciprocal(PathVector x) => x.Map(default(Inverse));

    public static PathVector Sqrt(PathVector x) => x.Map(default(SquareRoot));

    /// <summary>max(x, 0).</summary>
    public static PathVector Positive(PathVector x) => x.IsZero ? x : x.Map(default(PositivePart));

    public static PathVector Abs(PathVector x) => 2 * Positive(x) - x;

    public static PathVector NormalCdf(PathVector x) => x.Map(default(NormalDistribution));

    /// <summary>0 well below a centre and 1 well above it, and smooth across a width. A negative width reverses that.</summary>
    public static PathVector Step(PathVector x, double centre, double width) => x.Map(new SmoothStep(centre, width));

    /// <summary>x times a multiple that is 1 if it is null.</summary>
    public static PathVector Times(this PathVector x, PathVector? multiple) => multiple is { } factor ? x * factor : x;

    /// <summary>The product of two multiples, each of which is 1 if it is null.</summary>
    public static PathVector? Times(this PathVector? first, PathVector? second) => first?.Times(second) ?? second;

    /// <summary>sum + x × multiple, where the multiple is 1 if it is null. Vectors of one size take a single pass.</summary>
    public static PathVector AddProduct(this PathVector sum, PathVector x, PathVector? multiple) =>
        multiple is { IsZero: false } y && y.Rows == x.Rows && y.Rows == sum.Rows
            ? x.Tape.Run(new AddedProduct(sum, x, y, x.Tape.Allocate(x.Rows, sum.IsActive || x.IsActive || y.IsActive)))
            : sum + x.Times(multiple);

    /// <summary>An amount that belongs to no trade, so that an allocation to trades does not follow it.</summary>
    public static PathVector Unallocated(this PathVector x) => x.Tape.Differentiated == ParameterRoles.Trades ? x.Detached : x;

    /// <summary>The sum of the rows on each path.</summary>
    public static PathVector Sum(PathVector x) => x.Rows <= 1 ? x : x.Tape.Run(new SumRows(x, x.Tape.Allocate(1, x.IsActive)));

    /// <summary>The sum over the rows of x × y on each path.</summary>
    public static PathVector Dot(PathVector x, PathVector y) =>
        x.IsZero || y.IsZero ? PathVector.Zero : x.Tape.Run(new DotRows(x, y, x.Tape.Allocate(1, x.IsActive || y.IsActive)));

    /// <summary>Weights scaled so that their rows add up to 1 on each path, or 0 if they all are.</summary>
    public static PathVector Normalise(PathVector weights) => weights * Reciprocal(Sum(weights));

    /// <summary>The mean of each row over the paths.</summary>
    public static PathVector Mean(PathVector x) => x.Tape.Run(new MeanOverPaths(x, x.Tape.Allocate(x.Rows, x.IsActive)));

    /// <summary>The variance of each row over the paths.</summary>
    public static PathVector Variance(PathVector x)
    {
        var centred = x - Mean(x);
        return Mean(centred * centred);
    }

    /// <summary>Σᵢ multipleᵢ × max(weightᵢ × offset + sign × termᵢ, 0) over the rows i of the terms.</summary>
    public static PathVector SumOfPositives(
        PathVector multiples, PathVector weights, PathVector offset, double sign, PathVector terms)
    {
        var result = weights.Tape.Allocate(1, multiples.IsActive || weights.IsActive || offset.IsActive || terms.IsActive);
        return weights.Tape.Run(new SumOfPositiveParts(multiples, weights, offset, sign, terms, result));
    }

    /// <summary>exp(x) up to a factor on each path that makes the largest row 1. It is for weights that are normalised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PathVector RelativeExp(PathVector x)
    {
        var largest = x.Tape.Allocate(1);
        var maxima = largest.Values;
        x.RowValues(0).CopyTo(maxima);
        for (var row = 1; row < x.Rows; row++)
        {
            var values = x.RowValues(row);
            for (var i = 0; i < maxima.Length; i++)
            {
                maxima[i] = Vector512.MaxNative(maxima[i], values[i]);
            }
        }

        return Exp(x - largest);
    }

    public static PathVector Row(PathVector x, int row) =>
        x.Rows == 1 ? x : x.Tape.Run(new SingleRow(x, row, x.Tape.ViewOfRow(x, row)));

    /// <summary>All rows of one vector, followed by those of the next.</summary>
    public static PathVector Stack(params ReadOnlySpan<PathVector> vectors)
    {
        var rows = new List<RowSource>(vectors.Length);
        foreach (var vector in vectors)
        {
            for (var row = 0; row < vector.Rows; row++)
            {
                rows.Add(new(vector, row));
            }
        }

        return vectors is [var only] ? only : Gather([.. rows]);
    }

    /// <summary>A single row whose paths have moved round by a number of SIMD vectors.</summary>
    public static PathVector Rotate(PathVector x, int rotation) => x.IsZero || rotation == 0 ? x : Gather([new(x, 0, rotation)]);

    public static PathVector Gather(RowSource[] rows)
    {
        if (rows is [{ Rotation: 0 } only])
        {
            return Row(only.Vector, only.Row);
        }

        var tape = rows[0].Vector.Tape;
        return tape.Run(new GatherRows(rows, tape.Allocate(rows.Length, Array.Exists(rows, row => row.Vector.IsActive))));
    }
}
