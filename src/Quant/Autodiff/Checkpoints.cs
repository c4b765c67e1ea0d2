using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RiskPipeline.Quant.Autodiff;

/// <summary>Identifies a quantity that one time step passes on to later ones.</summary>
/// <param name="isReadLater">Whether steps beyond the next one read it.</param>
internal sealed class StateVariable(bool isReadLater = false)
{
    private static int _count;

    /// <summary>A number that tells it from the others, and is quicker to look up than a reference.</summary>
    public int Id { get; } = Interlocked.Increment(ref _count);

    public bool IsReadLater => isReadLater;
}

/// <summary>
/// The state of a batch of paths after each time step. A step reads nothing else of the past, so on the way back it can be
/// recorded again from here, and the tape never holds more than one step.
/// </summary>
internal sealed class Checkpoints(Tape tape)
{
    private readonly Dictionary<(int Variable, int Step), Entry> _entries = [];
    private readonly Dictionary<(int Variable, int Step), int> _adjointStarts = [];
    private readonly SimdBuffer _values = tape.Stored;
    private readonly SimdBuffer _adjoints = new();
    private readonly List<(Entry Entry, PathVector Vector)> _saved = [];
    private int _usedVectors;
    private int _adjointVectors;
    private bool _keepsEveryStep;
    private bool _isReversing;
    private int _output;

    /// <param name="keepsEveryStep">Whether a reverse pass follows. If not, each state overwrites the last but one.</param>
    public void Restart(bool keepsEveryStep)
    {
        _entries.Clear();
        _adjointStarts.Clear();
        _usedVectors = 0;
        _adjointVectors = 0;
        _isReversing = false;
        _keepsEveryStep = keepsEveryStep;
    }

    public void StartStep() => _saved.Clear();

    /// <summary>Stores a state, and returns it.</summary>
    public PathVector Save(StateVariable variable, int step, PathVector vector)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(_entries, Key(variable, step), out var exists);
        var length = vector.Values.Length;
        if (!exists)
        {
            entry = new(_usedVectors, AdjointStart(variable, step, length), vector.Rows, vector.IsActive);
            _usedVectors += length;
            _values.Reserve(_usedVectors);
        }

        // On the way back, the values are those that the way forward has stored.
        if (!_isReversing)
        {
            entry = entry with { IsActive = vector.IsActive };
            vector.Values.CopyTo(_values.Slice(entry.Start, length));
        }

        _saved.Add((entry, vector));
        return vector;
    }

    public PathVector Load(StateVariable variable, int step) => Load(_entries[Key(variable, step)]);

    public PathVector LoadRow(StateVariable variable, int step, int row) => Load(RowOf(variable, step, row));

    /// <summary>One row of a state at each of some earlier steps.</summary>
    public PathVector LoadHistory(StateVariable variable, int firstStep, int steps, int row)
    {
        var entries = new Entry[steps];
        for (var index = 0; index < steps; index++)
        {
            entries[index] = RowOf(variable, firstStep + index, row);
        }

        return tape.Run(new LoadRows(this, entries, tape.Allocate(steps, entries[^1].IsActive)));
    }

    /// <summary>Sets the adjoints of all states to 0, for each of several outputs.</summary>
    public void StartReversePass(int outputs)
    {
        _isReversing = true;
        _adjoints.Reserve(outputs * _adjointVectors);
        _adjoints.Slice(0, outputs * _adjointVectors).Clear();
    }

    /// <summary>
    /// Seeds the states that the recorded step has saved with the adjoints that later steps have left for them.
    /// </summary>
    public void Seed(int output)
    {
        _output = output;
        foreach (var (entry, vector) in _saved)
        {
            if (vector.IsActive)
            {
                SimdRows.Add(Adjoints(entry), vector.Adjoints);
                SimdRows.Fill(Adjoints(entry), Vector512<double>.Zero);
            }
        }
    }

    private PathVector Load(Entry entry) =>
        tape.Run(new LoadState(this, entry, tape.ViewOfStored(entry.Start, entry.Rows, entry.IsActive)));

    private (int, int) Key(StateVariable variable, int step) =>
        (variable.Id, _keepsEveryStep || variable.IsReadLater ? step : step % 2);

    private Entry RowOf(StateVariable variable, int step, int row)
    {
        var entry = _entries[Key(variable, step)];
        return new(entry.Start + row * tape.Width, entry.AdjointStart + row * tape.Width, Rows: 1, entry.IsActive);
    }

    // The adjoints of a state that only the next step reads are used up by then, so odd and even steps each share one place.
    private int AdjointStart(StateVariable variable, int step, int length)
    {
        var key = (variable.Id, variable.IsReadLater ? step : step % 2);
        if (_adjointStarts.TryAdd(key, _adjointVectors))
        {
            _adjointVectors += length;
        }

        return _adjointStarts[key];
    }

    private Span<Vector512<double>> Adjoints(Entry entry) =>
        _adjoints.Slice(_output * _adjointVectors + entry.AdjointStart, entry.Rows * tape.Width);

    private readonly record struct Entry(int Start, int AdjointStart, int Rows, bool IsActive);

    private readonly record struct LoadRows(Checkpoints Checkpoints, Entry[] Entries, PathVector Result) : IOperation
    {
        public void Forward()
        {
            for (var row = 0; row < Entries.Length; row++)
            {
                Checkpoints._values.Slice(Entries[row].Start, Result.Tape.Width).CopyTo(Result.RowValues(row));
            }
        }

        public void Backward()
        {
            for (var row = 0; row < Entries.Length; row++)
            {
                SimdRows.Add(Result.RowAdjoints(row), Checkpoints.Adjoints(Entries[row]));
            }
        }
    }

    private readonly record struct LoadState(Checkpoints Checkpoints, Entry Entry, PathVector Result) : IOperation
    {
        public void Forward()
        {
        }

        public void Backward() => SimdRows.Add(Result.Adjoints, Checkpoints.Adjoints(Entry));
    }
}
