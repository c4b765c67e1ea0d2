using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>
/// A number on each path of a batch, or several rows of them, such as one for each name. Arithmetic is by element, and a single
/// row stands for as many as the other operand has. It is valid until its <see cref="Autodiff.Tape"/> restarts.
/// </summary>
/// <param name="Start">The index of its first SIMD vector on the tape.</param>
/// <param name="Id">Its index among the active vectors of the tape.</param>
/// <remarks>The default value is <see cref="Zero"/>, which costs nothing in sums and products.</remarks>
internal readonly record struct PathVector(Tape Tape, int Start, int Rows, int Id)
{
    /// <summary>The id of a vector that depends on no differentiated parameter.</summary>
    public const int Inactive = -1;

    public static PathVector Zero => default;

    public bool IsZero => Rows == 0;

    public bool IsActive => Rows > 0 && Id != Inactive;

    public Span<Simd> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tape.Values(Start, Rows * Tape.Width);
    }

    /// <summary>The values path by path, and then row by row.</summary>
    public Span<double> Numbers => MemoryMarshal.Cast<Simd, double>(Values);

    public Span<Simd> Adjoints
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tape.Adjoints.Of(Id, Rows);
    }

    /// <summary>The same values as constants, through which no adjoint passes.</summary>
    public PathVector Detached => this with { Id = Inactive };

    public static PathVector operator +(PathVector left, PathVector right) =>
        left.IsZero ? right : right.IsZero ? left : Binary<Addition>.Of(left, right);

    public static PathVector operator -(PathVector left, PathVector right) =>
        left.IsZero ? -right : right.IsZero ? left : Binary<Subtraction>.Of(left, right);

    public static PathVector operator *(PathVector left, PathVector right) =>
        left.IsZero || right.IsZero ? Zero : Binary<Multiplication>.Of(left, right);

    /// <summary>The quotient, which is 0 where the divisor is too near 0 to divide by. Divisors are never negative.</summary>
    public static PathVector operator /(PathVector left, PathVector right) =>
        left.IsZero ? Zero : Binary<Division>.Of(left, right);

    public static PathVector operator -(PathVector vector) => -1 * vector;

    public static PathVector operator *(double factor, PathVector vector) =>
        vector.IsZero || factor == 1 ? vector : vector.Map(new Affine(factor, Intercept: 0));

    public static PathVector operator +(PathVector vector, double term) => term == 0 ? vector : vector.Map(new Affine(1, term));

    public static PathVector operator -(PathVector vector, double term) => vector + -term;

    public static PathVector operator -(double term, PathVector vector) => vector.Map(new Affine(-1, term));

    /// <summary>The values of one row. A single row stands for every row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Simd> RowValues(int row) => Tape.Values(Start + (Rows == 1 ? 0 : row * Tape.Width), Tape.Width);

    public Span<double> RowNumbers(int row) => MemoryMarshal.Cast<Simd, double>(RowValues(row));

    /// <summary>The adjoints of one row. A single row stands for every row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Simd> RowAdjoints(int row) => Adjoints.Slice(Rows == 1 ? 0 : row * Tape.Width, Tape.Width);

    public PathVector Map<TFunction>(TFunction function)
        where TFunction : struct, IUnaryFunction =>
        Tape.Run(new Unary<TFunction>(function, this, Tape.Allocate(Rows, IsActive)));

    /// <summary>The adjoints, for a caller that writes all of them if they are the first, and otherwise adds to them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Simd> AdjointsToUpdate(out bool areFirst)
    {
        areFirst = !Tape.Adjoints.Has(Id);
        return areFirst ? Tape.Adjoints.Allocate(Id, Rows) : Adjoints;
    }

    /// <summary>Whether this vector can take over the adjoints of a result whose derivative in it is 1.</summary>
    public bool CanTakeAdjointsOf(PathVector result) => IsActive && Rows == result.Rows && !Tape.Adjoints.Has(Id);

    /// <summary>Adds to the adjoint on each path, before a reverse sweep.</summary>
    public void Seed(ReadOnlySpan<double> byPath)
    {
        if (IsActive)
        {
            SimdRows.Add(MemoryMarshal.Cast<double, Simd>(byPath), Adjoints);
        }
    }
}
