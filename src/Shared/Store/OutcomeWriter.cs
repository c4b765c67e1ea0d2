using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Steps;
using static RiskPipeline.Shared.Store.Outcomes;

namespace RiskPipeline.Shared.Store;

/// <summary>
/// Stores the outcomes of a message's units, and then marks the units as no longer pending. Only the transaction of a live plan
/// takes the lock that quotes need, and the mark is one statement, so a worker that freezes elsewhere holds up no quote.
/// </summary>
internal sealed class OutcomeWriter(Database database, StepCatalog steps)
{
    public void Store(WorkMessage message, AsOf asOf, IReadOnlyList<Evaluation> evaluations)
    {
        var run = message.Run;
        var plan = evaluations.Select(evaluation => evaluation.Value).OfType<Plan>().SingleOrDefault();
        var outcomes = evaluations.Select(evaluation => new OutcomeJson(evaluation)).ToList();
        var evaluated = message with { Units = outcomes.ConvertAll(outcome => outcome.Unit.ToString()) };

        // A live plan may delete units that a batch of inputs is marking.
        database.WriteLazily(plan is not null && run == LiveRun ? SequenceLock.Shared : SequenceLock.None, session =>
        {
            var stored = LockUnits(session, evaluated, asOf);
            var accepted = outcomes.FindAll(outcome => stored.ContainsKey(outcome.Unit));
            Replace(session, run, asOf, accepted);
            session.Execute($"update units set valued_at = {asOf.Sequence} where run = {run} and unit {UnitsOf(accepted)}");
            if (run == LiveRun)
            {
                RecordReads(session, accepted.FindAll(outcome => stored[outcome.Unit].ReadsDigest != outcome.ReadsDigest));
            }

            if (plan is not null && stored.TryGetValue(Plan.Unit, out var planUnit))
            {
                ApplyPlan(session, run, plan, planUnit.PendingSince);
            }

            return accepted.Count;
        });
        MarkAsDone(evaluated, asOf);
    }

    private static SqlIn UnitsOf(IEnumerable<OutcomeJson> outcomes) => SqlIn.Values(outcomes.Select(outcome => outcome.Unit));

    /// <summary>The test that the live results have not passed to another build.</summary>
    private FormattableString IsOurs(long run) => $"({run} <> {LiveRun} or (select live_build from head) = {steps.Build})";

    /// <summary>Locks the units that still wait for the message, and have no newer outcome.</summary>
    private Dictionary<UnitId, StoredUnit> LockUnits(SqlSession session, WorkMessage message, AsOf asOf) => session.Query(
        $"""
        select unit, reads_digest, due_since from units
        where {Outbox.IsPendingIn(message)} and coalesce(valued_at, 0) <= {asOf.Sequence} and {IsOurs(message.Run)}
        order by unit {database.ForUpdate}
        """,
        row => (UnitId.Parse(row.Text()), new StoredUnit(row.OptionalText(), row.Integer()))).ToDictionary();

    // A live unit stays pending if a batch that came while it ran has changed one of its inputs, even one that this run was the
    // first to read. The shared lock lets a batch that is being stored end first, since it has passed over the pending units.
    private void MarkAsDone(WorkMessage message, AsOf asOf)
    {
        var stored = database.InUnlocked($"""
            select unit from units where {Outbox.IsPendingIn(message)} and valued_at = {asOf.Sequence} and {IsOurs(message.Run)}
            """);
        database.WriteAtOnce(
            message.Run == LiveRun ? SequenceLock.Shared : SequenceLock.None,
            $"""
            update units set sends = 0, crashes = 0, due_since = case when run = {LiveRun} and unit in (
                select unit from readers where topic in (select topic from topics where sequence > {asOf.Sequence}))
                then {asOf.Sequence + 1} end
            where run = {message.Run} and unit {stored}
            """);
    }

    /// <summary>Replaces the stored dependencies of the live units whose reads have changed.</summary>
    private static void RecordReads(SqlSession session, List<OutcomeJson> changed)
    {
        if (changed.Count == 0)
        {
            return;
        }

        session.Execute($"delete from readers where unit {UnitsOf(changed)}");
        var readers =
            from outcome in changed
            from inputKey in outcome.Evaluation.Reads
            select new object?[] { inputKey.ToString(), outcome.Unit.ToString() };
        session.Insert("readers", "topic, unit", readers);
        foreach (var outcome in changed)
        {
            var unit = outcome.Unit.ToString();
            session.Execute($"update units set reads_digest = {outcome.ReadsDigest} where run = {LiveRun} and unit = {unit}");
        }
    }

    /// <summary>Deletes the units that the plan has dropped, and adds its new ones as pending.</summary>
    private static void ApplyPlan(SqlSession session, long run, Plan plan, long pendingSince)
    {
        var planned = plan.For(isClose: run != LiveRun).ToList();
        var existing = session.Query(
            $"""
            select unit, stage from units where run = {run} and stage not in ({(int)Stage.Planning}, {(int)Stage.Sealing})
            """,
            row => KeyValuePair.Create(row.Text(), (Stage)row.Integer()));
        if (existing.Except(planned).Select(unit => unit.Key).ToList() is [_, ..] dropped)
        {
            session.Execute($"delete from units where run = {run} and unit {SqlIn.Values(dropped)}");
            session.Execute($"delete from outcomes where run = {run} and unit {SqlIn.Values(dropped)}");
            session.Execute($"delete from readers where {run} = {LiveRun} and unit {SqlIn.Values(dropped)}");
        }

        session.Insert(
            "units",
            "run, unit, stage, due_since, crashes",
            planned.Except(existing).Select(unit => new object?[] { run, unit.Key, (int)unit.Value, pendingSince, 0 }));
    }

    private sealed record StoredUnit(string? ReadsDigest, long PendingSince);
}
