using System.Collections.Concurrent;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Steps;

/// <summary>
/// Caches live results from each as-of point of one date for the later ones. A result is validated only when it is asked for, so
/// a tick costs nothing for the units that it does not affect.
/// </summary>
internal sealed class LiveResultCache
{
    private readonly ConcurrentDictionary<UnitId, (long Sequence, Evaluation Evaluation)> _cache = new();
    private readonly ConcurrentDictionary<InputKey, long> _changedAt = new();

    /// <summary>
    /// Records the input keys that changed up to a batch. Call it before <see cref="Find"/> at that sequence number.
    /// </summary>
    public void NoteChanges(long sequence, IEnumerable<InputKey> changed)
    {
        foreach (var inputKey in changed)
        {
            _changedAt[inputKey] = sequence;
        }
    }

    /// <summary>
    /// The unit's cached result, or null if there is none, it is newer than the as-of point, or an input has changed since.
    /// </summary>
    public Evaluation? Find(UnitId unit, AsOf asOf)
    {
        if (!_cache.TryGetValue(unit, out var cached) || cached.Sequence > asOf.Sequence)
        {
            return null;
        }

        bool HasChanged(InputKey inputKey) => _changedAt.TryGetValue(inputKey, out var sequence) && sequence > cached.Sequence;
        return cached.Evaluation.Reads.Any(HasChanged) ? null : cached.Evaluation;
    }

    /// <summary>
    /// Caches a result and returns it. A unit that ran into a bug is not cached, so the next as-of point tries it again.
    /// </summary>
    public Evaluation Add(Evaluation evaluation, AsOf asOf)
    {
        if (evaluation.Fault is null)
        {
            var entry = (asOf.Sequence, evaluation);
            _cache.AddOrUpdate(evaluation.Unit, entry, (_, cached) => cached.Sequence > asOf.Sequence ? cached : entry);
        }

        return evaluation;
    }

    public void Remove(UnitId unit) => _cache.TryRemove(unit, out _);
}
