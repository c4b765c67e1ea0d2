using RiskPipeline.Shared;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Retention;

/// <summary>
/// Writes an archive: an embedded store with some snapshots, and every input that they can have read. It reads all of it back
/// before it gives the folder its name.
/// </summary>
/// <param name="head">The store's position. Later batches are left out.</param>
/// <param name="before">The first date whose quotes are left out.</param>
internal sealed class ArchiveWriter(Database database, Head head, DateOnly before, IReadOnlyList<Close> snapshots)
{
    // These tables hold the state of a running pipeline. Every other is copied, whole unless it has a filter below.
    private static readonly string[] LeftOut = ["migrations", "head", "topics", "units", "readers", "history", "write_tests"];

    private FormattableString IsStored => $"sequence <= {head.Sequence}";

    private FormattableString IsOldQuote => $"{IsStored} and date < {before}";

    private SqlIn Runs => SqlIn.Numbers(snapshots.Select(snapshot => snapshot.Id));

    /// <param name="folder">A folder that does not exist yet.</param>
    /// <exception cref="RefusedException">The archive cannot be written, or does not read back as it was written.</exception>
    public void Write(string folder, CancellationToken cancellation)
    {
        var unfinished = $"{folder}.unfinished-{Path.GetRandomFileName()}";
        try
        {
            Check(unfinished, Copy(unfinished, cancellation));
            Directory.Move(unfinished, folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusedException($"{folder} cannot be written, so nothing was archived: {error.Message}");
        }
        finally
        {
            if (Directory.Exists(unfinished))
            {
                Directory.Delete(unfinished, recursive: true);
            }
        }
    }

    private static List<Table> Tables(SqlSession archive) => archive
        .Query($"select name from sqlite_master where type = 'table' and name not like 'sqlite%'", row => row.Text())
        .Except(LeftOut)
        .Select(name => new Table(
            name, string.Join(", ", archive.Query($"select name from pragma_table_info({name})", row => $"\"{row.Text()}\""))))
        .ToList();

    /// <summary>Opens the file anew, so that what is compared is what a later reader will find.</summary>
    private static void Check(string folder, Dictionary<Table, Checksum> written)
    {
        using var archive = new SqliteDatabase(folder);
        var faults = archive.Read(session => session.Query($"pragma integrity_check", row => row.Text()));
        faults.Remove("ok");
        foreach (var (table, expected) in written)
        {
            var found = new Checksum();
            archive.Read(session => session.Rows(table.Select).Select(found.Add).LongCount());
            if (!found.Matches(expected))
            {
                faults.Add($"its table {table.Name} differs");
            }
        }

        if (faults.Count > 0)
        {
            throw new RefusedException($"the archive does not read back as it was written, so nothing was archived: {faults[0]}");
        }
    }

    private Dictionary<Table, Checksum> Copy(string folder, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        using var archive = new SqliteDatabase(folder);
        return archive.Write(SequenceLock.Exclusive, target =>
        {
            var written = Tables(target).ToDictionary(table => table, table => database.Read(source =>
            {
                var checksum = new Checksum();
                target.Insert(table.Name, table.Columns, source.Rows($"{table.Select} where {Filter(table.Name)}").Select(row =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return checksum.Add(row);
                }));
                return checksum;
            }));
            var lastQuoted = target.Query($"select max(date) from quotes", row => row.Optional<DateOnly>()).Single();
            (head with { QuoteDate = lastQuoted, PinnedDate = null, LiveBuild = null }).Write(target);
            return written;
        });
    }

    private FormattableString Filter(string table) => table switch
    {
        "quotes" or "rejected_quotes" => IsOldQuote,
        "book_rows" or "withdrawals" or "confirmations" => IsStored,
        "flagged_quotes" => $"arrival in (select arrival from quotes where {IsOldQuote})",
        "sources" => $"""
            id in (
                select source_id from quotes where {IsOldQuote} union select source_id from rejected_quotes where {IsOldQuote}
                union select source_id from withdrawals where {IsStored} union select source_id from book_rows where {IsStored})
            """,
        "closes" => $"id {Runs}",
        "outcomes" or "summaries" or "pending_effects" => $"run {Runs}",
        "verification_lines" => $"action_id in (select id from actions where date < {before})",
        _ => $"true",
    };

    private sealed record Table(string Name, string Columns)
    {
        public FormattableString Select => $"select {new Sql(Columns)} from {new Sql(Name)}";
    }

    /// <summary>The number of some rows and the sum of their hashes, which does not depend on their order.</summary>
    private sealed class Checksum
    {
        private long _count;
        private long _sum;

        public bool Matches(Checksum other) => _count == other._count && _sum == other._sum;

        /// <summary>Adds a row as SQLite stores it, and returns the row.</summary>
        public object?[] Add(object?[] row)
        {
            var hash = new HashCode();
            foreach (var value in row)
            {
                hash.Add(SqliteValue.Of(value));
            }

            _count++;
            _sum += hash.ToHashCode();
            return row;
        }
    }
}
