using RiskPipeline.Shared.Store.Migrations;

namespace RiskPipeline.Shared.Store;

/// <summary>Brings a database up to this build's schema.</summary>
internal static class Migrator
{
    internal const string HistoryTable = "migrations";

    /// <summary>
    /// Runs the missing scripts in one transaction under the sequence lock. EF Core wrote them, but does not run them: its lock
    /// would outlive a process that is killed on SQLite, and loading it would add a second or two to a command.
    /// </summary>
    public static void Migrate(Database database)
    {
        database.Create();
        var assembly = typeof(Migrator).Assembly;
        var folder = $"{database.Dialect}/";
        var known = assembly.GetManifestResourceNames().Where(name => name.StartsWith(folder, StringComparison.Ordinal))
            .Select(name => name[folder.Length..]).ToHashSet();
        if (known.SetEquals(database.Session(session => Applied(database, session, known))))
        {
            return;
        }

        Format1Workers.RequireStopped(database);
        database.Transaction(SequenceLock.Exclusive, isDurable: true, session =>
        {
            var missing = known.Except(Applied(database, session, known)).Order(StringComparer.Ordinal).ToList();
            foreach (var migration in missing)
            {
                using var script = new StreamReader(assembly.GetManifestResourceStream(folder + migration)!);
                session.Execute($"{new Sql(script.ReadToEnd())}");
                if (migration.EndsWith(ComposedKeys.Migration, StringComparison.Ordinal))
                {
                    ComposedKeys.Apply(session);
                }
            }

            return missing.Count;
        });
    }

    private static List<string> Applied(Database database, SqlSession session, HashSet<string> known)
    {
        var applied = database.HasTable(session, HistoryTable)
            ? session.Query($"select \"MigrationId\" from {new Sql(HistoryTable)}", row => row.Text())
            : [];
        if (applied.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new RefusedException(
                $"{database.Description} was written by a newer riskpipe (migration {unknown}); upgrade this one");
        }

        return applied;
    }
}
