namespace RiskPipeline.Shared.Store;

/// <summary>
/// Notices that a store has lost batches under a running process, as after a failover to a replica that was behind. What the
/// process has cached would then be mixed with other batches of the same numbers, so it must not go on.
/// </summary>
internal sealed class RollbackGuard
{
    private readonly Lock _lock = new();
    private volatile string? _rollback;

    /// <summary>The newest batch that this process has seen committed.</summary>
    public long Newest { get; private set; }

    public void NoteCommitted(long sequence)
    {
        lock (_lock)
        {
            Newest = Math.Max(Newest, sequence);
        }
    }

    /// <param name="newestBefore">The value of <see cref="Newest"/> before the session that read the head began.</param>
    /// <exception cref="UnavailableException">The head is behind that.</exception>
    public void Check(long head, long newestBefore)
    {
        if (head < newestBefore)
        {
            _rollback = $"The store has gone back from batch {newestBefore} to {head}; start this process again";
        }

        ThrowIfRolledBack();
    }

    public void ThrowIfRolledBack()
    {
        if (_rollback is { } message)
        {
            throw new UnavailableException(message);
        }
    }
}
