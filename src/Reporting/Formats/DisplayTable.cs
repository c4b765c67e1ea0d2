using System.Globalization;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats;

/// <summary>Turns rows of values into a table for people. A plain number is an amount, and is shown without cents.</summary>
internal static class DisplayTable
{
    /// <summary>Formats the rows as a section. A column that is blank throughout is left out.</summary>
    public static Section Of(string title, IReadOnlyList<string> headings, IEnumerable<object?[]> rows)
    {
        var cells =
            rows.Select(row => Array.ConvertAll(row, cell => cell is double amount ? new Number(amount, 0) : cell)).ToList();
        var shown =
            Enumerable.Range(0, headings.Count).Where(column => cells.Exists(row => row[column] is not (null or ""))).ToList();
        return new(
            title,
            shown.ConvertAll(column => new Heading(headings[column], cells.Exists(row => row[column] is Number))),
            cells.ConvertAll<string[]>(row => [.. shown.Select(column => Text(row[column]))]))
        {
            Numbers = cells.ConvertAll<double?[]>(row => [.. shown.Select(column => (row[column] as Number)?.Value)]),
        };
    }

    /// <summary>The cell of a figure: an amount without cents, any other number to two decimals, or the word "failed".</summary>
    public static object? Cell(Figure? figure) =>
        figure is null ? null : new Number(figure.Value, figure.Currency is null ? 2 : 0);

    /// <summary>The cell of a number that a user gave, such as a quote, which keeps up to six decimals.</summary>
    public static object? Exact(double? value) => value is null ? null : new Number(value, Decimals: null);

    private static string Text(object? cell) => cell switch
    {
        // Adding 0.0 turns a negative zero into zero.
        Number { Value: { } value, Decimals: { } decimals } =>
            (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture),
        Number { Value: { } value } => value.ToString("#,0.######", CultureInfo.InvariantCulture),
        Number => Status.Failed.ToText(),
        DateOnly date => date.ToIso(),
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A numeric cell. Its value is null if the figure failed.</summary>
    private sealed record Number(double? Value, int? Decimals);
}
