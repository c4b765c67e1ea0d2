using System.Data.Common;

namespace RiskPipeline.Shared.Store;

/// <summary>How a transaction holds the lock under which sequence numbers are given out.</summary>
public enum SequenceLock
{
    None,

    /// <summary>No batch of inputs commits meanwhile.</summary>
    Shared,

    /// <summary>Nothing else that takes the lock runs meanwhile.</summary>
    Exclusive,
}

/// <summary>The store's connection, and all that differs between SQLite and PostgreSQL. All other SQL is portable.</summary>
public abstract class Database : IDisposable
{
    private volatile bool _isMigrated;

    /// <summary>The database's name in error messages. It holds no secret.</summary>
    public abstract string Description { get; }

    /// <summary>Whether the first use makes the database if there is none. Otherwise that is refused.</summary>
    public bool MayCreate { get; set; } = true;

    /// <summary>The clause that makes a select lock its rows.</summary>
    internal abstract Sql ForUpdate { get; }

    /// <summary>The clause that makes a select lock its rows and skip those that are already locked.</summary>
    internal abstract Sql SkipLocked { get; }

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
        return Transaction(sequenceLock, work);
    }

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    internal T Session<T>(Func<SqlSession, T> work) => Guarded(() =>
    {
        using var connection = Open();
        return work(new(this, connection, null));
    });

    internal virtual T Transaction<T>(SequenceLock sequenceLock, Func<SqlSession, T> work) => Guarded(() =>
    {
        using var connection = Open();
        using var transaction = connection.BeginTransaction();
        var session = new SqlSession(this, connection, transaction);
        Lock(session, sequenceLock);
        var result = work(session);
        transaction.Commit();
        return result;
    });

    /// <summary>
    /// Lets a transaction commit without waiting for the disk. Use it only for work that is done again if a crash undoes it.
    /// </summary>
    internal virtual void CommitLazily(SqlSession session)
    {
    }

    /// <summary>Makes an empty database if there is none.</summary>
    internal abstract void Create();

    /// <summary>The name of the folder that holds this database's migrations.</summary>
    internal abstract string Dialect { get; }

    internal abstract bool HasTable(SqlSession session, string table);

    /// <summary>The test that a column is among the values of a parameter, and that parameter's value.</summary>
    internal abstract (string Test, object Value) InList(string parameter, Array values);

    internal abstract void Insert(SqlSession session, string table, string[] columns, IEnumerable<object?[]> rows);

    protected abstract DbConnection Open();

    protected abstract void Close();

    protected abstract void Lock(SqlSession session, SequenceLock sequenceLock);

    protected abstract bool IsOutage(Exception error);

    /// <summary>Runs some work, and turns an outage into an <see cref="UnavailableException"/>.</summary>
    protected T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (IsOutage(error))
        {
            throw new UnavailableException($"{Description} is not available: {error.GetBaseException().Message}", error);
        }
    }
}
