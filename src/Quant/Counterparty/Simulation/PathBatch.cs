using System.Collections.Concurrent;
using RiskPipeline.Quant.Autodiff;

namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>The working memory in which one thread simulates batches of paths, one after another.</summary>
internal sealed class PathBatch : IDisposable
{
    // Tapes hold megabytes of pinned memory and no results, so simulations take turns with them.
    private static readonly ConcurrentQueue<(Tape, Checkpoints)> Idle = new();

    private readonly Dictionary<object, object> _samples = [];
    private ParameterRoles _differentiated;

    public PathBatch(TimeGrid grid, int paths, int seed)
    {
        if (Idle.TryDequeue(out var memory))
        {
            (Tape, States) = memory;
        }
        else
        {
            Tape = new();
            States = new(Tape);
        }

        Paths = paths;
        Random = new(grid, paths, seed);
    }

    public int Paths { get; }

    /// <summary>The number of the batch that is being simulated.</summary>
    public int Index { get; private set; }

    public Tape Tape { get; }

    public Checkpoints States { get; }

    public RandomNumbers Random { get; }

    public void Start(int batch, ParameterRoles differentiated)
    {
        Index = batch;
        _differentiated = differentiated;
        _samples.Clear();
        Random.StartBatch(batch);
        States.Restart(keepsEveryStep: differentiated.HasFlag(ParameterRoles.Model));
    }

    public void StartStep(bool isRecording)
    {
        Tape.Restart(Paths, _differentiated, isRecording);
        States.StartStep();
    }

    /// <summary>Something that an owner draws once for the whole batch.</summary>
    public TSample Sample<TOwner, TSample>(TOwner owner, Func<TOwner, PathBatch, TSample> draw)
        where TOwner : class
        where TSample : class =>
        (TSample)(_samples.GetValueOrDefault(owner) ?? (_samples[owner] = draw(owner, this)));

    /// <summary>A state after the step before, which is <see cref="PathVector.Zero"/> at the first.</summary>
    public PathVector Previous(StateVariable variable, int step) => step == 0 ? PathVector.Zero : States.Load(variable, step - 1);

    /// <summary>Independent standard normal draws for a time step, with a row for each key.</summary>
    public PathVector Normals(ReadOnlySpan<ulong> keys, int step)
    {
        var normals = Tape.Allocate(keys.Length);
        for (var row = 0; row < keys.Length; row++)
        {
            Random.Normals(keys[row], step).CopyTo(normals.RowNumbers(row));
        }

        return normals;
    }

    /// <summary>Independent uniform draws for a time step, with a row for each key.</summary>
    public PathVector Uniforms(ReadOnlySpan<ulong> keys, int step)
    {
        var uniforms = Tape.Allocate(keys.Length);
        for (var row = 0; row < keys.Length; row++)
        {
            Random.Uniforms(keys[row], step).CopyTo(uniforms.RowNumbers(row));
        }

        return uniforms;
    }

    /// <summary>
    /// How far to move round the paths of something that is independent of the rest. Any pairing of independent paths is a fair
    /// sample, and a new pairing in each time step averages out the noise of how they happen to meet.
    /// </summary>
    public int Rotation(ulong key, int step) => Random.Integer(key, step, Tape.Width);

    public void Dispose() => Idle.Enqueue((Tape, States));
}
