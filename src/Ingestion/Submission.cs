using System.Collections.ObjectModel;
using System.Security.Cryptography;
using System.Text;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Ingestion.TradeFeed;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;

namespace RiskPipeline.Ingestion;

/// <summary>The parsed rows of a file, a worksheet or a request, ready to be stored.</summary>
/// <param name="Digest">
/// A hash that recognises the submission if it is sent again, or null if it should be stored every time. A repeated request is
/// never stored again, and a repeated file only as far as it changes something.
/// </param>
/// <param name="Quotes">The quotes, which may be read from a temporary file each time that they are enumerated.</param>
public sealed record Submission(
    string Name, string? Digest, IReadOnlyCollection<Numbered<Quote>> Quotes, IReadOnlyList<Numbered<BookRow>> Rows)
{
    /// <summary>Who sends it. Its roles decide which rows it may hold.</summary>
    public Actor Actor { get; init; } = Actor.Service;

    /// <summary>The declaration that its trades, with those of the rest of its batch, are all that there are.</summary>
    public TradePopulation? Population { get; init; }

    /// <summary>The request whose row it holds, if its actor is approving one.</summary>
    internal ApprovalRequest? Approves { get; init; }

    /// <summary>The file that it came from. A workbook gives a submission for each sheet.</summary>
    public string? File { get; init; }

    /// <summary>The folder in which its file was found, if the file was not named itself.</summary>
    public string? Folder { get; init; }

    /// <summary>The one date that it is to be valued on, if its format says so. Its earlier quotes are only history.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>What it was recognised as, and its dialect.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What was left out, assumed or looks wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A vendor's second code for a name, such as the RED code of a ticker.</summary>
    internal IReadOnlyDictionary<string, string> AlternativeCodes { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Whether its format writes an index's spreads as it does a single name's.</summary>
    internal bool QuotesIndicesAsNames { get; init; }

    /// <summary>Hashes content together with a key. The same key with other content is another submission.</summary>
    /// <param name="key">An idempotency key, or anything else that distinguishes submissions of the same content.</param>
    public static string DigestOf(ReadOnlySpan<byte> content, string? key = null) => Convert.ToHexStringLower(
        SHA256.HashData([.. SHA256.HashData(content), .. Encoding.UTF8.GetBytes(key ?? "")]));

    internal static Submission Of(string format, IEnumerable<Numbered<Quote>> quotes, ReadContext context) =>
        new("", null, context.Spool.Append(quotes), []) { Notes = [format] };

    internal static Submission Of(string format, IEnumerable<Numbered<BookRow>> rows) =>
        new("", null, [], rows.ToList()) { Notes = [format] };

    /// <summary>Returns the warnings, each prefixed with the submission's name.</summary>
    internal IEnumerable<string> NamedWarnings() => Warnings.Select(warning => $"{Name}: {warning}");

    /// <summary>
    /// Returns the weekdays for which there is a usable quote, a withdrawal or an override of a quote, in order.
    /// </summary>
    public static List<DateOnly> QuotedWeekdays(IEnumerable<Submission> submissions, TimeProvider clock)
    {
        var checks = new QuoteChecks(clock.GetUtcNow().UtcDateTime);
        var overrides = submissions.SelectMany(submission => submission.Rows, (_, row) => row.Value).OfType<QuoteOverride>();
        return
        [
            .. submissions.SelectMany(submission => submission.Quotes.Where(row => !(row.Value.Date < submission.AsOf)))
                .Where(row => checks.RejectionReason(row.Value) is null)
                .Select(row => row.Value.Date)
                .Union(overrides.Select(row => row.Date).Where(date => date <= checks.LatestDate))
                .Where(BusinessCalendar.WeekendsOnly.IsBusinessDay).Order(),
        ];
    }
}

/// <summary>The outcome of storing a submission.</summary>
/// <param name="Accepted">The number of rows that will be used.</param>
/// <param name="Rejected">The quotes that are stored but will not be used.</param>
public sealed record Receipt(
    string Name, long Sequence, int Accepted, IReadOnlyList<Objection> Rejected, IReadOnlyList<string> Warnings)
{
    /// <summary>The quotes that look wrong. They are used, but their figures are stale until they are confirmed.</summary>
    public IReadOnlyList<Objection> Flagged { get; init; } = [];

    /// <summary>The numbers of the requests for the rows that wait for a second person.</summary>
    public IReadOnlyList<long> Requests { get; init; } = [];

    /// <summary>The ids of the running trades that a whole population lacks.</summary>
    public IReadOnlyList<string> MissingTrades { get; init; } = [];

    /// <summary>Whether the submission had been stored before and changes nothing. The receipt is then the original.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>Formats the receipt as lines of text.</summary>
    public IEnumerable<string> Lines() =>
    [
        $"{(IsRepeat ? "Had been stored before" : "Stored")} as batch {Sequence}. Rows accepted: {Accepted}.",
        .. Rejected.Select(quote => $"line {quote.Row} is not used: {quote.Reason}"),
        .. Flagged.Select(quote => $"line {quote.Row} looks wrong: {quote.Reason}"),
        .. Warnings,
    ];
}

/// <summary>The reason why a quote was rejected or flagged.</summary>
/// <param name="Row">The line of a CSV file, or the position in a JSON array, counted from 1.</param>
public sealed record Objection(int Row, string Reason);
