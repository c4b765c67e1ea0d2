using System.Data.Common;
using System.Globalization;
using Microsoft.EntityFrameworkCore;
using RiskPipeline.Shared.Store.Schema;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// Runs interpolated SQL on one connection. Every interpolated value becomes a parameter, so users' text stays text. A value that
/// is itself a <see cref="FormattableString"/> is a fragment of SQL, whose own values become parameters too.
/// </summary>
public sealed class SqlSession : IDisposable
{
    private const int RowsPerInsert = 2_000;

    private readonly Database _database;
    private readonly DbTransaction? _transaction;
    private readonly long _newestBefore;
    private StoreSchema? _tables;

    /// <param name="newestBefore">The newest batch that was known to be committed before the connection was opened.</param>
    internal SqlSession(Database database, DbConnection connection, DbTransaction? transaction, long newestBefore = 0)
    {
        _database = database;
        Connection = connection;
        _transaction = transaction;
        _newestBefore = newestBefore;
    }

    /// <summary>
    /// The ordinary tables through EF Core, in the same transaction. Its first use in a process takes about a second, so what
    /// every command or every quote needs is written in SQL.
    /// </summary>
    public StoreSchema Tables
    {
        get
        {
            if (_tables is null)
            {
                _tables = _database.CreateContext();
                _tables.Database.SetDbConnection(Connection);
                _tables.Database.UseTransaction(_transaction);
            }

            return _tables;
        }
    }

    /// <inheritdoc cref="Database.Epoch"/>
    public string Epoch => _database.Epoch(this);

    internal DbConnection Connection { get; }

    /// <summary>The newest batch that this session has read or written, or 0.</summary>
    internal long Sequence { get; private set; }

    internal bool HasLateralJoins => _database is PostgresDatabase;

    public int Execute(FormattableString sql)
    {
        using var command = Bind(sql);
        return command.ExecuteNonQuery();
    }

    /// <param name="resultsToSkip">How many statements come before the one whose rows are read.</param>
    public List<T> Query<T>(FormattableString sql, Func<SqlRow, T> read, int resultsToSkip = 0)
    {
        using var command = Bind(sql);
        using var reader = command.ExecuteReader();
        for (var result = 0; result < resultsToSkip; result++)
        {
            reader.NextResult();
        }

        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(new(reader)));
        }

        // A statement that commits by itself can still fail after its last row.
        reader.Close();
        return rows;
    }

    /// <summary>Streams the rows of a query. The session can run nothing else until they have all been read.</summary>
    public IEnumerable<object?[]> Rows(FormattableString sql)
    {
        using var command = Bind(sql);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            var row = new object[reader.FieldCount];
            reader.GetValues(row);
            yield return Array.ConvertAll(row, value => value is DBNull ? null : value);
        }
    }

    /// <summary>Runs a query for a single integer. Returns 0 if it gives null or no row.</summary>
    public long Number(FormattableString sql) => Query(sql, row => row.OptionalInteger() ?? 0).SingleOrDefault();

    /// <summary>Writes many rows at once: by COPY on PostgreSQL, by one prepared statement on SQLite.</summary>
    public void Insert(string table, string columns, IEnumerable<object?[]> rows)
    {
        // Rows are written in chunks, so that a long history is not held in memory a second time.
        foreach (var chunk in rows.Chunk(RowsPerInsert))
        {
            _database.Insert(this, table, columns.Split(',', StringSplitOptions.TrimEntries), chunk);
        }
    }

    /// <summary>Keeps other writers out of a table until the transaction ends.</summary>
    public void LockTable(string table) => _database.LockTable(this, new(table));

    public void Dispose() => _tables?.Dispose();

    /// <summary>Drops a table's indexes until the returned action makes them again, if that leaves readers undisturbed.</summary>
    /// <remarks>Building an index by one sort is quicker than adding to it row by row, if most of the rows are new.</remarks>
    public Action SuspendIndexes(string table)
    {
        // On PostgreSQL, dropping an index locks its table against readers.
        if (_database is not SqliteDatabase)
        {
            return () => { };
        }

        var indexes = Query(
            $"select name, sql from sqlite_master where type = 'index' and tbl_name = {table} and sql is not null",
            row => (Name: new Sql(row.Text()), Definition: new Sql(row.Text())));
        indexes.ForEach(index => Execute($"drop index {index.Name}"));

        // Each of the sort's threads takes as much memory as the cache.
        return () => indexes.ForEach(
            index => Execute($"pragma cache_size = -8000; pragma threads = 2; {index.Definition}; pragma threads = 0"));
    }

    /// <exception cref="UnavailableException">The store has lost batches that this process has seen.</exception>
    internal void NoteHead(long sequence)
    {
        _database.Rollbacks.Check(sequence, _newestBefore);
        Sequence = sequence;
    }

    internal DbCommand Command(string text)
    {
        var command = Connection.CreateCommand();
        command.CommandText = text;
        command.Transaction = _transaction;
        return command;
    }

    private DbCommand Bind(FormattableString sql)
    {
        var command = Command("");
        command.CommandText = Expand(sql, command);
        return command;
    }

    private string Expand(FormattableString sql, DbCommand command)
    {
        var substitutions = sql.GetArguments().Select(argument => (object)(argument switch
        {
            Sql raw => raw.Text,
            SqlIn { Items: null } => "is not null",
            FormattableString fragment => Expand(fragment, command),
            _ => AddParameter(argument, command),
        }));
        return string.Format(CultureInfo.InvariantCulture, sql.Format, [.. substitutions]);
    }

    private string AddParameter(object? argument, DbCommand command)
    {
        var name = $"@p{command.Parameters.Count}";
        var (text, value) = argument is SqlIn { Items: { } items }
            ? _database.InList(name, items)
            : (name, argument ?? DBNull.Value);
        var parameter = command.CreateParameter();
        parameter.ParameterName = name;
        parameter.Value = value;
        command.Parameters.Add(parameter);
        return text;
    }
}
