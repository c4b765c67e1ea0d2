using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>Applies a function to each element.</summary>
internal readonly record struct Unary<TFunction>(TFunction Function, PathVector X, PathVector Result) : IOperation
    where TFunction : struct, IUnaryFunction
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        var function = Function;
        var results = Result.Values;
        var x = X.Values[..results.Length];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = function.Value(x[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward()
    {
        var function = Function;
        var adjoints = X.AdjointsToUpdate(out var areFirst);
        var x = X.Values[..adjoints.Length];
        var results = Result.Values[..adjoints.Length];
        var onResults = Result.Adjoints[..adjoints.Length];
        for (var i = 0; i < adjoints.Length; i++)
        {
            var sum = areFirst ? Simd.Zero : adjoints[i];
            adjoints[i] = Vector512.MultiplyAddEstimate(onResults[i], function.Derivative(x[i], results[i]), sum);
        }
    }
}

/// <summary>Applies a function to each pair of elements.</summary>
internal readonly record struct Binary<TFunction>(PathVector X, PathVector Y, PathVector Result) : IOperation
    where TFunction : struct, IBinaryFunction
{
    public static PathVector Of(PathVector x, PathVector y) =>
        x.Tape.Run(new Binary<TFunction>(x, y, x.Tape.Allocate(Math.Max(x.Rows, y.Rows), x.IsActive || y.IsActive)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        var xs = X.Values;
        var ys = Y.Values;
        var all = Result.Values;
        var length = Math.Min(xs.Length, ys.Length);
        for (var start = 0; start < all.Length; start += length)
        {
            var results = all.Slice(start, length);
            var x = Part(xs, start, results.Length);
            var y = Part(ys, start, results.Length);
            for (var i = 0; i < results.Length; i++)
            {
                results[i] = TFunction.Value(x[i], y[i]);
            }
        }
    }

    public void Backward()
    {
        // A term of a sum takes over the result's adjoints if it has none yet, once the other operand has had its part.
        var movesToX = TFunction.IsXATerm && X.Id != Y.Id && X.CanTakeAdjointsOf(Result);
        var movesToY = TFunction.IsYATerm && !movesToX && X.Id != Y.Id && Y.CanTakeAdjointsOf(Result);
        if (X.IsActive && !movesToX)
        {
            AddAdjoints<InX>(X);
        }

        if (Y.IsActive && !movesToY)
        {
            AddAdjoints<InY>(Y);
        }

        if (movesToX || movesToY)
        {
            Result.Tape.Adjoints.Move(Result.Id, movesToX ? X.Id : Y.Id);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAdjoints<TPartial>(PathVector operand)
        where TPartial : struct, IPartialDerivative
    {
        var xs = X.Values;
        var ys = Y.Values;
        var values = Result.Values;
        var all = Result.Adjoints;
        var onOperand = operand.AdjointsToUpdate(out var areFirst);
        var length = Math.Min(xs.Length, ys.Length);
        for (var start = 0; start < all.Length; start += length)
        {
            var onResults = all.Slice(start, length);
            var x = Part(xs, start, onResults.Length);
            var y = Part(ys, start, onResults.Length);
            var results = values.Slice(start, onResults.Length);
            var adjoints = Part(onOperand, start, onResults.Length);
            if (areFirst && (start == 0 || onOperand.Length > length))
            {
                for (var i = 0; i < onResults.Length; i++)
                {
                    adjoints[i] = onResults[i] * TPartial.At(x[i], y[i], results[i]);
                }
            }
            else
            {
                for (var i = 0; i < onResults.Length; i++)
                {
                    adjoints[i] = Vector512.MultiplyAddEstimate(onResults[i], TPartial.At(x[i], y[i], results[i]), adjoints[i]);
                }
            }
        }
    }

    // An operand that is no longer than the part is the same for every part.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Simd> Part(Span<Simd> operand, int start, int length) =>
        operand.Slice(operand.Length == length ? 0 : start, length);

    private interface IPartialDerivative
    {
        static abstract Simd At(Simd x, Simd y, Simd value);
    }

    private readonly struct InX : IPartialDerivative
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Simd At(Simd x, Simd y, Simd value) => TFunction.ByX(x, y);
    }

    private readonly struct InY : IPartialDerivative
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Simd At(Simd x, Simd y, Simd value) => TFunction.ByY(x, y, value);
    }
}

/// <summary>Σᵢ multipleᵢ × max(weightᵢ × offset + sign × termᵢ, 0) over the rows i, without the rows in between.</summary>
internal readonly record struct SumOfPositiveParts(
    PathVector Multiples, PathVector Weights, PathVector Offset, double Sign, PathVector Terms, PathVector Result) : IOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward()
    {
        var sign = Vector512.Create(Sign);
        var sums = Result.Values;
        var offsets = Offset.Values[..sums.Length];
        SimdRows.Fill(sums, Simd.Zero);
        for (var row = 0; row < Terms.Rows; row++)
        {
            var multiples = Multiples.RowValues(row)[..sums.Length];
            var weights = Weights.RowValues(row)[..sums.Length];
            var terms = Terms.RowValues(row)[..sums.Length];
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += multiples[i] * Vector512.MaxNative(Simd.Zero, weights[i] * offsets[i] + sign * terms[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward()
    {
        var sign = Vector512.Create(Sign);
        var onSums = Result.Adjoints;
        var offsets = Offset.Values[..onSums.Length];
        var onOffsets = Offset.IsActive ? Offset.Adjoints : [];
        for (var row = 0; row < Terms.Rows; row++)
        {
            var multiples = Multiples.RowValues(row)[..onSums.Length];
            var weights = Weights.RowValues(row)[..onSums.Length];
            var terms = Terms.RowValues(row)[..onSums.Length];
            var onMultiples = Multiples.IsActive ? Multiples.RowAdjoints(row) : [];
            var onWeights = Weights.IsActive ? Weights.RowAdjoints(row) : [];
            var onTerms = Terms.IsActive ? Terms.RowAdjoints(row) : [];
            for (var i = 0; i < onSums.Length; i++)
            {
                var part = weights[i] * offsets[i] + sign * terms[i];
                var onProduct = onSums[i] & Vector512.GreaterThan(part, Simd.Zero);
                var adjoint = onProduct * multiples[i];
                AddIfActive(onMultiples, i, onProduct * part);
                AddIfActive(onOffsets, i, adjoint * weights[i]);
                AddIfActive(onWeights, i, adjoint * offsets[i]);
                AddIfActive(onTerms, i, adjoint * sign);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddIfActive(Span<Simd> adjoints, int index, Simd adjoint)
    {
        if (index < adjoints.Length)
        {
            adjoints[index] += adjoint;
        }
    }
}
