using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// A prepared insert of a fixed number of rows. It calls SQLite directly, because the provider looks up and binds every
/// parameter of every row, which takes several times as long as storing the row.
/// </summary>
internal sealed class SqliteInsert : IDisposable
{
    private readonly sqlite3 _connection;
    private readonly sqlite3_stmt _statement;

    // A parameter keeps its value from one execution to the next, and most columns of a long history repeat.
    private readonly object?[] _bound;

    public SqliteInsert(SqliteConnection connection, string table, string[] columns, int rows)
    {
        _connection = connection.Handle!;
        _bound = new object?[rows * columns.Length];
        var row = $"({string.Join(", ", columns.Select(_ => "?"))})";
        var values = string.Join(", ", Enumerable.Repeat(row, rows));

        // "Or fail" spares SQLite a journal with which to undo the one statement. An error ends the whole transaction anyway.
        var sql = $"insert or fail into {table} ({string.Join(", ", columns)}) values {values}";
        Check(sqlite3_prepare_v2(_connection, sql, out _statement));
    }

    public void Execute(ReadOnlySpan<object?[]> rows)
    {
        var parameter = 0;
        foreach (var row in rows)
        {
            foreach (var value in row)
            {
                if (!Equals(value, _bound[parameter]))
                {
                    Check(Bind(parameter + 1, value));
                    _bound[parameter] = value;
                }

                parameter++;
            }
        }

        Check(sqlite3_step(_statement));
        Check(sqlite3_reset(_statement));
    }

    public void Dispose() => _statement.Dispose();

    private int Bind(int parameter, object? value) => value switch
    {
        null => sqlite3_bind_null(_statement, parameter),
        long number => sqlite3_bind_int64(_statement, parameter, number),
        int number => sqlite3_bind_int(_statement, parameter, number),
        double number when !double.IsNaN(number) => sqlite3_bind_double(_statement, parameter, number),
        string text => sqlite3_bind_text(_statement, parameter, text),
        _ => Bind(parameter, SqliteValue.Of(value)),
    };

    private void Check(int result) => SqliteException.ThrowExceptionForRC(result, _connection);
}
