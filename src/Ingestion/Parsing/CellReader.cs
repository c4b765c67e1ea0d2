using System.Text.RegularExpressions;
using RiskPipeline.Ingestion.Checking;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.Parsing;

/// <summary>A cell's canonical text, or else its problem.</summary>
/// <param name="Problem">Continues the message "column x is 'text'".</param>
/// <param name="IsAmbiguous">Whether the problem is an ambiguity, which one option resolves for the whole column.</param>
internal readonly record struct ParsedCell(string? Text, string? Problem = null, bool IsAmbiguous = false);

/// <summary>Converts the cells of one table from the dialect of their file to the canonical text that is stored.</summary>
internal sealed partial class CellReader : IDisposable
{
    /// <summary>The text that stands for a formula with no result.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    private const string DecimalCommas = "decimal commas";
    private const int MaximumCacheSize = 100_000;
    private const double MaximumUsualSpreadBp = 10_000;

    private const Convention DecimalPoint = Convention.First;
    private const Convention DecimalComma = Convention.Second;
    private const Convention DayFirst = Convention.First;
    private const Convention MonthFirst = Convention.Second;

    private readonly Sheet _sheet;
    private readonly ReadContext _context;
    private readonly Column?[] _columns;
    private readonly ColumnFormat _decimalSeparator;
    private readonly ColumnFormat _dateOrder;
    private readonly bool _holdsQuotes;

    // Dates, kinds and names repeat, so each is parsed once and its text is shared.
    private readonly Dictionary<(int Column, string Text), string> _cache = [];

    public CellReader(Sheet sheet, IEnumerable<TextRow> rows, Column?[] columns, ReadContext context)
    {
        _sheet = sheet;
        _columns = columns;
        _context = context;
        _holdsQuotes = Array.Exists(columns, column => column?.Name == "date");
        _decimalSeparator = new(ReadOptions.DecimalSeparator, context, rows, DecimalSeparatorOfCell);
        _dateOrder = new(ReadOptions.DateOrder, context, rows, DateOrderOfCell);
    }

    /// <inheritdoc cref="Tables.Table.MonthFirstPublisher"/>
    public string? MonthFirstPublisher { get; init; }

    /// <inheritdoc cref="Tables.Table.IsDayFirst"/>
    public bool IsDayFirst { get; init; }

    /// <summary>Whether a cell says that there is no value. NA and NULL may be names, so they say it only outside text.</summary>
    public static bool IsUnavailable(string text, Column column) => text[0] is 'N' or 'n' or '#'
        && (text.StartsWith("#N/A", StringComparison.OrdinalIgnoreCase) || Names.Match(text, "N/A")
            || (column.Form != CellForm.Text && text.ToUpperInvariant() is "NA" or "N.A." or "NULL"));

    /// <param name="unit">The unit to convert a number to.</param>
    /// <param name="scale">The factor for a number that has no unit after it.</param>
    public ParsedCell Read(TextRow row, int index, NumberUnit unit, double scale)
    {
        var text = row.Cells[index];
        var column = _columns[index]!;
        if (column.Form != CellForm.Number && _cache.TryGetValue((index, text), out var cached))
        {
            return new(cached);
        }

        var parsed = column.Form switch
        {
            _ when text == Uncalculated => new(null, ", a formula without a result; open the workbook and save it"),
            _ when text[0] == '#' && SpreadsheetError().IsMatch(text) => new(null, ", an error; correct its formula"),
            CellForm.Number => Number(row, index, unit, scale),
            CellForm.Date => Date(row, index),
            CellForm.Tenor => DateText.Period(text) is { } period ? new(period) : Date(row, index),
            CellForm.Flag => new(Flag(text)),
            CellForm.Choice => new(column.Canonical(text) ?? text.Replace(' ', '_').Replace('-', '_')),
            _ => new ParsedCell(text),
        };
        if (parsed.Text is null)
        {
            return parsed;
        }

        if (column.Canonical(parsed.Text) is not { } canonical)
        {
            var hint = Names.Suggestion(parsed.Text, column.Choices);
            return new(null, hint == "" ? $"; expected {column.Expected}" : hint);
        }

        if (column.Form != CellForm.Number && _cache.Count < MaximumCacheSize)
        {
            _cache[(index, text)] = canonical;
        }

        return new(canonical);
    }

