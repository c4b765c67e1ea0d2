namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>Parts of a model's tables, each with the inputs that it was computed from. It serves one thread.</summary>
internal sealed class TableCache
{
    private readonly Dictionary<string, Entry> _latest = [];

    /// <summary>The part that was computed from equal inputs, or null if there is none.</summary>
    public object? Find(string key, object?[] inputs)
    {
        var entry = _latest.GetValueOrDefault(key);
        while (entry is not null && !entry.Inputs.SequenceEqual(inputs))
        {
            entry = entry.Earlier;
        }

        return entry?.Result;
    }

    /// <summary>The part that was computed from equal inputs, or else a new one.</summary>
    public T GetOrAdd<T>(string key, object?[] inputs, Func<T> compute)
        where T : notnull => Find(key, inputs) is T known ? known : Add(key, inputs, compute());

    public T Add<T>(string key, object?[] inputs, T result)
        where T : notnull
    {
        _latest[key] = new(inputs, result, _latest.GetValueOrDefault(key));
        return result;
    }

    private sealed record Entry(object?[] Inputs, object Result, Entry? Earlier);
}
