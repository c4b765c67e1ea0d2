using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RiskPipeline.Quant.Numerics;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>A function of one number, with its derivative.</summary>
internal interface IUnaryFunction
{
    Simd Value(Simd x);

    Simd Derivative(Simd x, Simd value);
}

/// <summary>A function of two numbers, with its partial derivatives.</summary>
internal interface IBinaryFunction
{
    /// <summary>Whether the derivative in x is 1.</summary>
    static virtual bool IsXATerm => false;

    /// <summary>Whether the derivative in y is 1.</summary>
    static virtual bool IsYATerm => false;

    static abstract Simd Value(Simd x, Simd y);

    static abstract Simd ByX(Simd x, Simd y);

    static abstract Simd ByY(Simd x, Simd y, Simd value);
}

internal readonly record struct Affine(double Slope, double Intercept) : IUnaryFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Value(Simd x) => x * Slope + Vector512.Create(Intercept);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Derivative(Simd x, Simd value) => Vector512.Create(Slope);
}

/// <summary>exp(x), whose argument is kept from underflow, where the runtime's version leaves the vector unit.</summary>
internal readonly struct Exponential : IUnaryFunction
{
    private const double MinArgument = -600;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Value(Simd x) => SimdMath.Exp(Vector512.MaxNative(Vector512.Create(MinArgument), x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Derivative(Simd x, Simd value) => value;
}

/// <summary>ln(x), which stays finite at 0.</summary>
internal readonly struct Logarithm : IUnaryFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Value(Simd x) => Vector512.Log(Vector512.MaxNative(Vector512.Create(Division.MinDivisor), x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Derivative(Simd x, Simd value) => Division.Value(Simd.One, x);
}

/// <summary>The square root of max(x, 0).</summary>
internal readonly struct SquareRoot : IUnaryFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Value(Simd x) => Vector512.Sqrt(Vector512.MaxNative(Simd.Zero, x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Derivative(Simd x, Simd value) => Division.Value(Vector512.Create(0.5), value);
}

/// <summary>1 / x for an x that is not negative.</summary>
internal readonly struct Inverse : IUnaryFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Value(Simd x) => Division.Value(Simd.One, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Derivative(Simd x, Simd value) => -value * value;
}

/// <summary>max(x, 0).</summary>
internal readonly struct PositivePart : IUnaryFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Value(Simd x) => Vector512.MaxNative(Simd.Zero, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Derivative(Simd x, Simd value) => Vector512.GreaterThan(x, Simd.Zero) & Simd.One;
}

/// <summary>A step from 0 to 1 at a centre, as a cubic across a width. A negative width makes it a step down.</summary>
internal readonly struct SmoothStep(double centre, double width) : IUnaryFunction
{
    private readonly Affine _fraction = new(1 / width, 0.5 - centre / width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Value(Simd x)
    {
        var t = Vector512.ClampNative(_fraction.Value(x), Simd.Zero, Simd.One);
        return t * t * (Vector512.Create(3.0) - t - t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd Derivative(Simd x, Simd value)
    {
        var t = Vector512.ClampNative(_fraction.Value(x), Simd.Zero, Simd.One);
        return t * (Simd.One - t) * (6 * _fraction.Slope);
    }
}

/// <summary>N(x). It works on one register at a time, since it needs too many for more.</summary>
internal readonly struct NormalDistribution : IUnaryFunction
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Simd Value(Simd x)
    {
        foreach (ref var register in Registers(ref x))
        {
            register = NormalTail.Cdf(register);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Simd Derivative(Simd x, Simd value)
    {
        foreach (ref var register in Registers(ref x))
        {
            register = NormalTail.Density(register);
        }

        return x;
    }

    private static Span<Vector<double>> Registers(ref Simd x) => MemoryMarshal.Cast<Simd, Vector<double>>(new Span<Simd>(ref x));
}

internal readonly struct Addition : IBinaryFunction
{
    public static bool IsXATerm => true;

    public static bool IsYATerm => true;

    public static Simd Value(Simd x, Simd y) => x + y;

    public static Simd ByX(Simd x, Simd y) => Simd.One;

    public static Simd ByY(Simd x, Simd y, Simd value) => Simd.One;
}

internal readonly struct Subtraction : IBinaryFunction
{
    public static bool IsXATerm => true;

    public static Simd Value(Simd x, Simd y) => x - y;

    public static Simd ByX(Simd x, Simd y) => Simd.One;

    public static Simd ByY(Simd x, Simd y, Simd value) => -Simd.One;
}

internal readonly struct Multiplication : IBinaryFunction
{
    public static Simd Value(Simd x, Simd y) => x * y;

    public static Simd ByX(Simd x, Simd y) => y;

    public static Simd ByY(Simd x, Simd y, Simd value) => x;
}

internal readonly struct Division : IBinaryFunction
{
    /// <summary>Below this a divisor counts as 0. Its square is still far from underflow.</summary>
    public const double MinDivisor = 1e-140;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd Value(Simd x, Simd y) => Vector512.AndNot(x / y, Vector512.LessThan(y, Vector512.Create(MinDivisor)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd ByX(Simd x, Simd y) => Value(Simd.One, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd ByY(Simd x, Simd y, Simd value) => Value(-value, y);
}