    /// <summary>
    /// Returns the number in a cell that holds only digits, a sign, and the decimal separator that its column is known to have.
    /// Returns null for any other cell, which needs <see cref="Read"/>.
    /// </summary>
    public double? PlainNumber(TextRow row, int index)
    {
        var convention = row.IsNumber?[index] == true ? DecimalPoint : _decimalSeparator.Proved(index);
        var number = NumberText.Plain(row.Cells[index], convention);
        if (convention == DecimalComma && number is not null && row.Cells[index].Contains(','))
        {
            _context.Note(DecimalCommas);
        }

        return number;
    }

    public void Dispose()
    {
        _decimalSeparator.Dispose();
        _dateOrder.Dispose();
    }

    private static string Flag(string text) => text.ToUpperInvariant() switch
    {
        "YES" or "Y" or "1" => "true",
        "NO" or "N" or "0" => "false",
        _ => text,
    };

    // No percentage runs to thousands, so the separator in one is the decimal separator.
    private static Convention? DecimalSeparatorIfPercentage(string text, NumberUnit unit)
    {
        if (unit is not (NumberUnit.Percent or NumberUnit.Fraction))
        {
            return null;
        }

        return text.Contains('.') ? DecimalPoint : DecimalComma;
    }

    // Few people write a fraction with a zero at its end, and few spreads exceed 10,000 bp.
    private static bool LooksLikeThousands(double integer, NumberUnit unit) => integer % 10 == 0
        && (unit == NumberUnit.None || (unit == NumberUnit.BasisPoints && Math.Abs(integer) <= MaximumUsualSpreadBp));

    private static ParsedCell InUnit(double number, NumberUnit writtenUnit, NumberUnit unit, double scale)
    {
        if (writtenUnit == NumberUnit.None)
        {
            return new(CellText.Text(scale == 1 ? number : NumberText.Scale(number, scale)));
        }

        return unit == NumberUnit.None
            ? new(null, "; expected a number without % or bp")
            : new(CellText.Text(NumberText.Shift(number, places: unit - writtenUnit)));
    }

