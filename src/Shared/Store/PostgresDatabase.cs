using System.Data.Common;
using System.Net.Sockets;
using Npgsql;
using RiskPipeline.Shared.Store.Schema;

namespace RiskPipeline.Shared.Store;

/// <summary>The PostgreSQL store, which the served deployment uses.</summary>
public sealed class PostgresDatabase : Database
{
    // The key is "riskpipe" in ASCII. An advisory lock belongs to one database, so other books do not share it.
    private const long SequenceLockKey = 0x7269736B70697065;

    private const string ShortSilence = "15s";
    private const string LongSilence = "5min";

    // Statements are prepared, because the same few run thousands of times a second.
    // The timeout is long, because Npgsql's 30 s would fail a large import or migration on every retry.
    // Connections are not reset, because no setting or lock outlives a transaction.
    // Keepalives find a dead server sooner than the timeout would.
    // GSS encryption is off, because Npgsql's search for Kerberos fills the logs of both sides.
    // The pool is small enough for four roles to stay within the server's default of 100 connections.
    private const string Defaults = "Maximum Pool Size=20;Max Auto Prepare=100;Command Timeout=600;"
        + "No Reset On Close=true;Tcp Keepalive=true;Tcp Keepalive Time=10;Tcp Keepalive Interval=3;GSS Encryption Mode=Disable";

