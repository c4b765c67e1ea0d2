using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Spooling;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;
using static System.FormattableString;

namespace RiskPipeline.Ingestion;

/// <summary>Collects the problems, the warnings and the options used while one sheet or document is read.</summary>
/// <param name="rowLabel">The word that messages put before a row's number.</param>
internal sealed class ReadContext(string source, ReadOptions options, string rowLabel = "line")
{
    private const int MaximumMessages = 1_000;
    private const int MaximumExcerptLength = 60;

    private readonly List<string> _problems = [];
    private readonly HashSet<string> _problemsReportedOnce = [];
    private readonly List<string> _notes = [];
    private readonly List<string> _warnings = [];
    private readonly Dictionary<int, string> _suspectLines = [];
    private readonly OrderedDictionary<(string Heading, string Detail), (int Count, int FirstLine)> _counts = [];

    public string Source => source;

    public string RowLabel => rowLabel;

    public ReadOptions Options => options;

    public IReadOnlyList<string> Problems => _problems;

    /// <summary>Whether to stop reading, because further problems would tell the user nothing new.</summary>
    public bool HasTooManyProblems => _problems.Count > MaximumMessages;

    /// <summary>The options that affected the result. The same file with other options is another submission.</summary>
    public SortedDictionary<string, string> UsedOptions { get; } = new(StringComparer.Ordinal);

    public NameUse NameUse { get; set; }

    /// <summary>The maximum number of quotes in a posted history, each of whose lines can have many.</summary>
    public int MaxQuotes { get; init; } = int.MaxValue;

    /// <summary>Where the quotes that are read are kept. The files of one command share it.</summary>
    public QuoteSpool Spool { get; init; } = new();

    /// <summary>Quotes a user's text for a message, and shortens it if it is long.</summary>
    public static string Excerpt(string text) =>
        $"'{(text.Length > MaximumExcerptLength ? text[..MaximumExcerptLength] + "…" : text)}'";

    /// <summary>Returns the key in <see cref="UsedOptions"/> of an option, which may be about one column.</summary>
    public static string OptionKey(string option, string? column) => $"--{option} {column}".TrimEnd();

    /// <summary>Returns an option's value, or null if it is not given, and records that it was used.</summary>
    public string? UseOption(Column option)
    {
        var value = options.Given.Text(option);
        if (value is not null)
        {
            UsedOptions[OptionKey(option.Name, column: null)] = value;
        }

        return value;
    }

    /// <summary>Returns what <c>--column</c> maps a column to, or null, and records that the option was used.</summary>
    public string? UseColumnMapping(string column)
    {
        var (name, meaning) = options.Columns.LastOrDefault(mapping => Header.IsSameName(mapping.Column, column));
        if (name is null)
        {
            return null;
        }

        UsedOptions[OptionKey("column", name)] = meaning;
        return meaning;
    }

    /// <summary>Returns the factor that <c>--scale</c> gives a column, or null, and records that the option was used.</summary>
    /// <param name="column">The column's name, or null for the scale that names no column.</param>
    public double? UseScale(string? column)
    {
        var (name, factor) = options.Scales.LastOrDefault(
            scale => scale.Column is null || column is null ? scale.Column == column : Header.IsSameName(scale.Column, column));
        if (factor == 0)
        {
            return null;
        }

        UsedOptions[OptionKey("scale", name)] = CellText.Text(factor);
        return factor;
    }

    /// <summary>Records a problem for which the whole file will be refused.</summary>
    public void Refuse(int line, string problem)
    {
        if (!HasTooManyProblems)
        {
            var text = _problems.Count < MaximumMessages ? problem : "there are too many problems to read on";
            _problems.Add($"{source}, {rowLabel} {line}: {text}");
        }
    }

    /// <summary>Records a problem that many columns or rows may share, unless it has been recorded.</summary>
    public void RefuseOnce(int line, string problem)
    {
        if (_problemsReportedOnce.Add(problem))
        {
            Refuse(line, problem);
        }
    }

    /// <summary>Counts a line in the warning about lines that are not used.</summary>
    public void Skip(int line, string detail) => CountInWarning($"{rowLabel}s not used", line, detail);

    /// <summary>Counts a line in a warning of the form "heading: 3 detail (from line 7)".</summary>
    public void CountInWarning(string heading, int line, string detail)
    {
        var (count, firstLine) = _counts.GetValueOrDefault((heading, detail), (0, line));
        _counts[(heading, detail)] = (count + 1, firstLine);
    }

    /// <summary>Has the quotes of a line flagged, unless earlier quotes show that they were read correctly.</summary>
    public void MarkSuspect(int line, string reason) => _suspectLines.TryAdd(line, reason);

    /// <summary>Records what was recognised, such as the file's dialect.</summary>
    public void Note(string note) => AddOnce(_notes, note);

    public void Warn(string warning) => AddOnce(_warnings, warning);

    /// <summary>Completes a submission with its name, digest, notes and warnings.</summary>
    /// <param name="digest">The digest of the content alone, without the options.</param>
    public Submission Finish(Submission submission, string? digest)
    {
        UnitErrors.Report(submission, this);
        if (digest is not null && UsedOptions.Count > 0)
        {
            digest = Submission.DigestOf([], $"{digest}{string.Concat(UsedOptions)}");
        }

        return submission with
        {
            Name = source,
            Quotes = _suspectLines.Count == 0 ? submission.Quotes : Spool.Append(submission.Quotes.Select(MarkIfSuspect)),
            Digest = digest,
            Notes = [.. submission.Notes, .. _notes],
            Warnings = [.. CountedWarnings(), .. _warnings],
        };
    }

    private static void AddOnce(List<string> messages, string message)
    {
        if (messages.Count < MaximumMessages && !messages.Contains(message))
        {
            messages.Add(message);
        }
    }

    private IEnumerable<string> CountedWarnings() => _counts.GroupBy(
        entry => entry.Key.Heading,
        entry => Invariant($"{entry.Value.Count:N0} {entry.Key.Detail} ")
            + $"({(entry.Value.Count > 1 ? "from " : "")}{rowLabel} {entry.Value.FirstLine})",
        (heading, counts) => $"{heading}: {string.Join("; ", counts)}");

    private Numbered<Quote> MarkIfSuspect(Numbered<Quote> row) =>
        _suspectLines.TryGetValue(row.Line, out var reason) ? row with { Value = row.Value with { FlagReason = reason } } : row;
}
