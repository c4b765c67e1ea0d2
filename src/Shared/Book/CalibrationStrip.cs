using RiskPipeline.Quant.Dates;

namespace RiskPipeline.Shared.Book;

/// <summary>A row of the calibrations table: the swaptions to which netting sets fit a currency's model of rates.</summary>
public sealed class CalibrationStrip(Cells cells) : BookRow(Calibrations, cells)
{
    private static readonly Column CurrencyColumn = Column.Currency("currency");

    private static readonly Column SwaptionsColumn = new(
        "calibration_swaptions",
        "rising expiries, each with the length of its swap, such as 1Yx9Y 5Yx5Y",
        text => Parse(text) is { } options ? Format(options) : null);

    public static BookTable Calibrations { get; } =
        new("calibrations", [CurrencyColumn, SwaptionsColumn], [], cells => new CalibrationStrip(cells));

    public override string Key { get; } = cells.RequiredText(CurrencyColumn);

    /// <summary>The months to each expiry and the months of its swap, or null if each netting set chooses its own.</summary>
    public IReadOnlyList<(int Expiry, int Length)>? Options => Cells.Text(SwaptionsColumn) is { } text ? Parse(text) : null;

    public override IEnumerable<InputKey> InputKeys => [Of(Key).InputKey];

    public static Query<CalibrationStrip> Of(string currency) => new(new("calibrations", currency));

    private static string Format(List<(int Expiry, int Length)> options) =>
        string.Join(' ', options.Select(option => $"{Tenor.OfMonths(option.Expiry)}x{Tenor.OfMonths(option.Length)}"));

    private static List<(int Expiry, int Length)>? Parse(string text)
    {
        List<(int Expiry, int Length)> options = [];
        foreach (var option in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var months = option.Split('x', 'X').Select(part => Tenor.TryParse(part)?.Months ?? 0).ToList();
            if (months is not [> 0 and var expiry, > 0 and var length] || expiry <= options.LastOrDefault().Expiry)
            {
                return null;
            }

            options.Add((expiry, length));
        }

        return options.Count > 0 ? options : null;
    }
}
