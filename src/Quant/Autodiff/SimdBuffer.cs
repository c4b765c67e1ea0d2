using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>Memory for vectors of eight doubles that grows on demand. No vector straddles two cache lines.</summary>
internal sealed class SimdBuffer
{
    private double[] _memory = [0];
    private int _alignment;
    private int _capacity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Simd> Slice(int start, int length) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<double, Simd>(ref _memory[_alignment]), _capacity).Slice(start, length);

    /// <summary>Makes room for a number of vectors. The contents stay, but earlier slices no longer refer to them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int vectors)
    {
        if (vectors > _capacity)
        {
            Grow(2 * vectors);
        }
    }

    private void Grow(int capacity)
    {
        var contents = Slice(0, _capacity);
        _memory = GC.AllocateUninitializedArray<double>((capacity + 1) * Simd.Count, pinned: true);
        var address = (nuint)Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0);
        _alignment = (int)((0 - address) / sizeof(double) % (nuint)Simd.Count);
        _capacity = capacity;
        contents.CopyTo(Slice(0, capacity));
    }
}
