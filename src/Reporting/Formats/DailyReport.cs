using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Reporting.Watch;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;

namespace RiskPipeline.Reporting.Formats;

/// <summary>The tables of the report for people: the totals of each snapshot, and the last snapshot in full.</summary>
/// <param name="isBrief">Whether long tables are cut to their largest rows, as on a terminal.</param>
/// <param name="closes">The sealed closes behind the snapshots.</param>
internal sealed class DailyReport(IReadOnlyList<Snapshot> days, bool isBrief, ReportedCloses closes)
{
    private const int MaxTradesListedInFull = 100;
    private const int BriefRowCount = 25;

    private static readonly (string Measure, string Heading)[] BookColumns =
        [(Measure.Pv, "PV"), (Measure.CashFlow, "Cash flow"), (Measure.Cs01, "CS01")];

    /// <summary>The value and its adjustments for counterparty risk, as columns.</summary>
    public static readonly (string Measure, string Heading)[] ValueColumns =
        [(Measure.Pv, "PV"), (Measure.Cva, "CVA"), (Measure.Dva, "DVA"), (Measure.Bccva, "BCCVA"), (Measure.RiskyPv, "Risky PV")];

    /// <summary>The adjustments for funding, collateral, margin and capital, and the total of all, as columns.</summary>
    private static readonly (string Measure, string Heading)[] CostColumns =
    [
        (Measure.Fca, "FCA"), (Measure.Fba, "FBA"), (Measure.Fva, "FVA"), (Measure.NettedFva, "Netted FVA"),
        (Measure.Colva, "ColVA"), (Measure.Mva, "MVA"), (Measure.Kva, "KVA"), (Measure.Xva, "XVA"),
    ];

    private static readonly (string Measure, string Heading)[] TradeColumns =
    [
        .. BookColumns, (Measure.Ir01, "IR01"), (Measure.JumpToDefault, "Jump to default"), (Measure.ParSpread, "Par bp"),
        (Measure.ExpectedLoss, "Loss %"), (Measure.CleanPrice, "Price %"), (Measure.ConversionProbability, "Converts %"),
    ];

    private static readonly (string Measure, string Heading)[] LossColumns =
    [
        (Measure.MeanLoss, "EL"), (Measure.ValueAtRisk, "VaR"), (Measure.UnexpectedLoss, "UL"),
        (Measure.ExpectedShortfall, "ES"),
    ];

    private static readonly (string Measure, string Heading)[] NameColumns =
    [
        (Measure.DefaultProbability1Y, "Default 1Y %"), (Measure.DefaultProbability5Y, "Default 5Y %"),
        (Measure.FitError, "Fit error bp"),
    ];

    private readonly Snapshot _lastDay = days[^1];

    public string Title => _lastDay.Title;

    public IReadOnlyList<Snapshot> Days => days;

    /// <summary>The inputs that have changed since the last snapshot was sealed, or null if it is up to date.</summary>
    public string? Outdated => closes.Changes(_lastDay.Date, _lastDay.Version);

    public IEnumerable<Section> Sections => new[]
    {
        OutdatedDays(),
        days.Count > 1 ? History() : null,
        Pivot.Of("Whole book", "", Subjects(_lastDay, Scope.Book).Where(IsWholeBook), [.. ValueColumns, .. BookColumns[1..]]),
        Pivot.Of("Books", "Book", Subjects(_lastDay, Scope.Book).Where(book => !IsWholeBook(book)), BookColumns),
        Pivot.Of(
            "Netting sets",
            "Netting set",
            Subjects(_lastDay, Scope.NettingSet),
            [.. ValueColumns, (Measure.SignalStrength, "Signal c")]),
        Pivot.Of(
            "Funding, margin and capital",
            "Netting set",
            Subjects(_lastDay, Scope.NettingSet).Concat(Subjects(_lastDay, Scope.Book).Where(IsWholeBook)),
            CostColumnsFor(_lastDay.Figures)),
        RiskSections.Breaches(_lastDay.Figures),
        RiskSections.Stresses(_lastDay.Figures),
        CapitalSections.WholeBook(_lastDay.Figures),
        DefaultLoss(),
        Hedges(),
        Trades(),
        CoCoSection.Of(_lastDay.Figures),
        isBrief && _lastDay.Figures.All(figure => figure.Official)
            ? null
            : Pivot.Of("Names", "Name", Subjects(_lastDay, Scope.Name), NameColumns),
        WatchSection.Of(Watchlist.Of(_lastDay)),
        Pivot.Reasons("Needs attention", _lastDay.Figures.Where(figure => figure.Status != Status.Ok)),
        Pivot.Reasons("Remarks", _lastDay.Figures.Where(figure => figure is { Status: Status.Ok, Scope: not Scope.Limit })),
    }.OfType<Section>().Concat(_lastDay.Controls).Where(section => section.Rows.Count > 0);

