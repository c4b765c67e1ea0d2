using System.Runtime.CompilerServices;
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
    private readonly SimdBuffer _values = new();
    private readonly SimdBuffer _adjoints = new();
    private readonly List<IOperation> _operations = [];
    private bool[] _hasAdjoint = [];
    private int _usedVectors;
    private int _activeVectors;

    /// <summary>The number of paths, which is a multiple of 16.</summary>
    public int Paths => Width * Simd.Count;

    /// <summary>The number of SIMD vectors in a row of paths.</summary>
    public int Width { get; private set; }

    /// <summary>The roles of the parameters whose adjoints are wanted. What depends on none of them is not recorded.</summary>
    public ParameterRoles Differentiated { get; private set; }

    /// <summary>The adjoints of all parameters, to which the current reverse sweep adds.</summary>
    public double[] Gradient { get; private set; } = [];

    private bool IsRecording { get; set; }

    /// <summary>Forgets all vectors and operations.</summary>
    public void Restart(int paths, ParameterRoles differentiated, bool isRecording)
    {
        Width = paths / Simd.Count;
        Differentiated = differentiated;
        IsRecording = isRecording;
        _usedVectors = 0;
        _activeVectors = 0;
        _operations.Clear();
    }

    /// <summary>A vector whose values are still to be written.</summary>
    /// <param name="isActive">Whether it depends on a parameter that is differentiated.</param>
    public PathVector Allocate(int rows, bool isActive = false)
    {
        var vector = new PathVector(this, _usedVectors, rows, isActive ? _activeVectors++ : PathVector.Inactive);
        _usedVectors += rows * Width;
        _values.Reserve(_usedVectors);
        return vector;
    }

    /// <summary>A vector that has the same value on every path, with a row for each value.</summary>
    public PathVector Constant(params ReadOnlySpan<double> values)
    {
        var vector = Allocate(values.Length);
        for (var row = 0; row < values.Length; row++)
        {
            vector.RowValues(row).Fill(Simd.One * values[row]);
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
            _operations.Add(operation);
        }

        return operation.Result;
    }

    /// <summary>Starts a reverse sweep, with every adjoint at 0. Seed some of them, and then call <see cref="Sweep"/>.</summary>
    public void StartSweep(double[] gradient)
    {
        Gradient = gradient;
        _adjoints.Reserve(_usedVectors);
        if (_hasAdjoint.Length < _activeVectors)
        {
            _hasAdjoint = new bool[2 * _activeVectors];
        }

        Array.Clear(_hasAdjoint, 0, _activeVectors);
    }

    /// <summary>Runs the operations backwards. Those on which no seeded vector depends are skipped.</summary>
    public void Sweep()
    {
        for (var index = _operations.Count - 1; index >= 0; index--)
        {
            var operation = _operations[index];
            if (_hasAdjoint[operation.Result.Id])
            {
                operation.Backward();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<Simd> Values(int start, int length) => _values.Slice(start, length);

    /// <summary>A vector's adjoints, which are cleared when a sweep first asks for them.</summary>
    internal Span<Simd> Adjoints(int id, int start, int length)
    {
        var adjoints = _adjoints.Slice(start, length);
        if (!_hasAdjoint[id])
        {
            _hasAdjoint[id] = true;
            adjoints.Clear();
        }

        return adjoints;
    }
}
