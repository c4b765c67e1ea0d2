using System.Globalization;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats;

/// <summary>Writes the result of a what-if as aligned plain text.</summary>
public static class WhatIfReport
{
    public static void Write(TextWriter output, IReadOnlyList<ChangeRow> rows) => TextReport.Write(
        output, Title(rows[0].Date), [.. Ranking(rows), .. rows.GroupBy(row => row.NettingSet).Select(set => Quote([.. set]))]);

    public static void Write(TextWriter output, IReadOnlyList<SurfaceRow> rows)
    {
        var best = rows.FirstOrDefault(row => row.Best) ?? rows[0];
        var byAmount = rows.Where(row => row.Total is not null).GroupBy(row => row.IndependentAmount).ToList();
        var thresholds = rows.Select(row => row.Threshold).OfType<double>().Distinct().Select(threshold => Amount(threshold));
        var surface = new Section(
            $"{NettingSetTitle(best.NettingSet, best.Model, best.Currency)}: CVA + DVA by threshold",
            NumberHeadings(["Independent amount", .. thresholds]),
            [.. byAmount.Select(points => (string[])[Amount(points.Key), .. points.Select(row => Amount(row.Total))])],
            Footnote(best.Status, best.Reason));
        var isOnEdge = byAmount is [var lowest, _, .., var highest]
            && (best.IndependentAmount == lowest.Key || best.IndependentAmount == highest.Key);
        var optimum = new Section(
            "Best point",
            NumberHeadings(["Threshold", "Independent amount", "CVA", "DVA", "CVA + DVA", "Std error"]),
            [Array.ConvertAll([best.Threshold, best.IndependentAmount, best.Cva, best.Dva, best.Total, best.StdError], Amount)],
            isOnEdge ? "It is on the edge of the grid: a better one may lie beyond. See --independent-amounts." : null);
        TextReport.Write(output, Title(best.Date), best.Best ? [surface, optimum] : [surface]);
    }

    private static string Title(DateOnly date) => $"What-if on the live market of {date.ToIso()}. Nothing is stored.";

    private static string NettingSetTitle(string id, string model, string currency) =>
        TextReport.Printable($"{id}, {model} model, in {currency}");

    private static string? Footnote(Status status, string? reason) =>
        reason is null ? null : TextReport.Printable($"{status.ToText()}: {reason}");

    private static Heading[] NumberHeadings(string[] headings) =>
        Array.ConvertAll(headings, text => new Heading(text, IsNumber: true));

    private static Section[] Ranking(IReadOnlyList<ChangeRow> rows)
    {
        string[] Line(ChangeRow total) =>
            [total.NettingSet, total.Currency ?? "", $"{total.Rank}", Amount(total.Change), Bp(total), total.Status.ToText()];

        var totals = rows.Where(row => row.Measure == Measure.Xva || row is { Measure: Measure.Cva, Status: Status.Failed });
        Heading[] headings = [new("Netting set"), new(""), .. NumberHeadings(["Rank", "XVA", "Running bp"]), new("Status")];
        return rows.Any(row => row.Rank is not null) ? [new("Cheapest first", headings, [.. totals.Select(Line)])] : [];
    }

    // The first row has the caveats that all share. A row with others has a note of its own.
    private static Section Quote(List<ChangeRow> rows)
    {
        var first = rows[0];
        string[] Line(ChangeRow row) =>
        [
            TextReport.Printable($"{row.Measure} {row.RiskFactor} {(row.Currency == first.Currency ? "" : row.Currency)}".Trim()),
            .. Array.ConvertAll([row.Before, row.After, row.Change, row.StdError], Amount),
            Bp(row),
        ];

        IEnumerable<string?> notes =
        [
            first.Terms is null ? null : TextReport.Printable($"Priced: {first.Terms}."),
            Footnote(first.Status, first.Reason),
            .. from row in rows
               where row.Reason is not null && row.Reason != first.Reason
               group row.Measure by (row.Status, row.Reason) into alike
               select $"{string.Join(", ", alike.Distinct())}: {Footnote(alike.Key.Status, alike.Key.Reason)}",
        ];
        return new(
            NettingSetTitle(first.NettingSet, first.Model, first.Currency!),
            [new("Measure"), .. NumberHeadings(["Before", "After", "Change", "Std error", "Running bp"])],
            [.. rows.Select(Line)],
            string.Join($"{Environment.NewLine}  ", notes.OfType<string>()));
    }

    private static string Bp(ChangeRow row) =>
        row.RunningBp is { } bp ? (Math.Round(bp, 2) + 0.0).ToString("0.00", CultureInfo.InvariantCulture) : "";

    // Adding 0.0 turns a negative zero into zero.
    private static string Amount(double? amount) =>
        amount is { } value ? (Math.Round(value) + 0.0).ToString("N0", CultureInfo.InvariantCulture) : "";
}
