using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>Appends a batch's book rows. A row that is sent again unchanged is no change, and is not stored twice.</summary>
internal sealed class BookWriter(SqlSession session, long sequence, HashSet<Topic> touched)
{
    private static readonly DateOnly Always = new(1900, 1, 1);

    public void Write(BookHistory book, IReadOnlyList<Source> sources)
    {
        // Undated rows go first, so that a correction does not undo the amendments that come with it.
        var rows =
            from source in sources
            from row in source.Submission.Rows
            orderby row.Value.EffectiveDate is not null
            select (source, row.Line, row.Value);
        var stored = new List<object?[]>();
        foreach (var (source, line, row) in rows)
        {
            var standing = book.VersionsOf(row);
            if (standing.Contains(row))
            {
                continue;
            }

            book = book.With(row);
            touched.UnionWith(standing.Append(row).SelectMany(version => version.Topics));
            stored.Add([sequence, stored.Count, row.Table.Name, row.Cells.ToJson(), source.Id, line]);
            source.Affects(standing.Append(row)
                .Min(version => version is Trade trade ? trade.TradeDate : row.EffectiveDate ?? Always));
            source.Warnings.AddRange(
                from date in Amendments(standing).Except(Amendments(book.VersionsOf(row)))
                where !sources.SelectMany(other => other.Submission.Rows).Any(again => Amends(again.Value, row.Key, date))
                select $"line {line} corrects {row.Key} on all dates, which undoes its amendment of {date.ToIso()}; "
                    + "send that again to keep it");
        }

        if (touched.Contains(Entity.Us.Topic))
        {
            RefuseASecondOwner(book);
        }

        session.Insert("book_rows", "sequence, position, table_name, cells, source_id, line", stored);
    }

    private static IEnumerable<DateOnly> Amendments(IEnumerable<BookRow> versions) =>
        versions.Select(version => version.EffectiveDate).OfType<DateOnly>();

    private static bool Amends(BookRow row, string key, DateOnly date) => row.EffectiveDate == date && Names.Match(row.Key, key);

    private static void RefuseASecondOwner(BookHistory book)
    {
        var own = book.AllVersions.OfType<Entity>().Where(entity => entity.IsOwn).Select(entity => entity.Name)
            .Distinct(Names.Comparer).ToList();
        if (own.Count > 1)
        {
            throw new RefusedException(
                $"{string.Join(" and ", own)} are both marked as own, but one store holds one book; "
                + "give the other book its own with --data");
        }
    }
}
