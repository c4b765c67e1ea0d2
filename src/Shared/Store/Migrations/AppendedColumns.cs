namespace RiskPipeline.Shared.Store.Migrations;

/// <summary>
/// Adds <c>floating</c> to the views of quotes, and the costs of funding, margin and capital to those of netting sets and books.
/// They come last, so that no other column moves.
/// </summary>
internal sealed class AppendedColumns(bool isPostgres, InitialViews initial = null)
{
    private static readonly string[] Costs = ["fca", "fba", "fva", "colva", "mva", "kva", "xva"];

    private readonly InitialViews _initial = initial ?? new(isPostgres);

    // PostgreSQL keeps a view's grants, and the views built on it, only if it is replaced in place.
    public string Up => (isPostgres ? "" : Drop) + Create(After);

    public string Down => Drop + Create(Before);

    private string Schema => isPostgres ? "reporting." : "";

    private string Drop => string.Concat(Before.Select(view => $"drop view {Schema}{view.Name};\n"));

    private (string Name, string Query)[] Before => [.. InitialViews.OfQuotes(""), .. _initial.OfAdjustments([], [])];

    public (string Name, string Query)[] After =>
    [
        .. InitialViews.OfQuotes(", s.floating"),
        .. _initial.OfAdjustments(ofSets: ["dva_unilateral", .. Costs, "ead"], ofBooks: [.. Costs, "fva_netted"]),
    ];

    private string Create((string Name, string Query)[] views) => string.Join(
        '\n', views.Select(view => $"create {(isPostgres ? "or replace " : "")}view {Schema}{view.Name} as\n{view.Query};"));
}
