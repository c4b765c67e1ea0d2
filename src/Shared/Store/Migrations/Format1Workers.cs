namespace RiskPipeline.Shared.Store.Migrations;

/// <summary>Keeps a store from being migrated under a service of release 1.0.0, which could then store nothing more.</summary>
internal static class Format1Workers
{
    // A process that has just been killed counts as alive for up to 8 s.
    private const int MaxSecondsToWait = 10;

    /// <exception cref="RefusedException">A process of that release is still working on the store.</exception>
    public static void RequireStopped(Database database)
    {
        bool AnyIsAlive(SqlSession session) => database.HasTable(session, "workers")
            && session.Number($"select count(*) from workers where alive_until > {DateTime.UtcNow}") > 0;

        for (var seconds = 0; database.Session(AnyIsAlive); seconds++)
        {
            if (seconds == MaxSecondsToWait)
            {
                throw new RefusedException($"{database.Description} is in use by riskpipe 1.0.0; stop that before upgrading");
            }

            Thread.Sleep(TimeSpan.FromSeconds(1));
        }
    }
}
