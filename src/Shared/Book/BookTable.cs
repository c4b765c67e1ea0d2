namespace RiskPipeline.Shared.Book;

/// <summary>An input table of the book: its columns, and how to make a row from cells.</summary>
/// <param name="Required">The columns by which its header is recognised.</param>
public sealed record BookTable(string Name, Column[] Required, Column[] Optional, Func<Cells, BookRow> Read)
{
    public static IReadOnlyList<BookTable> All =>
    [
        Trade.Trades, NettingSet.NettingSets, IndexMember.Indices, Setting.Settings, Holiday.Holidays, Entity.Entities,
        Shock.Scenarios, RiskLimit.Limits, RateConvention.Conventions, Correlation.Correlations, CalibrationStrip.Calibrations,
    ];

    public static BookTable Named(string name) => All.Single(table => table.Name == name);
}

/// <summary>Columns that a model adds to a table, such as an entity's parameter that quotes cannot fix.</summary>
public sealed record ModelColumns(BookTable Table, params Column[] Columns)
{
    /// <summary>Throws a <see cref="CellException"/> if a row's cells contradict each other.</summary>
    public Action<Cells>? Check { get; init; }
}
