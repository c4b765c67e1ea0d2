using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace RiskPipeline.Shared.Store;

/// <summary>What a transaction holds of the lock under which sequence numbers are given out.</summary>
public enum SequenceLock
{
    None,

    /// <summary>No batch of inputs commits meanwhile.</summary>
    Shared,

    /// <summary>Nothing else that takes the lock runs meanwhile.</summary>
    Exclusive,
}

/// <summary>The store's connection, and all that differs between SQLite and PostgreSQL. The rest is one portable SQL.</summary>
public abstract class Database : IDisposable
{
    /// <summary>Names it in errors, without any secret.</summary>
    public abstract string Description { get; }

    /// <summary>Ends a select that locks its rows.</summary>
    internal abstract Sql ForUpdate { get; }

    /// <summary>Ends a select that locks its rows and passes over those that are taken.</summary>
    internal abstract Sql SkipLocked { get; }

    public T Read<T>(Func<SqlSession, T> work) => Guarded(() =>
    {
        using var connection = Open();
        return work(new(this, connection, null));
    });

    /// <summary>Runs one transaction, which is durable when this returns.</summary>
    public virtual T Write<T>(SequenceLock sequenceLock, Func<SqlSession, T> work) => Guarded(() =>
    {
        using var connection = Open();
        using var transaction = connection.BeginTransaction();
        var session = new SqlSession(this, connection, transaction);
        Lock(session, sequenceLock);
        var result = work(session);
        transaction.Commit();
        return result;
    });

    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    /// <summary>Makes an empty database if there is none.</summary>
    internal abstract void Create();

    internal abstract DbContext NewContext();

    internal abstract bool HasTable(SqlSession session, string table);

    /// <summary>The test that a column is among the values of a parameter, and that parameter's value.</summary>
    internal abstract (string Test, object Value) Among(string parameter, string[] values);

    internal abstract void Insert(SqlSession session, string table, string[] columns, IEnumerable<object?[]> rows);

    protected abstract DbConnection Open();

    protected abstract void Close();

    protected abstract void Lock(SqlSession session, SequenceLock sequenceLock);

    protected abstract bool IsOutage(Exception error);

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
