using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Ore;

/// <summary>
/// A master file is a whole book. So the trades, and the quotes of its date, that earlier master files gave and it does not
/// must stop counting. Whatever came from other files stays.
/// </summary>
public sealed class SupersededInputs(Database database, BookReader books)
{
    private static readonly Column SourceSystem = Column.Text("source_system");

    /// <summary>Returns the submissions, after those that end what their master files supersede.</summary>
    public IReadOnlyList<Submission> With(IReadOnlyList<Submission> submissions)
    {
        var ofMasters =
            submissions.Where(submission => submission.AsOf is not null).GroupBy(submission => submission.AsOf!.Value);
        return [.. ofMasters.SelectMany(book => Ending(book.Key, [.. book])), .. submissions];
    }

    private IEnumerable<Submission> Ending(DateOnly date, List<Submission> sent)
    {
        var sequence = database.Read(Head.Read).Sequence;
        var book = database.Read(session => books.At(session, sequence));
        var ids =
            sent.SelectMany(submission => submission.Rows).Select(row => row.Value).OfType<Trade>().Select(trade => trade.Id);
        var gone = book.On(date).GetValueOrDefault(Trade.All.InputKey, []).OfType<Trade>()
            .Where(trade => trade.Status == TradeStatus.Live && trade.Cells.Text(SourceSystem) == OreDocument.Origin)
            .ExceptBy(ids, trade => trade.Id, Names.Comparer).ToList();
        var master = sent[0] with { Digest = null, Quotes = [], Rows = [], Notes = ["what the master file supersedes"] };
        if (gone.Count > 0)
        {
            Trade Cancelled(Trade trade) =>
                new(trade.Cells.With("status", "cancelled").With(BookRow.EffectiveDateColumn.Name, date.ToIso()));
            yield return master with
            {
                Rows = gone.ConvertAll(trade => new Numbered<BookRow>(1, Cancelled(trade))),
                Warnings =
                [
                    $"trades of an earlier master file that this one lacks are cancelled from {date.ToIso()}: "
                    + Names.ListFew(gone.Select(trade => trade.Id)),
                ],
            };
        }

        var keys = sent.SelectMany(submission => submission.Quotes).Where(row => row.Value.Date == date)
            .Select(row => row.Value.Key.Identity());
        var reader = new QuoteReader(new(date, sequence, IsClose: false), new([]));
        var unused = database.Read(session => reader.Latest(session)).Values.SelectMany(quotes => quotes)
            .Where(quote => quote.Date == date && quote.Source == OreDocument.Origin)
            .ExceptBy(keys, quote => quote.Key.Identity()).ToList();
        if (unused.Count > 0)
        {
            yield return master with
            {
                Quotes = unused.ConvertAll(
                    quote => new Numbered<Quote>(1, new(quote.Key, date, 0) { Source = quote.Source, IsWithdrawal = true })),
                Warnings = [$"quotes of {date.ToIso()} from an earlier master file that this one does not use are withdrawn"],
            };
        }
    }
}
