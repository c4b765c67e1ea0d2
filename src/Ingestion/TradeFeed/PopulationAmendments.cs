using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.TradeFeed;

/// <summary>
/// Compares a whole population with the book of its date. A trade whose terms have changed is amended from that date on, so that
/// a daily feed does not rewrite earlier closes.
/// </summary>
/// <param name="feed">The submissions that make up the population.</param>
internal sealed class PopulationAmendments(BookHistory book, List<BatchSource> feed)
{
    private const int MaxNamedInWarning = 100;

    private readonly TradePopulation _population = feed[0].Submission.Population!;

    private DateOnly Date => _population.Date;

    /// <param name="restated">The population's undated rows of trades that the book has.</param>
    public List<SourcedRow> Of(IEnumerable<SourcedRow> restated) =>
        [.. restated.Select(Amendment).OfType<SourcedRow>(), .. EndMissing()];

    private static string TermsOf(Trade trade) =>
        trade.Cells.WithoutFee().Without(BookRow.EffectiveDateColumn.Name).With(trade.Status).ToJson();

    private SourcedRow? Amendment(SourcedRow row)
    {
        var sent = (Trade)row.Value;
        var current = book.TradeOn(sent.Id, Date);
        var hasNewFee = sent.Fee != 0 && !book.VersionsOf(sent).Cast<Trade>()
            .Any(version => version.Fee == sent.Fee && (sent.FeeDate ?? version.FeeDate) == version.FeeDate);
        if (current is not null && !hasNewFee && TermsOf(current) == TermsOf(sent))
        {
            return null;
        }

        if (current is not { IsOfEvent: true })
        {
            return row with { Value = sent.Cells.From(Date) };
        }

        var eventDate = current.EffectiveDate!.Value;
        var isLarger = sent.Status == TradeStatus.Live
            && (current.Status != TradeStatus.Live || Math.Abs(sent.Position) > Math.Abs(current.Position));
        if (eventDate < Date)
        {
            if (isLarger)
            {
                row.Source.Warnings.Add(
                    $"line {row.Line} gives {sent.Id} back notional that its event of {eventDate.ToIso()} took");
            }

            return row with { Value = sent.Cells.From(Date) };
        }

        // The amendment replaces the row that the day's event made, so it must carry that event's fee.
        if (isLarger || hasNewFee)
        {
            throw new RefusedException(
                $"{row.Location}: the {(isLarger ? "notional" : "fee")} of {sent.Id} contradicts its event of {Date.ToIso()}; "
                    + "correct one of them");
        }

        return row with { Value = sent.Cells.WithFeeOf(current.Cells).From(Date) };
    }

    private List<SourcedRow> EndMissing()
    {
        var listed = SourcedRow.Of(feed).Select(row => row.Value.Key).ToHashSet(Names.Comparer);
        var missing = book.On(Date).GetValueOrDefault(Trade.All.InputKey, []).Cast<Trade>()
            .Where(trade => trade.Status == TradeStatus.Live && trade.Maturity > Date && !listed.Contains(trade.Id)).ToList();
        if (missing.Count == 0)
        {
            return [];
        }

        var source = feed[0];
        source.MissingTrades.AddRange(missing.Select(trade => trade.Id));
        var outcome = _population.EndsMissing ? $"are terminated on {Date.ToIso()} without a fee" : "stay in the book";
        var ids = string.Join(", ", source.MissingTrades.Take(MaxNamedInWarning));
        var others = missing.Count > MaxNamedInWarning ? $" and more, {missing.Count} in all, which audit lists" : "";
        source.Warnings.Add($"running trades that are missing from the population {outcome}: {ids}{others}");
        return _population.EndsMissing
            ? missing.ConvertAll(
                trade => new SourcedRow(source, Line: 0, trade.Cells.WithoutFee().With(TradeStatus.Terminated).From(Date)))
            : [];
    }
}
