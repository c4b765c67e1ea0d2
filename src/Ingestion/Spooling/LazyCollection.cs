using System.Collections;

namespace RiskPipeline.Ingestion.Spooling;

/// <summary>A sequence of known length that is computed again each time that it is enumerated, and so is never held.</summary>
internal sealed class LazyCollection<T>(IEnumerable<T> items, int count) : IReadOnlyCollection<T>
{
    public int Count => count;

    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
