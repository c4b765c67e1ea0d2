using RiskPipeline.Ingestion.Files;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Parsing;

/// <summary>
/// Decides which of two conventions each column of a table follows, such as day or month first. An option decides; else any cell
/// of the column that is valid under only one convention; else the other columns, if they agree.
/// </summary>
/// <param name="option">The option whose two choices name the conventions.</param>
/// <param name="rows">The table's rows. They are read ahead of the table's reader, only as far as an ambiguity requires.</param>
/// <param name="conventionOfCell">Returns the convention that a row's cell proves, if it proves one.</param>
internal sealed class ColumnFormat(
    Column option, ReadContext context, IEnumerable<TextRow> rows, Func<TextRow, int, Convention?> conventionOfCell) : IDisposable
{
    private readonly Dictionary<int, (Convention Convention, int Line, string Text)> _evidenceByColumn = [];
    private readonly IEnumerator<TextRow> _lookAhead = rows.GetEnumerator();

    /// <summary>Whether neither an option nor any cell so far has shown a convention.</summary>
    public bool IsUnknown => _evidenceByColumn.Count == 0 && context.UseOption(option) is null;

    /// <summary>Returns the convention that a cell of the column has proved so far, or null if none has.</summary>
    public Convention? Proved(int column) => _evidenceByColumn.TryGetValue(column, out var evidence) ? evidence.Convention : null;

    /// <summary>Returns why a cell's convention conflicts with its column's, or null if it does not.</summary>
    public string? Conflict(TextRow row, int column, Convention convention)
    {
        if (context.Options.Given.Text(option) is { } choice)
        {
            return Named(choice) == convention ? null : $"which contradicts {context.Options.Usage(option.Name, choice)}";
        }

        _evidenceByColumn.TryAdd(column, (convention, row.Line, row.Cells[column]));
        var first = _evidenceByColumn[column];
        return first.Convention == convention
            ? null
            : $"but {ReadContext.Excerpt(first.Text)} on {context.RowLabel} {first.Line} is written the other way; "
                + "write them alike";
    }

    /// <summary>Returns a column's convention, or null if nothing decides it.</summary>
    /// <param name="fallback">The convention to assume if no cell of the table shows either.</param>
    public Convention? Decide(int column, Convention? fallback)
    {
        if (context.UseOption(option) is { } choice)
        {
            return Named(choice);
        }

        while (!_evidenceByColumn.ContainsKey(column) && _lookAhead.MoveNext())
        {
            CollectEvidence(_lookAhead.Current);
        }

        if (_evidenceByColumn.TryGetValue(column, out var evidence))
        {
            return evidence.Convention;
        }

        if (_evidenceByColumn.Count == 0)
        {
            return fallback;
        }

        return _evidenceByColumn.Values.Select(other => other.Convention).Distinct().ToList() is [var agreed] ? agreed : null;
    }

    /// <summary>Tells the user how to resolve an ambiguity.</summary>
    /// <param name="withoutOptions">The advice for a user who cannot give options.</param>
    public string Advice(string withoutOptions) => context.Options.Syntax is null
        ? withoutOptions
        : $"say which with {string.Join(" or ", option.Choices.Select(choice => context.Options.Usage(option.Name, choice)))}";

    public void Dispose() => _lookAhead.Dispose();

    private Convention Named(string choice) => choice == option.Choices[0] ? Convention.First : Convention.Second;

    private void CollectEvidence(TextRow row)
    {
        for (var column = 0; column < row.Cells.Length; column++)
        {
            if (!_evidenceByColumn.ContainsKey(column) && conventionOfCell(row, column) is { } convention)
            {
                _evidenceByColumn[column] = (convention, row.Line, row.Cells[column]);
            }
        }
    }
}
