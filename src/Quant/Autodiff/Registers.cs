using System.Numerics;
using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>
/// The arithmetic of one of the processor's own vector registers. A kernel that keeps many sums in registers needs it, since a
/// wider vector that is emulated takes several.
/// </summary>
internal interface IRegisters<TRegister>
{
    static abstract TRegister Broadcast(double value);

    static abstract TRegister Add(TRegister left, TRegister right);

    /// <summary>left × right + sum.</summary>
    static abstract TRegister MultiplyAdd(TRegister left, TRegister right, TRegister sum);

    /// <summary>The sum of the elements.</summary>
    static abstract double Total(TRegister register);
}

internal readonly struct Registers512 : IRegisters<Vector512<double>>
{
    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> sum) =>
        Vector512.MultiplyAddEstimate(left, right, sum);

    public static double Total(Vector512<double> register) => Vector512.Sum(register);
}

/// <summary>The registers of a processor without AVX-512.</summary>
internal readonly struct NarrowRegisters : IRegisters<Vector<double>>
{
    public static Vector<double> Broadcast(double value) => new(value);

    public static Vector<double> Add(Vector<double> left, Vector<double> right) => left + right;

    public static Vector<double> MultiplyAdd(Vector<double> left, Vector<double> right, Vector<double> sum) =>
        Vector.MultiplyAddEstimate(left, right, sum);

    public static double Total(Vector<double> register) => Vector.Sum(register);
}