    [GeneratedRegex(@"^(#[A-Z/0]+[!?]|#{3,})$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("[ T][0-9]{1,2}:[0-9]{2}")]
    private static partial Regex TimeOfDay();

    private Convention? DateOrderOfCell(TextRow row, int index) =>
        _columns.ElementAtOrDefault(index)?.Form is CellForm.Date or CellForm.Tenor
            ? DateText.Read(row.Cells[index], _sheet.DateEpoch).OnlyConvention
            : null;

    private Convention? DecimalSeparatorOfCell(TextRow row, int index)
    {
        if (_columns.ElementAtOrDefault(index) is not { Form: CellForm.Number } column || row.IsNumber?[index] == true)
        {
            return null;
        }

        var (value, writtenUnit) = NumberText.Read(row.Cells[index]);
        var unit = writtenUnit == NumberUnit.None ? column.Unit : writtenUnit;
        return value.IsAmbiguous ? DecimalSeparatorIfPercentage(row.Cells[index], unit) : value.OnlyConvention;
    }

    private ParsedCell Number(TextRow row, int index, NumberUnit unit, double scale)
    {
        var text = row.Cells[index];
        var (value, writtenUnit) = NumberText.Read(text);
        var isStoredAsNumber = row.IsNumber?[index] == true;
        var convention = isStoredAsNumber ? DecimalPoint : value.OnlyConvention;
        if (!isStoredAsNumber && convention is { } shown && _decimalSeparator.Conflict(row, index, shown) is { } conflict)
        {
            return new(null, $", {conflict}");
        }

        if (convention is null && value.IsAmbiguous)
        {
            convention = ResolveAmbiguousNumber(row, index, value, writtenUnit == NumberUnit.None ? unit : writtenUnit);
            if (convention is null)
            {
                var withPoint = CellText.Text(value.First!.Value);
                var withComma = CellText.Text(value.Second!.Value);
                var advice = _decimalSeparator.Advice("write it with a decimal point and no thousands separator");
                var problem = $", which is ambiguous: {withPoint} with a decimal point, {withComma} with a comma; {advice}";
                return new(null, problem, IsAmbiguous: true);
            }
        }

        if (value[convention ?? DecimalPoint] is not { } number)
        {
            return new(text);
        }

        if (!_holdsQuotes && writtenUnit == NumberUnit.None && scale == 1
            && UnitErrors.OfCell(_columns[index]!.Name, number) is { } unitError)
        {
            return new(null, $", {unitError}");
        }

        if (convention == DecimalComma)
        {
            _context.Note(DecimalCommas);
        }

        return InUnit(number, writtenUnit, unit, scale);
    }

    /// <summary>Returns the convention for a number such as 1.250, or null if the cell must be refused.</summary>
    private Convention? ResolveAmbiguousNumber(TextRow row, int index, ParseCandidates<double> value, NumberUnit unit)
    {
        // Where the comma is the decimal separator, it seldom separates cells.
        var text = row.Cells[index];
        var isPointLikely = text.Contains('.') && (_sheet.Separator == ',' || _sheet.IsJson);
        var convention = _decimalSeparator.Decide(index, isPointLikely ? DecimalPoint : DecimalSeparatorIfPercentage(text, unit));

        // Some spreadsheets put commas between cells even there, so the point may still separate thousands.
        if (convention is null || !_decimalSeparator.IsUnknown || !LooksLikeThousands(value.Second!.Value, unit))
        {
            return convention;
        }

        if (!_holdsQuotes)
        {
            return null;
        }

        // A feed's quote must not be lost for this, and the earlier quotes can resolve the ambiguity.
        const string Heading = "points read as decimal points, which may separate thousands";
        var withPoint = CellText.Text(value.First!.Value);
        var withComma = CellText.Text(value.Second.Value);
        _context.CountInWarning(Heading, row.Line, $"in {_columns[index]!.Name}");
        _context.MarkSuspect(row.Line, $"is read as {withPoint}, but was written {text}, which may mean {withComma}");
        return convention;
    }

    private ParsedCell Date(TextRow row, int index)
    {
        var text = row.Cells[index];
        if (_columns[index]!.Name == "date" && DateText.QuarterEnd(text) is { } quarterEnd)
        {
            _context.Warn(
                $"quarters are dated at their end, and count {PublicationLag.DefaultDays} days later "
                + $"unless {PublicationLag.Days.Name} says otherwise");
            return new(quarterEnd.ToIso());
        }

        var value = DateText.Read(text, _sheet.DateEpoch);
        if (value.OnlyConvention is { } shown && _dateOrder.Conflict(row, index, shown) is { } conflict)
        {
            return new(null, $", {conflict}");
        }

        var convention = value.IsAmbiguous ? ResolveAmbiguousDate(text, index) : value.OnlyConvention;
        if (convention is { } known)
        {
            _context.Note($"dates {ReadOptions.DateOrder.Choices[(int)known]}");
        }
        else if (value.IsAmbiguous)
        {
            var advice = _dateOrder.Advice("write the year first");
            var problem = $", which is ambiguous: {value.First!.Value.ToIso()} or {value.Second!.Value.ToIso()}; {advice}";
            return new(null, problem, IsAmbiguous: true);
        }

        if (value[convention ?? DayFirst] is { } date)
        {
            return new(date.ToIso());
        }

        return TimeOfDay().IsMatch(text) ? new(null, "; expected a date alone. A quote's time has the column time") : new(text);
    }

    /// <summary>Returns the convention for a date such as 03/04/2025, or null if the cell must be refused.</summary>
    private Convention? ResolveAmbiguousDate(string text, int index)
    {
        if (_dateOrder.Decide(index, fallback: null) is { } shown)
        {
            return shown;
        }

        if (!_dateOrder.IsUnknown)
        {
            return null;
        }

        if (MonthFirstPublisher is not null && text.Contains('/'))
        {
            _context.Warn($"dates that can be read both ways are read month first, as {MonthFirstPublisher} writes them");
            return MonthFirst;
        }

        // People who write dates with points put the day first.
        return IsDayFirst || text.Contains('.') ? DayFirst : null;
    }
}
