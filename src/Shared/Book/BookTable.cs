namespace RiskPipeline.Shared.Book;

/// <summary>An input table of the book: its columns, and how to make a row from cells.</summary>
/// <param name="Required">The columns by which its header is recognised.</param>
public sealed record BookTable(string Name, Column[] Required, Column[] Optional, Func<Cells, BookRow> Read)
{
    /// <summary>The tables that can be imported. Overrides of quotes are not among them, since they come as quotes.</summary>
    public static IReadOnlyList<BookTable> All =>
    [
        Trade.Trades, NettingSet.NettingSets, IndexMember.Indices, Setting.Settings, Holiday.Holidays, Entity.Entities,
        Shock.Scenarios, RiskLimit.Limits, RateConvention.Conventions, Correlation.Correlations, CalibrationStrip.Calibrations,
        PriceOverride.PriceOverrides, TradeEvent.TradeEvents, ReportedBalance.Balances, Tolerance.Tolerances,
    ];

    /// <summary>The required column that dates every row, if the table has one in place of <c>effective_date</c>.</summary>
    public Column? DatedBy { get; init; }

    public static BookTable Named(string name) => All.Append(QuoteOverride.QuoteOverrides).Single(table => table.Name == name);
}

/// <summary>Columns that a model adds to a table, such as an entity's parameter that quotes cannot fix.</summary>
public sealed record ModelColumns(BookTable Table, params Column[] Columns)
{
    /// <summary>Throws a <see cref="CellException"/> if a row's cells contradict each other.</summary>
    public Action<Cells>? Check { get; init; }
}
