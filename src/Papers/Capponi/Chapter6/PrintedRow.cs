using System.Globalization;
using RiskPipeline.Quant.Counterparty.Copula;

namespace RiskPipeline.Papers.Capponi.Chapter6;

/// <summary>A row of one of <see cref="PrintedTables"/>.</summary>
/// <param name="Triple">The correlations r01, r02 and r12, separated by commas.</param>
/// <param name="IsReversed">Whether the row repeats the previous triple, and so shows the opposite side of the trade.</param>
/// <param name="Cells">The printed values, each followed by its standard error in brackets.</param>
internal sealed record PrintedRow(string Triple, bool IsReversed, string[] Cells)
{
    private const string WithinNoise = "Within three of the thesis's own standard errors.";
    private const double NoiseStandardErrors = 3;

    // Both a value and its standard error are printed to a tenth.
    private const double RoundingError = 0.05;

    public TriggerCopula Copula => new(Correlation(0), Correlation(1), Correlation(2));

    public static PrintedRow[] Parse(string table)
    {
        var rows = new List<PrintedRow>();
        foreach (var line in table.Split('\n'))
        {
            var fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var triple = fields[0];
            var isReversed = rows.Count > 0 && rows[^1].Triple == triple;
            rows.Add(new(triple, isReversed, fields[1..]));
        }

        return [.. rows];
    }

    /// <summary>Sets our value beside the one printed in a column.</summary>
    /// <param name="cause">The cause to report if the thesis's simulation noise does not explain a difference.</param>
    public Entry Entry(int column, string label, double ours, string cause)
    {
        var valueAndError = Cells[column].TrimEnd(')').Split('(');
        var published = Number(valueAndError[0]);
        var standardError = Math.Max((double)Number(valueAndError[1]), RoundingError);
        var isNoise = Math.Abs(ours - (double)published) <= NoiseStandardErrors * standardError + RoundingError;
        var entry = new Entry($"({Triple.Replace(",", ", ")}) {label}", ours) { Published = published };
        return entry.WithCauseIfDifferent(isNoise ? WithinNoise : cause);
    }

    private double Correlation(int index) => (double)Number(Triple.Split(',')[index]);

    private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);
}