    /// <summary>The columns of values for some figures. Without running costs, XVA would only repeat BCCVA.</summary>
    public static (string Measure, string Heading)[] ValueColumnsFor(IEnumerable<Figure> figures) =>
        [.. ValueColumns, .. CostColumnsFor(figures).Where(column => column.Measure is not (Measure.Fca or Measure.Fba))];

    private static (string Measure, string Heading)[] CostColumnsFor(IEnumerable<Figure> figures) =>
        figures.Any(figure => Measure.RunningCosts.Contains(figure.Measure)) ? CostColumns : [];

    private static bool IsWholeBook(PivotRow book) => book.Label == Trade.WholeBook;

    private static IEnumerable<PivotRow> Subjects(Snapshot day, string scope) => Pivot.Subjects(day.Figures, scope);

    private Section OutdatedDays() => DisplayTable.Of(
        "Outdated",
        ["Date", "Version", "State", "Why"],
        from day in days
        let changes = closes.Changes(day.Date, day.Version)
        where changes is not null
        select new object?[] { day.Date, day.Version, "outdated", changes });

    private Section History() => Pivot.Of(
        "Totals by day",
        "Date",
        days.SelectMany(
            day => Subjects(day, Scope.Book).Where(IsWholeBook).Select(total => total with { Label = day.Date.ToIso() })),
        [.. ValueColumns, .. BookColumns[1..]]);

    private Section DefaultLoss() => Pivot.Of(
        "Loss from one year's defaults",
        "Level",
        _lastDay.Figures.Where(figure => figure is { Scope: Scope.Book, RiskFactor: null })
            .Where(figure => LossColumns.Any(column => column.Measure == figure.Measure))
            .GroupBy(figure => figure.Bucket ?? "mean", figure => figure with { Bucket = null })
            .Select(level => new PivotRow(level.Key, [.. level])),
        LossColumns);

    private Section Trades()
    {
        var trades = Subjects(_lastDay, Scope.Trade).ToList();
        if (!isBrief || trades.Count <= MaxTradesListedInFull)
        {
            return Pivot.Of("Trades", "Trade", trades, TradeColumns);
        }

        var rates = closes.Rates(_lastDay, trades.Select(trade => trade.Find(Measure.Pv)?.Currency));
        double Size(Figure? value) => rates.Size(value?.Value, value?.Currency);
        var largest = trades.OrderByDescending(trade => Size(trade.Find(Measure.Pv))).Take(BriefRowCount);
        var footnote = $"--format csv, json, html and xlsx list all {trades.Count} trades.";
        return Pivot.Of("Largest trades", "Trade", largest, TradeColumns) with { Footnote = footnote };
    }

    private Section Hedges()
    {
        static double GrossCs01(PivotRow name) =>
            Math.Abs(name.Find(Measure.Cs01)?.Value ?? 0) + Math.Abs(name.Find(Measure.CvaCs01)?.Value ?? 0);

        var names = Subjects(_lastDay, Scope.Name).Where(name => GrossCs01(name) > 0).OrderByDescending(GrossCs01).ToList();
        return isBrief && names.Count > BriefRowCount
            ? RiskSections.HedgesOf(names.Take(BriefRowCount)) with { Title = "Largest hedges" }
            : RiskSections.HedgesOf(names);
    }
}
