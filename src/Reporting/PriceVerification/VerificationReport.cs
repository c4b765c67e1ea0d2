using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Formats;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>Stores, loads and lays out the lines of a price verification.</summary>
internal static class VerificationReport
{
    private const int MaxRowsShown = 25;

    private static readonly string StoredColumns = string.Join(", ", VerificationLine.Columns);

    private static readonly (VerificationLevel Level, string Title)[] Titles =
    [
        (VerificationLevel.Book, "Books"), (VerificationLevel.NettingSet, "Netting sets"),
        (VerificationLevel.Trade, "Overridden prices, against their models"), (VerificationLevel.Name, "Names"),
        (VerificationLevel.Quote, "Quotes"),
    ];

    public static IReadOnlyList<string> Columns { get; } = ["date", "version", .. VerificationLine.Columns];

    public static string Summary(List<VerificationLine> lines)
    {
        var breaches = lines.Count(line => line.Result == VerificationLine.Breach);
        var untested = lines.Count(line => line.Result == VerificationLine.NoTolerance);
        var unverified = lines.Count(line => line is { Quote: not null, Result: VerificationLine.Unverified });
        return $"breaches: {breaches}, without a tolerance: {untested}, unverified quotes: {unverified}";
    }

    /// <param name="id">The number of the verification's entry in the audit log.</param>
    public static void Store(SqlSession session, long id, List<VerificationLine> lines) => session.Insert(
        "verification_lines",
        $"action_id, position, {StoredColumns}",
        lines.Select<VerificationLine, object?[]>((line, position) => [id, position, .. line.Cells()]));

    public static List<VerificationLine> Load(SqlSession session, long id) =>
    [
        .. from row in session.Tables.VerificationLines
           where row.ActionId == id
           orderby row.Position
           select new VerificationLine(row.Level, row.Id, row.Measure)
           {
               Quote = row.Quote,
               Desk = row.Desk,
               Independent = row.Independent,
               Difference = row.Difference,
               Tolerance = row.Tolerance,
               Result = row.Result,
               Reserve = row.Reserve,
               Currency = row.Currency,
               Status = Enum.Parse<Status>(row.Status, true),
               Reason = row.Reason,
           },
    ];

    /// <param name="entry">The verification's entry in the audit log.</param>
    public static Answer Of(AuditEntry entry, List<VerificationLine> lines) => new(
        $"Prices of {entry.Date?.ToIso()}, version {entry.Version}, verified by {entry.Actor} against "
            + $"{entry.Subject ?? "no other source"}, in {lines[0].Currency}; {entry.Detail}",
        Columns,
        lines.Select<VerificationLine, object?[]>(line => [entry.Date, entry.Version, .. line.Cells()]),
        Titles.Select(
            section => Table(section.Title, lines.FindAll(line => line.Level == section.Level.ToSnakeCase()))));

    // Every breach is shown, and then the largest of the other differences.
    private static Section Table(string title, List<VerificationLine> lines)
    {
        var breaches = lines.Count(line => line.Result == VerificationLine.Breach);
        var shown = lines.OrderByDescending(line => line.Result == VerificationLine.Breach)
            .ThenByDescending(line => Math.Abs(line.Difference ?? 0)).Take(Math.Max(MaxRowsShown, breaches)).ToList();
        var table = DisplayTable.Of(
            title,
            ["Id", "What", "Desk", "Independent", "Difference", "Tolerance", "Result", "Reserve", "Status", "Why"],
            from line in shown
            let isQuote = line.Quote is not null
            select new[]
            {
                line.Id, line.Quote ?? line.Measure, isQuote ? DisplayTable.Exact(line.Desk) : line.Desk,
                isQuote ? DisplayTable.Exact(line.Independent) : line.Independent, line.Difference, line.Tolerance, line.Result,
                line.Reserve, line.Status.ToText(), line.Reason,
            });
        return shown.Count < lines.Count
            ? table with { Footnote = $"{shown.Count} of {lines.Count}; csv and json list all." }
            : table;
    }
}
