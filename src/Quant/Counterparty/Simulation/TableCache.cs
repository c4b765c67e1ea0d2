namespace RiskPipeline.Quant.Counterparty.Simulation;

/// <summary>Parts of a model's tables, each with the inputs that it was computed from. It serves one thread.</summary>
internal sealed class TableCache
{
    private readonly Dictionary<string, (object?[] Inputs, object Result)> _results = [];

    /// <summary>The part that was computed from equal inputs, or null if there is none.</summary>
    public object? Find(string key, object?[] inputs) =>
        _results.TryGetValue(key, out var known) && known.Inputs.SequenceEqual(inputs) ? known.Result : null;

    public T Add<T>(string key, object?[] inputs, T result)
        where T : notnull
    {
        _results[key] = (inputs, result);
        return result;
    }
}
