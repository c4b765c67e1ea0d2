using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RiskPipeline.Quant.Numerics;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>The loops over a row of paths that several operations share. Rows are too short for a library call to pay.</summary>
internal static class SimdRows
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(Span<Simd> results, Simd value)
    {
        foreach (ref var result in results)
        {
            result = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<Simd> terms, Span<Simd> sums)
    {
        sums = sums[..terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            sums[i] += terms[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(ReadOnlySpan<Simd> left, ReadOnlySpan<Simd> right, Span<Simd> sums)
    {
        right = right[..left.Length];
        sums = sums[..left.Length];
        for (var i = 0; i < left.Length; i++)
        {
            sums[i] = Vector512.MultiplyAddEstimate(left[i], right[i], sums[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<Simd> terms)
    {
        var sum = Simd.Zero;
        foreach (var term in terms)
        {
            sum += term;
        }

        return SimdMath.Total(sum);
    }
}
