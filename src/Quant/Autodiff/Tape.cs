using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Simd = System.Runtime.Intrinsics.Vector512<double>;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>One operation on path vectors, with its adjoint.</summary>
internal interface IOperation
{
    PathVector Result { get; }

    /// <summary>Writes the result's values.</summary>
    void Forward();

    /// <summary>Adds the result's adjoints, times the partial derivatives, to the adjoints of the active operands.</summary>
    void Backward();
}

/// <summary>
/// The memory and the record of a calculation on a batch of paths, for reverse-mode differentiation (Griewank and Walther, 2008).
/// It holds one time step, so that it stays in the processor's cache. It serves one thread.
/// </summary>
internal sealed class Tape
{
    // The start of a vector whose values are in the stored memory is counted from here.
    private const int StoredOrigin = int.MinValue;

    private readonly SimdBuffer _values = new();
    private readonly List<Recorded> _operations = [];
    private int _usedVectors;
    private int _activeVectors;
    private int _activeRows;

    /// <summary>The number of paths, which is a multiple of 16.</summary>
    public int Paths => Width * Simd.Count;

    /// <summary>The number of SIMD vectors in a row of paths.</summary>
    public int Width { get; private set; }

    /// <summary>The roles of the parameters whose adjoints are wanted. What depends on none of them is not recorded.</summary>
    public ParameterRoles Differentiated { get; private set; }

    /// <summary>The adjoints of all parameters, to which the current reverse sweep adds.</summary>
    public double[] Gradient { get; private set; } = [];

    /// <summary>The adjoints of the vectors in the current reverse sweep.</summary>
    public AdjointPool Adjoints { get; } = new();

    /// <summary>Memory that outlasts a restart, for the states that one time step passes on.</summary>
    public SimdBuffer Stored { get; } = new();

    private bool IsRecording { get; set; }

    /// <summary>Forgets all vectors and operations.</summary>
    public void Restart(int paths, ParameterRoles differentiated, bool isRecording)
    {
        Width = paths / Simd.Count;
        Differentiated = differentiated;
        IsRecording = isRecording;
        _usedVectors = 0;
        _activeVectors = 0;
        _activeRows = 0;
        _operations.Clear();
    }

    /// <summary>A vector whose values are still to be written.</summary>
    /// <param name="isActive">Whether it depends on a parameter that is differentiated.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PathVector Allocate(int rows, bool isActive = false)
    {
        var vector = new PathVector(this, _usedVectors, rows, NextId(rows, isActive));
        _usedVectors += rows * Width;
        _values.Reserve(_usedVectors);
        return vector;
    }

    /// <summary>A vector that shares the values of one row of another, and has adjoints of its own.</summary>
    public PathVector ViewOfRow(PathVector vector, int row) =>
        new(this, vector.Start + row * Width, Rows: 1, NextId(rows: 1, vector.IsActive));

    /// <summary>A vector whose values lie in the <see cref="Stored"/> memory.</summary>
    public PathVector ViewOfStored(int start, int rows, bool isActive) =>
        new(this, StoredOrigin + start, rows, NextId(rows, isActive));

    /// <summary>A vector that has the same value on every path, with a row for each value.</summary>
    public PathVector Constant(params ReadOnlySpan<double> values)
    {
        var vector = Allocate(values.Length);
        for (var row = 0; row < values.Length; row++)
        {
            SimdRows.Fill(vector.RowValues(row), Vector512.Create(values[row]));
        }

        return vector;
    }

    /// <summary>A vector with given values, path by path and then row by row.</summary>
    public PathVector Copy(ReadOnlySpan<double> values)
    {
        var vector = Allocate(values.Length / Paths);
        values.CopyTo(vector.Numbers);
        return vector;
    }

    /// <summary>Some parameters as a vector, with a row for each.</summary>
    public PathVector Read(Coefficients parameters) =>
        Run(new ReadParameters(parameters, Allocate(parameters.Rows * parameters.Width, parameters.IsActiveOn(this))));

    public PathVector Run<TOperation>(TOperation operation)
        where TOperation : struct, IOperation
    {
        operation.Forward();
        if (IsRecording && operation.Result.IsActive)
        {
            _operations.Add(new Recorded<TOperation>(operation));
        }

        return operation.Result;
    }

    /// <summary>Starts a reverse sweep, with every adjoint at 0. Seed some of them, and then call <see cref="Sweep"/>.</summary>
    public void StartSweep(double[] gradient)
    {
        Gradient = gradient;
        Adjoints.Restart(_activeVectors, _activeRows, Width);
    }

    /// <summary>Runs the operations backwards. Those on which no seeded vector depends are skipped.</summary>
    public void Sweep()
    {
        for (var index = _operations.Count - 1; index >= 0; index--)
        {
            var operation = _operations[index];
            if (Adjoints.Has(operation.ResultId))
            {
                operation.Backward();
                Adjoints.Release(operation.ResultId, operation.ResultRows);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<Simd> Values(int start, int length) =>
        (start < 0 ? Stored : _values).Slice(start & ~StoredOrigin, length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextId(int rows, bool isActive)
    {
        if (!isActive)
        {
            return PathVector.Inactive;
        }

        _activeRows += rows;
        return _activeVectors++;
    }

    // A sweep calls operations of many types, for which a virtual call is much quicker than one through their interface.
    private abstract class Recorded(PathVector result)
    {
        public int ResultId { get; } = result.Id;

        public int ResultRows { get; } = result.Rows;

        public abstract void Backward();
    }

    private sealed class Recorded<TOperation>(TOperation operation) : Recorded(operation.Result)
        where TOperation : struct, IOperation
    {
        public override void Backward() => operation.Backward();
    }
}
