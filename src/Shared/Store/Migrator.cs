using System.Reflection;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace RiskPipeline.Shared.Store;

/// <summary>Brings a database up to this build's schema.</summary>
internal static class Migrator
{
    internal const string HistoryTable = "migrations";

    /// <summary>
    /// Runs EF Core's script in one transaction under the sequence lock. EF's own lock would outlive a process that is
    /// killed on SQLite, and building its model would add a second to every start.
    /// </summary>
    public static void Migrate(Database database)
    {
        database.Create();
        using var context = database.NewContext();
        var known = (
            from type in context.GetType().Assembly.GetTypes()
            where type.GetCustomAttribute<DbContextAttribute>()?.ContextType == context.GetType()
            select type.GetCustomAttribute<MigrationAttribute>()?.Id).OfType<string>().ToHashSet();
        if (known.SetEquals(database.Session(session => Applied(database, session, known))))
        {
            return;
        }

        database.Transaction(SequenceLock.Exclusive, session =>
        {
            var script = context.GetService<IMigrator>()
                .GenerateScript(
                    Applied(database, session, known).Max(StringComparer.Ordinal),
                    options: MigrationsSqlGenerationOptions.NoTransactions);
            return string.IsNullOrWhiteSpace(script) ? 0 : session.Execute($"{new Sql(script)}");
        });
    }

    private static List<string> Applied(Database database, SqlSession session, HashSet<string> known)
    {
        var applied = database.HasTable(session, HistoryTable)
            ? session.Query($"select \"MigrationId\" from {new Sql(HistoryTable)}", row => row.Text())
            : [];
        return applied.Except(known).FirstOrDefault() is { } unknown
            ? throw new RefusedException(
                $"{database.Description} was written by a newer riskpipe (migration {unknown}); upgrade this one")
            : applied;
    }
}
