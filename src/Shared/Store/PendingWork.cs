using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using static RiskPipeline.Shared.Store.Outcomes;

namespace RiskPipeline.Shared.Store;

/// <summary>Work that waits at one stage of one run.</summary>
/// <param name="Since">The oldest batch that its results do not yet reflect.</param>
public sealed record Backlog(long Run, Stage Stage, int Units, long Since);

/// <summary>
/// Marks units as pending, and counts them. A caller that marks them holds the sequence lock exclusively. A unit that is already
/// pending stays as it is.
/// </summary>
public static class PendingWork
{
    /// <summary>Gives a close its first unit, the plan, which adds the others, and its last.</summary>
    public static void BeginClose(SqlSession session, long run, long sequence, UnitId totals)
    {
        Add(session, run, Plan.Unit, Stage.Planning, sequence);
        Add(session, run, totals, Stage.Sealing, sequence);
    }

    /// <summary>Records that a batch changed some input keys, and marks the live units that read them.</summary>
    public static int MarkReadersOf(SqlSession session, long sequence, IReadOnlySet<InputKey> inputKeys)
    {
        var changed = SqlIn.Values(inputKeys);
        if (session.Execute($"update topics set sequence = {sequence} where topic {changed}") < inputKeys.Count)
        {
            var known = session.Query($"select topic from topics where topic {changed}", row => InputKey.Parse(row.Text()));
            var added = inputKeys.Except(known);
            session.Insert("topics", "topic, sequence", added.Select(key => new object?[] { key.ToString(), sequence }));
        }

        return session.Execute($"""
            update units set due_since = {sequence}
            where run = {LiveRun} and due_since is null and unit in (select unit from readers where topic {changed})
            """);
    }

    /// <summary>Marks every live unit, which is needed after a change of the business date or of the build.</summary>
    public static void MarkAll(SqlSession session, long sequence)
    {
        Add(session, LiveRun, Plan.Unit, Stage.Planning, sequence);
        session.Execute($"update units set due_since = {sequence} where run = {LiveRun} and due_since is null");
    }

    /// <summary>
    /// Marks the live units that failed through a bug. It starts an empty batch, because a worker has the fault cached for the
    /// old as-of point.
    /// </summary>
    public static int MarkFaulted(SqlSession session)
    {
        session.Execute($"update head set sequence = sequence + 1");
        return session.Execute($"""
            update units set due_since = (select sequence from head)
            where run = {LiveRun} and due_since is null and unit in (select unit from outcomes where run = {LiveRun} and faulted)
            """);
    }

    /// <summary>
    /// Counts the live units of trades and netting sets that have no outcome yet. Sensitivities are not counted.
    /// </summary>
    public static long CountNeverValued(SqlSession session) => session.Number($"""
        select count(*) from units
        where run = {LiveRun} and valued_at is null and stage between {(int)Stage.Valuation} and {(int)Stage.SlowValuation}
        """);

    /// <summary>The live units that do not yet reflect a batch which was stored before a given time.</summary>
    public static HashSet<string> Lagging(SqlSession session, DateTime storedBefore) =>
    [
        .. session.Query(
            $"""
            select unit from units where run = {LiveRun} and due_since is not null
                and due_since <= (select sequence from sources where received_at < {storedBefore} order by id desc limit 1)
            """,
            row => row.Text()),
    ];

    public static List<Backlog> Backlogs(SqlSession session) => session.Query(
        $"select run, stage, count(*), min(due_since) from units where due_since is not null group by run, stage",
        row => new Backlog(row.Integer(), (Stage)row.Integer(), (int)row.Integer(), row.Integer()));

    /// <summary>The earliest stage in which a run has a pending unit, or null if it has none.</summary>
    public static Stage? FirstStage(SqlSession session, long run) => (Stage?)session.Query(
        $"select min(stage) from units where run = {run} and due_since is not null", row => row.OptionalInteger()).Single();

    /// <summary>Deletes the units of the closes that have ended, and all that a cancelled one had stored.</summary>
    public static void DeleteEndedCloses(Database database)
    {
        var ended = database.Read(session => session.Query(
            $"""
            select id, version from closes c
            where not ({Close.IsUnderWay}) and exists (select 1 from units where run = c.id)
            """,
            row => (Run: row.Integer(), IsSealed: row.OptionalInteger() is not null)));
        foreach (var (run, isSealed) in ended)
        {
            // The units go first. That waits for a worker which is storing, and leaves a later one nothing to store.
            Sql[] tables = isSealed ? [new("units")] : [new("units"), new("outcomes"), new("summaries")];
            database.WriteLazily(
                SequenceLock.None, session => tables.Sum(table => session.Execute($"delete from {table} where run = {run}")));
        }
    }

    internal static HashSet<UnitId> UpToDate(SqlSession session, long run, Stage stage) =>
    [
        .. session.Query(
            $"select unit from units where run = {run} and stage = {(int)stage} and due_since is null",
            row => UnitId.Parse(row.Text())),
    ];

    private static void Add(SqlSession session, long run, UnitId unit, Stage stage, long sequence) => session.Execute($"""
        insert into units (run, unit, stage, due_since, crashes) values ({run}, {unit.ToString()}, {(int)stage}, {sequence}, 0)
        on conflict do nothing
        """);
}
