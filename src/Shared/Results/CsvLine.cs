using System.Globalization;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Results;

/// <summary>Formats the lines of the CSV files that the program writes.</summary>
public static class CsvLine
{
    /// <summary>
    /// Formats one line of RFC 4180 CSV, with numbers at full precision. Text that a spreadsheet would run as a formula gets a
    /// leading apostrophe.
    /// </summary>
    public static string Of(IEnumerable<object?> cells) => string.Join(',', cells.Select(cell => cell switch
    {
        null => "",
        string text => Quoted(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text),
        double number => CellText.Text(number),
        DateOnly date => date.ToIso(),
        DateTime moment => moment.ToString("O", CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        _ => FormattableString.Invariant($"{cell}"),
    }));

    // Some spreadsheets split at a semicolon, which would start a new cell, and perhaps a formula, in the middle of a user's
    // text. CSV libraries quote only for their own separator, so none is used here.
    private static string Quoted(string text) =>
        text.AsSpan().IndexOfAny(",;\"\r\n") < 0 ? text : $"\"{text.Replace("\"", "\"\"")}\"";
}
