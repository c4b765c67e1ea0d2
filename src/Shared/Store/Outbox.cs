using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>A unit that waits for its outcome.</summary>
/// <param name="Since">The first batch that its stored outcome does not reflect.</param>
/// <param name="Sends">How often it has been sent to its queue since it became pending.</param>
/// <param name="Crashes">How often it has been run after a redelivery, and has not ended.</param>
internal sealed record PendingUnit(UnitId Id, Stage Stage, long Since, int Sends, int Crashes);

/// <summary>The pending units of one stage that a message carries, and those that none does.</summary>
internal sealed record StageLoad(Stage Stage, long Sent, long Unsent);

/// <summary>Selects either the units that have not been sent, or those that were sent too long ago.</summary>
internal readonly record struct Sending(TimeSpan? Wait)
{
    public static Sending First => default;

    /// <param name="wait">
    /// The wait after the first sending. The wait after the n-th is n squared times this, so that a long queue gets few copies.
    /// </param>
    public static Sending Again(TimeSpan wait) => new(wait);
}

/// <summary>
/// Records which pending units a message carries. Each change is one statement. Taking and releasing units skips those that
/// another process has locked.
/// </summary>
internal static class Outbox
{
    private static readonly Sql Columns = new("unit, stage, due_since, sends, crashes");

    /// <summary>The stages of a run that have pending units, in their order.</summary>
    public static List<StageLoad> Loads(SqlSession session, long run) => session.Query(
        $"""
        select stage, count(*) filter (where sends > 0), count(*) filter (where sends = 0) from units
        where run = {run} and due_since is not null group by stage order by stage
        """,
        row => new StageLoad((Stage)row.Integer(), row.Integer(), row.Integer()));

    /// <summary>Counts the units of some stages as sent, and returns them.</summary>
    /// <param name="riskInterval">The least time between two runs of a unit of sensitivities.</param>
    public static List<PendingUnit> Take(
        Database database, long run, IEnumerable<Stage> stages, DateTimeOffset now, Sending sending, TimeSpan riskInterval)
    {
        var time = now.ToUnixTimeMilliseconds();
        var lastRisk = riskInterval == TimeSpan.Zero ? long.MaxValue : time - (long)riskInterval.TotalMilliseconds;
        FormattableString isSelected = sending.Wait switch
        {
            null => (FormattableString)$"sends = 0 and (stage < {(int)Stage.Risk} or sent_at <= {lastRisk})",
            { Ticks: 0 } => $"sends > 0",
            { } wait => $"sends > 0 and sent_at + {(long)wait.TotalMilliseconds} * sends * sends <= {time}",
        };
        var selected = database.InUnlocked($"""
            select unit from units where run = {run} and due_since is not null
                and stage {SqlIn.Numbers(stages.Select(stage => (long)stage))} and {isSelected}
            """);
        return database.WriteAtOnce(
            SequenceLock.None,
            $"update units set sends = sends + 1, sent_at = {time} where run = {run} and unit {selected} returning {Columns}",
            Read);
    }

    /// <summary>The units of a message that have not been run since it was sent, in its order.</summary>
    public static List<PendingUnit> StillPending(SqlSession session, WorkMessage message)
    {
        var pending = session.Query($"select {Columns} from units where {IsPendingIn(message)}", Read)
            .ToDictionary(unit => unit.Id.ToString());
        return [.. message.Units.Select(pending.GetValueOrDefault).OfType<PendingUnit>()];
    }

    /// <summary>Gives back the units of a message that this process will not run, so that the next sweep sends them.</summary>
    public static void Release(Database database, WorkMessage message) => database.WriteAtOnce(
        SequenceLock.None,
        $"""
        update units set sends = 0
        where run = {message.Run} and unit {database.InUnlocked($"select unit from units where {IsPendingIn(message)}")}
        """);

    public static void SetCrashes(Database database, long run, UnitId unit, int crashes) => database.WriteAtOnce(
        SequenceLock.None, $"update units set crashes = {crashes} where run = {run} and unit = {unit.ToString()}");

    /// <summary>The test that a row of <c>units</c> is in a message, and does not yet reflect the message's batch.</summary>
    /// <remarks>The coalesce keeps PostgreSQL off the index of pending units, which a flood fills with dead rows.</remarks>
    public static FormattableString IsPendingIn(WorkMessage message) => $"""
        run = {message.Run} and unit {SqlIn.Values(message.Units)} and coalesce(due_since <= {message.Sequence}, false)
        """;

    private static PendingUnit Read(SqlRow row) =>
        new(UnitId.Parse(row.Text()), (Stage)row.Integer(), row.Integer(), (int)row.Integer(), (int)row.Integer());
}
