using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Ingestion.TradeFeed;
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

    private static Numbered<BookRow> From(DateOnly date, Cells trade) => new(1, trade.From(date));

    private static bool IsFromMaster(BookRow trade) => trade.Cells.Text(SourceSystem) == OreDocument.Origin;

    private IEnumerable<Submission> Ending(DateOnly date, List<Submission> sent)
    {
        var sequence = database.Read(Head.Read).Sequence;
        var template = sent[0] with { Digest = null, Quotes = [], Rows = [], Notes = ["what it supersedes"], Warnings = [] };
        return new[] { Trades(template, date, sequence, sent), Quotes(template, date, sequence, sent) }
            .Where(submission => submission.Rows.Count + submission.Quotes.Count > 0);
    }

    /// <summary>Cancels the trades that are gone, and brings back those that were cancelled so and have returned.</summary>
    private Submission Trades(Submission template, DateOnly date, long sequence, List<Submission> sent)
    {
        var book = database.Read(session => books.At(session, sequence));
        var trades = sent.SelectMany(submission => submission.Rows, (_, row) => row.Value).OfType<Trade>().ToList();
        var gone = book.On(date).GetValueOrDefault(Trade.All.InputKey, []).OfType<Trade>()
            .Where(trade => trade.Status == TradeStatus.Live && IsFromMaster(trade))
            .ExceptBy(trades.Select(trade => trade.Id), trade => trade.Id, Names.Comparer).ToList();
        var returned = trades.Where(
            trade => book.VersionsOf(trade).LastOrDefault(version => version.EffectiveDate <= date)
                is Trade { Status: TradeStatus.Cancelled } cancelled && IsFromMaster(cancelled));
        var warning = $"trades of an earlier master file that this one lacks are cancelled from {date.ToIso()}: "
            + Names.ListFew(gone.Select(trade => trade.Id));
        return template with
        {
            Rows =
            [
                .. gone.Select(trade => From(date, trade.Cells.With("status", "cancelled"))),
                .. returned.Select(trade => From(date, trade.Cells)),
            ],
            Warnings = gone.Count > 0 ? [warning] : [],
        };
    }

    private Submission Quotes(Submission template, DateOnly date, long sequence, List<Submission> sent)
    {
        var keys = sent.SelectMany(submission => submission.Quotes).Where(row => row.Value.Date == date)
            .Select(row => row.Value.Key.Identity());
        var reader = new QuoteReader(new(date, sequence, IsClose: false), new([]));
        var withdrawals = database.Read(session => reader.Latest(session)).Values.SelectMany(quotes => quotes)
            .Where(quote => quote.Date == date && quote.Source == OreDocument.Origin)
            .ExceptBy(keys, quote => quote.Key.Identity())
            .Select(quote => new Numbered<Quote>(1, new(quote.Key, date, 0) { Source = quote.Source, IsWithdrawal = true }));
        return template with
        {
            Quotes = [.. withdrawals],
            Warnings = [$"quotes of {date.ToIso()} from an earlier master file that this one does not use are withdrawn"],
        };
    }
}