    private readonly NpgsqlConnectionStringBuilder _settings;
    private readonly NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        try
        {
            // The user's own settings come later, and win.
            _settings = new($"{Defaults};{connectionString}");
            _source = NpgsqlDataSource.Create(_settings);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The error itself may quote a password.
            throw new RefusedException(
                "ConnectionStrings__Postgres must look like Host=localhost;Database=risk;Username=risk;Password=…");
        }
    }

    public override string Description => $"PostgreSQL at {_settings.Host}:{_settings.Port}";

    internal override Sql ForUpdate => new("for update");

    internal override void Create() => Guarded(() =>
    {
        try
        {
            Open().Dispose();
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.InvalidCatalogName)
        {
            if (!MayCreate)
            {
                throw new RefusedException($"{Description} has no database {_settings.Database}; use import or run first");
            }

            CreateDatabase();
        }

        var encoding = Session(session => session.Query($"show server_encoding", row => row.Text()).Single());
        if (encoding != "UTF8")
        {
            throw new RefusedException($"{Description} keeps {_settings.Database} in {encoding}; make it with the encoding UTF8");
        }

        return true;
    });

    // A dump that is restored has new tables. A restored disk, or a replica that takes over, has a server that started anew.
    internal override string Epoch(SqlSession session) => session.Query(
        $"select left(md5(extract(epoch from pg_postmaster_start_time()) || '/' || 'head'::regclass::oid), 8)", row => row.Text())
        .Single();

    // The server's own timeout covers only the time between statements, and not a COPY or a result that has stalled. Each
    // transaction states its timeout in its application name.
    internal override void EndFrozenTransactions() => Session(session => session.Execute($"""
        select pg_terminate_backend(pid) from pg_stat_activity
        where datname = current_database() and usename = current_user and state = 'active' and wait_event_type = 'Client'
            and query_start < now() - case application_name
                when {ApplicationName(ShortSilence)} then cast({ShortSilence} as interval)
                when {ApplicationName(LongSilence)} then cast({LongSilence} as interval) end
        """));

    // The statements of one command are one transaction, and each sees what was committed before it began.
    internal override List<T> WriteAtOnce<T>(SequenceLock sequenceLock, FormattableString sql, Func<SqlRow, T> read) =>
        Read(session => session.Query($"{Prepare(sequenceLock, isDurable: false)}; {sql}", read, resultsToSkip: 1));

    internal override string Dialect => "Postgres";

    internal override void LockTable(SqlSession session, Sql table) => session.Execute($"lock table {table} in exclusive mode");

    // The array makes the select run once. The statistics know nothing of a new close, so a join would run it for each row.
    internal override FormattableString InUnlocked(FormattableString query) =>
        $"= any(array({query} for update skip locked))";

    internal override StoreSchema CreateContext() => new PostgresSchema();

    internal override bool HasTable(SqlSession session, string table) => session.Number(
        $"select count(*) from information_schema.tables where table_schema = current_schema() and table_name = {table}") > 0;

    internal override (string Test, object Value) InList(string parameter, Array values) => ($"= any({parameter})", values);

    internal override void Insert(SqlSession session, string table, string[] columns, IEnumerable<object?[]> rows)
    {
        using var copy = ((NpgsqlConnection)session.Connection)
            .BeginBinaryImport($"copy {table} ({string.Join(", ", columns)}) from stdin (format binary)");
        foreach (var row in rows)
        {
            copy.WriteRow(row);
        }

        copy.Complete();
    }

    protected override DbConnection Open() => _source.OpenConnection();

    protected override void Close() => _source.Dispose();

    protected override DbTransaction Begin(DbConnection connection, SequenceLock sequenceLock, bool isDurable)
    {
        var transaction = connection.BeginTransaction();
        new SqlSession(this, connection, transaction).Execute(Prepare(sequenceLock, isDurable));
        return transaction;
    }

    protected override bool IsFullDisk(Exception error) => error is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    protected override bool IsOutage(Exception error)
    {
        if (error is not PostgresException { SqlState: var state })
        {
            return error is NpgsqlException or SocketException or IOException or TimeoutException;
        }

        const string IdleInTransactionTimeout = "25P03";
        const string TransactionTimeout = "25P04";

        // These SQLSTATE classes are: connection, login, no such database, deadlock, out of resources, shutting down, and I/O.
        var isOutageClass = state[..2] is "08" or "28" or "3D" or "40" or "53" or "57" or "58";
        return isOutageClass
            || state is PostgresErrorCodes.LockNotAvailable or IdleInTransactionTimeout or TransactionTimeout
                or PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.ReadOnlySqlTransaction;
    }

    /// <summary>The first statement of a transaction, which sets its limits and takes its lock.</summary>
    private static FormattableString Prepare(SequenceLock sequenceLock, bool isDurable)
    {
        // A process that is frozen or cut off would otherwise keep its locks from all others. Only the holder of the exclusive
        // lock computes for long between two statements, as an import does when it checks its quotes.
        var idleTimeout = sequenceLock == SequenceLock.Exclusive ? LongSilence : ShortSilence;
        var commit = new Sql(isDurable ? "null" : "set_config('synchronous_commit', 'off', true)");
        FormattableString takeLock = sequenceLock switch
        {
            SequenceLock.Shared => (FormattableString)$"pg_advisory_xact_lock_shared({SequenceLockKey})",
            SequenceLock.Exclusive or SequenceLock.BrieflyExclusive => $"pg_advisory_xact_lock({SequenceLockKey})",
            _ => $"null",
        };
        return $"""
            select set_config('idle_in_transaction_session_timeout', {idleTimeout}, true),
                set_config('application_name', {ApplicationName(idleTimeout)}, true), {commit}, {takeLock}
            """;
    }

    private static string ApplicationName(string silence) => $"riskpipe, silent for at most {silence}";

    private void CreateDatabase()
    {
        var maintenance = new NpgsqlConnectionStringBuilder(_settings.ToString()) { Database = "postgres", Pooling = false };
        using var connection = new NpgsqlConnection(maintenance.ToString());
        using var names = new NpgsqlCommandBuilder();
        var name = names.QuoteIdentifier(_settings.Database ?? _settings.Username ?? "");
        using var command = new NpgsqlCommand($"create database {name} encoding 'UTF8' template template0", connection);
        connection.Open();
        try
        {
            command.ExecuteNonQuery();
        }
        catch (PostgresException error) when (error.SqlState is PostgresErrorCodes.DuplicateDatabase
            or PostgresErrorCodes.UniqueViolation)
        {
            // A process that started at the same time has made it.
        }
    }
}
