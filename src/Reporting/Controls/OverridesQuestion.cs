using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Provenance;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Controls;

/// <summary>The <c>overrides</c> command and route: the overrides in force, each beside the quote that it beats.</summary>
internal sealed class OverridesQuestion() : Question(
    "overrides", "List the overrides of quotes and prices that are in force, and who made each.", ReportRequest.SourceParameters)
{
    public static Section Table(
        IEnumerable<OverrideRow> overrides, Func<OverrideRow, double?>? marketValue = null) => DisplayTable.Of(
        "Overrides",
        ["What", "Value", "Market", "From", "Expires", "By", "Approved by", "Reason"],
        overrides.Select(row => new[]
        {
            row.Subject, DisplayTable.Exact(row.Value), DisplayTable.Exact(marketValue?.Invoke(row)), row.Date, row.Expires,
            row.Author, row.ApprovedBy, row.Reason,
        }));

    public override Answer Ask(ReportRequest request)
    {
        var source = request.ResolveSource();
        var overrides = OverrideRow.InForce(source.Reader.Book, source.AsOf.Date).ToList();
        var inputKeys = overrides.OfType<QuoteOverride>().Select(row => row.QuoteKey.InputKey).ToHashSet();
        var market = request.Archive.Database
            .Read(session => new QuoteReader(source.AsOf, source.Reader.Settings).Latest(session, inputKeys))
            .Values.SelectMany(quotes => quotes).ToDictionary(quote => quote.Key.Identity());

        // A later fixing or report is not the one that an override corrects.
        double? MarketValue(OverrideRow row) =>
            market.GetValueOrDefault(row.Key) is { } quote && (!quote.Kind.Family.IsOfEvents || quote.Date == row.Date)
                ? quote.Value
                : null;

        return new(
            $"Overrides at {source}{(overrides.Count == 0 ? ": none" : "")}",
            ["date", "kind", "name", "tenor", "terms", "value", "market_value", "expires", "reason", "author", "approved_by"],
            from row in overrides
            let key = (row as QuoteOverride)?.QuoteKey
            select new object?[]
            {
                row.Date, key?.Kind.Name ?? "pv", key?.Name ?? row.Key, key?.Tenor?.ToString(),
                key is null ? null : QuoteText.Terms(key), row.Value, MarketValue(row), row.Expires, row.Reason, row.Author,
                row.ApprovedBy,
            },
            [Table(overrides, MarketValue)]);
    }
}
