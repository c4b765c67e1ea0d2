using System.Data.Common;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using RiskPipeline.Shared.Store.Schema;
using static SQLitePCL.raw;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// The embedded store: one file in a folder. SQLite has one writer at a time, which is all the locking that it needs.
/// </summary>
public sealed class SqliteDatabase(string folder) : Database
{
    private const string FileName = "riskpipe.db";
    private const int BulkInsertRows = 1_000;
    private const int RowsPerBulkStatement = 20;
    private const int BusyTimeoutMilliseconds = 10_000;

    private readonly string _connectionString = new SqliteConnectionStringBuilder { DataSource = PathIn(folder) }.ToString();

    // Writers of this process queue here, rather than sleep and retry inside SQLite.
    private readonly Lock _writer = new();

    public override string Description => $"The SQLite database {PathIn(folder)}";

    internal override Sql ForUpdate => new("");

    public static string PathIn(string folder) => Path.GetFullPath(Path.Combine(folder, FileName));

    /// <summary>Copies the store as it is at one moment, while it is in use, to a folder that is then a store itself.</summary>
    public void BackUp(string target)
    {
        if (File.Exists(PathIn(target)))
        {
            throw new RefusedException($"{target} holds a store already; name a new folder");
        }

        // A backup that was cut short must not look like a store.
        var unfinished = PathIn(target) + ".unfinished";
        Read(session =>
        {
            Directory.CreateDirectory(target);
            File.Delete(unfinished);
            session.Execute($"vacuum into {unfinished}");
            ClearEpoch(unfinished);
            File.Move(unfinished, PathIn(target));
            return true;
        });
    }

    // A backup has no epoch, so each restore of it draws a new one.
    internal override string Epoch(SqlSession session)
    {
        long Stored(SqlSession store) => store.Number($"pragma user_version");

        if (Stored(session) == 0)
        {
            var drawn = new Sql($"{Random.Shared.Next(1, int.MaxValue)}");
            Write(SequenceLock.Exclusive, store => Stored(store) == 0 ? store.Execute($"pragma user_version = {drawn}") : 0);
        }

        return $"{Stored(session):x8}";
    }

    internal override T Transaction<T>(SequenceLock sequenceLock, bool isDurable, Func<SqlSession, T> work)
    {
        lock (_writer)
        {
            return base.Transaction(sequenceLock, isDurable, work);
        }
    }

    internal override void Create()
    {
        Guarded(() => Directory.CreateDirectory(folder));
        Session(session => session.Execute($"pragma journal_mode = wal"));
    }

    internal override string Dialect => "Sqlite";

    internal override FormattableString InUnlocked(FormattableString query) => $"in ({query})";

    internal override StoreSchema CreateContext() => new SqliteSchema();

    internal override bool HasTable(SqlSession session, string table) =>
        session.Number($"select count(*) from sqlite_master where name = {table}") > 0;

    internal override (string Test, object Value) InList(string parameter, Array values) =>
        ($"in (select value from json_each({parameter}))", JsonSerializer.Serialize<object>(values));

    internal override void Insert(SqlSession session, string table, string[] columns, IEnumerable<object?[]> rows)
    {
        var unwritten = (rows as object?[][] ?? [.. rows]).AsSpan();
        var connection = (SqliteConnection)session.Connection;
        if (unwritten.Length >= BulkInsertRows)
        {
            // A history adds to every series in turn, and the default cache has no room for a page of each.
            session.Execute($"pragma cache_size = -64000");
            using var insertMany = new SqliteInsert(connection, table, columns, RowsPerBulkStatement);
            for (; unwritten.Length >= RowsPerBulkStatement; unwritten = unwritten[RowsPerBulkStatement..])
            {
                insertMany.Execute(unwritten[..RowsPerBulkStatement]);
            }
        }

        using var insertOne = new SqliteInsert(connection, table, columns, rows: 1);
        foreach (var row in unwritten)
        {
            insertOne.Execute([row]);
        }
    }

    protected override DbConnection Open()
    {
        var connection = new SqliteConnection(_connectionString);
        connection.Open();

        // The provider tries again for 30 s in any case, but sleeps 150 ms each time. SQLite's own waits start at 1 ms.
        sqlite3_busy_timeout(connection.Handle, BusyTimeoutMilliseconds);

        // On macOS a plain fsync leaves a commit in the drive's cache.
        if (OperatingSystem.IsMacOS())
        {
            sqlite3_exec(connection.Handle, "pragma fullfsync = on");
        }

        return connection;
    }

    protected override void Close()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }

    protected override DbTransaction Begin(DbConnection connection, SequenceLock sequenceLock, bool isDurable)
    {
        // With a write-ahead log, "normal" can lose the last commits in a power cut, but cannot corrupt the store.
        sqlite3_exec(((SqliteConnection)connection).Handle, $"pragma synchronous = {(isDurable ? "full" : "normal")}");
        return connection.BeginTransaction();
    }

    protected override bool IsFullDisk(Exception error) => error is SqliteException { SqliteErrorCode: SQLITE_FULL };

    protected override bool IsOutage(Exception error) => error is IOException or UnauthorizedAccessException or SqliteException
    {
        SqliteErrorCode: SQLITE_BUSY or SQLITE_LOCKED or SQLITE_READONLY or SQLITE_IOERR or SQLITE_CORRUPT or SQLITE_FULL
            or SQLITE_CANTOPEN or SQLITE_NOTADB or SQLITE_PERM or SQLITE_PROTOCOL or SQLITE_NOMEM,
    };

    private void ClearEpoch(string backup)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = backup, Pooling = false };
        using var copy = new SqliteConnection(settings.ToString());
        copy.Open();
        new SqlSession(this, copy, transaction: null).Execute($"pragma user_version = 0");
    }
}
