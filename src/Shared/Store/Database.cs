using System.Data.Common;
using System.Diagnostics;
using RiskPipeline.Shared.Store.Schema;

namespace RiskPipeline.Shared.Store;

/// <summary>How a transaction holds the lock under which sequence numbers are given out.</summary>
public enum SequenceLock
{
    None,

    /// <summary>No batch of inputs commits meanwhile.</summary>
    Shared,

    /// <summary>Nothing else that takes the lock runs meanwhile.</summary>
    Exclusive,

    /// <summary>The same, for work that computes little. A process that freezes then loses the lock within seconds.</summary>
    BrieflyExclusive,
}

/// <summary>The store's connection, and all that differs between SQLite and PostgreSQL. All other SQL is portable.</summary>
public abstract class Database : IDisposable
{
    private static readonly TimeSpan FullDiskMemory = TimeSpan.FromSeconds(10);

    private volatile bool _isMigrated;
    private volatile FullDisk? _lastFullDisk;

    /// <summary>The database's name in error messages. It holds no secret.</summary>
    public abstract string Description { get; }

    /// <summary>Whether the first use makes the database if there is none. Otherwise that is refused.</summary>
    public bool MayCreate { get; set; } = true;

    internal RollbackGuard Rollbacks { get; } = new();

    /// <summary>The clause that makes a select lock its rows.</summary>
    internal abstract Sql ForUpdate { get; }

    /// <summary>Brings the schema up to date. The first use does that too, so a service can start before its database.</summary>
    public void Migrate()
    {
        if (!_isMigrated)
        {
            Migrator.Migrate(this);
            _isMigrated = true;
        }
    }

    public T Read<T>(Func<SqlSession, T> work)
    {
        Migrate();
        return Session(work);
    }

    /// <summary>Runs one transaction, which is durable when this returns.</summary>
    public T Write<T>(SequenceLock sequenceLock, Func<SqlSession, T> work)
    {
        Migrate();
        return Transaction(sequenceLock, isDurable: true, work);
    }

    /// <summary>
    /// Runs one transaction that does not wait for the disk. Use it only for work that is done again if a crash undoes it.
    /// </summary>
    public T WriteLazily<T>(SequenceLock sequenceLock, Func<SqlSession, T> work)
    {
        Migrate();
        return Transaction(sequenceLock, isDurable: false, work);
    }

    /// <summary>Changes a row, to learn whether the store can be written.</summary>
    /// <exception cref="UnavailableException">It cannot, or its disk was found full a moment ago.</exception>
    public void TestWrite()
    {
        WriteAtOnce(SequenceLock.None, $"update write_tests set count = count + 1");

        // A row can be changed in its page long after the last new page has been refused.
        if (_lastFullDisk is { } full && Stopwatch.GetElapsedTime(full.Timestamp) < FullDiskMemory)
        {
            throw new UnavailableException(full.Message);
        }
    }

    /// <summary>Undoes the transactions of processes that have frozen within a statement, and frees their locks.</summary>
    internal virtual void EndFrozenTransactions()
    {
    }

    /// <summary>A text that changes whenever the store may have been restored, and its sequence numbers may repeat.</summary>
    internal abstract string Epoch(SqlSession session);

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    internal T Session<T>(Func<SqlSession, T> work) => Guarded(() =>
    {
        var newestBefore = Rollbacks.Newest;
        using var connection = Open();
        using var session = new SqlSession(this, connection, transaction: null, newestBefore);
        var result = work(session);
        Rollbacks.NoteCommitted(session.Sequence);
        return result;
    });

    internal virtual T Transaction<T>(SequenceLock sequenceLock, bool isDurable, Func<SqlSession, T> work) => Guarded(() =>
    {
        Rollbacks.ThrowIfRolledBack();
        var newestBefore = Rollbacks.Newest;
        using var connection = Open();
        using var transaction = Begin(connection, sequenceLock, isDurable);
        using var session = new SqlSession(this, connection, transaction, newestBefore);
        var result = work(session);
        transaction.Commit();
        Rollbacks.NoteCommitted(session.Sequence);
        return result;
    });

    /// <summary>
    /// Runs one statement as a lazy transaction. A server commits it without hearing from this process again, so no lock is held
    /// if the process freezes.
    /// </summary>
    internal virtual List<T> WriteAtOnce<T>(SequenceLock sequenceLock, FormattableString sql, Func<SqlRow, T> read) =>
        WriteLazily(sequenceLock, session => session.Query(sql, read));

    internal void WriteAtOnce(SequenceLock sequenceLock, FormattableString sql) => WriteAtOnce(sequenceLock, sql, _ => true);

    /// <summary>Makes an empty database if there is none.</summary>
    internal abstract void Create();

    /// <summary>The name of the folder that holds this database's migrations.</summary>
    internal abstract string Dialect { get; }

    internal virtual void LockTable(SqlSession session, Sql table)
    {
    }

    /// <summary>The test that a column is among the results of a select, which locks its rows and skips locked ones.</summary>
    internal abstract FormattableString InUnlocked(FormattableString query);

    internal abstract StoreSchema CreateContext();

    internal abstract bool HasTable(SqlSession session, string table);

    /// <summary>The test that a column is among the values of a parameter, and that parameter's value.</summary>
    internal abstract (string Test, object Value) InList(string parameter, Array values);

    internal abstract void Insert(SqlSession session, string table, string[] columns, IEnumerable<object?[]> rows);

    protected abstract DbConnection Open();

    protected abstract void Close();

    protected abstract DbTransaction Begin(DbConnection connection, SequenceLock sequenceLock, bool isDurable);

    protected abstract bool IsOutage(Exception error);

    protected abstract bool IsFullDisk(Exception error);

    /// <summary>Runs some work, and turns an outage into an <see cref="UnavailableException"/>.</summary>
    protected T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not UnavailableException && CausesOf(error).Any(IsOutage))
        {
            var message = $"{Description} is not available: {error.GetBaseException().Message}";
            if (CausesOf(error).Any(IsFullDisk))
            {
                _lastFullDisk = new(Stopwatch.GetTimestamp(), message);
            }

            throw new UnavailableException(message, error);
        }
    }

    // EF Core wraps the provider's errors.
    private static Exception[] CausesOf(Exception error) => error.InnerException is DbException cause ? [error, cause] : [error];

    private sealed record FullDisk(long Timestamp, string Message);
}
