using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Store.Migrations;

/// <summary>
/// Composes the accents in the keys that release 1.0.0 stored, which SQLite cannot do in SQL. Names themselves stay as written.
/// </summary>
internal static class ComposedKeys
{
    /// <summary>The migration that this completes.</summary>
    public const string Migration = "_Format2";

    /// <returns>The number of live units that it removed.</returns>
    public static int Apply(SqlSession session)
    {
        (string Table, string Column)[] keys = [("series", "topic"), ("series", "quote_key"), ("withdrawals", "quote_key")];
        foreach (var (table, column) in keys.Select(key => (new Sql(key.Table), new Sql(key.Column))))
        {
            foreach (var key in Decomposed(session, $"select distinct {column} from {table}"))
            {
                session.Execute($"update {table} set {column} = {Accents.Compose(key)} where {column} = {key}");
            }
        }

        // The next plan brings these live units back under their composed names.
        var units = SqlIn.Values(Decomposed(session, $"select unit from units where run = {Outcomes.LiveRun}"));
        session.Execute($"delete from outcomes where run = {Outcomes.LiveRun} and unit {units}");
        session.Execute($"delete from readers where unit {units}");
        return session.Execute($"delete from units where run = {Outcomes.LiveRun} and unit {units}");
    }

    private static List<string> Decomposed(SqlSession session, FormattableString query) =>
        session.Query(query, row => row.Text()).FindAll(key => Accents.Compose(key) != key);
}
