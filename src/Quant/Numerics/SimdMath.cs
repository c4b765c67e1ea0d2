using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Numerics;

/// <summary>Views of arrays as SIMD vectors, and elementary functions on those vectors.</summary>
internal static class SimdMath
{
    private const double Log2OfE = 1.4426950408889634;
    private const double MaxExpArgument = 708;

    // ln 2 is split into a high and a low part, so that a whole multiple of the high part is exact (Cody and Waite, 1980).
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    /// <summary>Views an array of numbers as vectors, without copying.</summary>
    public static Span<Vector<double>> AsVectors(double[] numbers) =>
        MemoryMarshal.Cast<double, Vector<double>>(numbers.AsSpan());

    /// <summary>Views an array of vectors as numbers, without copying.</summary>
    public static Span<double> AsScalars(Vector<double>[] vectors) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan());

    /// <summary>
    /// A view of a buffer, one vector shorter, in which no vector straddles two cache lines. It is for scratch space only: once
    /// the garbage collector has moved the array, the next call starts at another offset.
    /// </summary>
    public static Span<Vector<double>> Aligned(Vector<double>[] buffer)
    {
        var address = (nuint)Unsafe.ByteOffset(ref Unsafe.NullRef<Vector<double>>(), ref buffer[0]);
        var skipped = (int)((0 - address) / sizeof(double) % (nuint)Vector<double>.Count);
        return MemoryMarshal.Cast<double, Vector<double>>(AsScalars(buffer)[skipped..])[..(buffer.Length - 1)];
    }

    /// <summary>The sum of a vector's elements. Without 512-bit registers, the runtime's version is a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Vector512<double> x) => Vector256.Sum(x.GetLower() + x.GetUpper());

    /// <summary>The dot product of two rows that are too short for a library call to pay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        if (left.Length == Vector512<double>.Count)
        {
            return Total(Vector512.Create(left) * Vector512.Create(right));
        }

        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Writes exp(multiple × x) for each of a few numbers x. The results may take their place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExpOfMultiple(double multiple, ReadOnlySpan<double> numbers, Span<double> results)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(numbers);
        var resultVectors = MemoryMarshal.Cast<double, Vector<double>>(results);
        for (var i = 0; i < vectors.Length; i++)
        {
            resultVectors[i] = Exp(multiple * vectors[i]);
        }

        for (var i = vectors.Length * Vector<double>.Count; i < numbers.Length; i++)
        {
            results[i] = Math.Exp(multiple * numbers[i]);
        }
    }

    /// <summary>exp(x) on eight numbers, as two halves without a call where the processor's registers hold four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x) =>
        Vector512.IsHardwareAccelerated || Vector<double>.Count != Vector256<double>.Count
            ? Vector512.Exp(x)
            : Vector512.Create(Exp(x.GetLower().AsVector()).AsVector256(), Exp(x.GetUpper().AsVector()).AsVector256());

    /// <summary>
    /// exp(x) with a relative error of 5e-16, and 0 or infinity beyond ±708. Unlike the runtime's version it has no call and no
    /// branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // exp(x) = 2^n exp(r), where n = round(x / ln 2). Adding the shift rounds to a whole number, and leaves n plus the
        // exponent's bias in the lowest bits.
        const int MantissaBits = 52, ExponentBias = 1023;
        var shift = new Vector<double>(1.5 * (1L << MantissaBits) + ExponentBias);
        var shifted = AddProduct(shift, x, Log2OfE);
        var n = shifted - shift;
        var r = AddProduct(AddProduct(x, n, -Ln2High), n, -Ln2Low);

        // The Taylor series of exp(r) − 1 runs to r^12, with its even and odd powers summed apart.
        var square = r * r;
        var even = Horner(Horner(Horner(new(1.0 / 479001600), square, 1.0 / 3628800), square, 1.0 / 40320), square, 1.0 / 720);
        var odd = Horner(Horner(Horner(new(1.0 / 39916800), square, 1.0 / 362880), square, 1.0 / 5040), square, 1.0 / 120);
        even = Horner(Horner(even, square, 1.0 / 24), square, 0.5);
        odd = Horner(odd, square, 1.0 / 6);
        var series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(odd, r, even), square, r);

        var result = (Vector<double>.One + series) * Vector.AsVectorDouble(Vector.AsVectorInt64(shifted) << MantissaBits);
        result = Vector.ConditionalSelect(Vector.LessThan(x, new(-MaxExpArgument)), Vector<double>.Zero, result);
        return Vector.ConditionalSelect(Vector.GreaterThan(x, new(MaxExpArgument)), new(double.PositiveInfinity), result);
    }

    /// <summary>
    /// exp(x) with a relative error of 2e-7, for x within ±80. The runtime's version goes through double precision.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x)
    {
        const int MantissaBits = 23, ExponentBias = 127;
        const float SingleLog2OfE = 1.44269504f, SingleLn2High = 0.693359375f, SingleLn2Excess = 2.12194440e-4f;

        // exp(x) = 2^n exp(r), as in double precision, with the Taylor series to r^7.
        var n = Vector.Round(x * SingleLog2OfE);
        var r = x - n * SingleLn2High + n * SingleLn2Excess;
        var square = r * r;
        var high = new Vector<float>(1f / 24) + r * (1f / 120) + square * (new Vector<float>(1f / 720) + r * (1f / 5040));
        var series = Vector<float>.One + (r + square * (new Vector<float>(0.5f) + r * (1f / 6) + square * high));
        return series * Vector.AsVectorSingle((Vector.ConvertToInt32Native(n) + new Vector<int>(ExponentBias)) << MantissaBits);
    }

    /// <summary>Returns sum + weight × factor, fused where the processor allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> AddProduct(Vector<double> sum, Vector<double> weight, double factor) =>
        Vector.MultiplyAddEstimate(weight, new(factor), sum);

    /// <summary>One step of Horner's rule, higher × x + coefficient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Horner(Vector<double> higher, Vector<double> x, double coefficient) =>
        Vector.MultiplyAddEstimate(higher, x, new(coefficient));
}
