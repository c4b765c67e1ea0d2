using System.Text;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>One of ORE's files, and the rows and quotes of ours that it has been translated into.</summary>
/// <param name="description">What the file is, such as "ORE's portfolio".</param>
internal sealed class OreDocument(ReadContext context, string description)
{
    /// <summary>The source of the quotes, and the source system of the trades, that a master file gives.</summary>
    public const string Origin = "ORE";

    public ReadContext Context => context;

    public List<Numbered<BookRow>> Rows { get; } = [];

    public List<Numbered<Quote>> Quotes { get; } = [];

    /// <summary>Returns one submission for each table, or an empty one that carries the warnings.</summary>
    /// <param name="asOf">The date of the master file that named this one, or null if none did.</param>
    public IEnumerable<Submission> Submissions(DateOnly? asOf)
    {
        List<Submission> tables = [.. Rows.GroupBy(row => row.Value.Table.Name, (table, rows) => Submission.Of(table, rows))];
        if (Quotes.Count > 0)
        {
            tables.Insert(0, Submission.Of(QuoteTable.Layout.Name, Quotes.OrderBy(quote => quote.Line), context));
        }

        foreach (var (index, table) in tables.DefaultIfEmpty(new("", null, [], [])).Index())
        {
            var described = table with
            {
                Name = context.Source,
                File = context.Source,
                AsOf = asOf,
                Digest = DigestOf(table),
                Notes = [string.Join(", as ", table.Notes.Prepend(description))],
            };
            yield return index == 0 ? context.Finish(described, described.Digest) : described;
        }
    }

    // What a file means depends on the others, so it is the translation that tells whether it has been stored before.
    private string DigestOf(Submission table)
    {
        var lines = table.Rows.Select(row => row.Value.Cells.ToJson())
            .Concat(table.Quotes.Select(quote => new Cells(QuoteTable.Write(quote.Value)).ToJson()));
        return Submission.DigestOf(Encoding.UTF8.GetBytes(string.Join('\n', lines)), Path.GetFileName(context.Source));
    }
}
