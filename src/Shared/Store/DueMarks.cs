using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;
using static RiskPipeline.Shared.Store.Outcomes;

namespace RiskPipeline.Shared.Store;

/// <summary>Work that waits at one stage of one run.</summary>
/// <param name="Since">The oldest batch that it has yet to reflect.</param>
public sealed record Backlog(long Run, Stage Stage, int Units, long Since);

/// <summary>Marks units due. The caller holds the sequence lock exclusively. A unit that is already due stays as it is.</summary>
public static class DueMarks
{
    /// <summary>Gives a run its first unit, the plan, which brings the others.</summary>
    public static void Begin(SqlSession session, long run, long sequence) => session.Execute($"""
        insert into units (run, unit, stage, due_since, crashes) values ({run}, {Plan.Unit.ToString()}, {(int)Stage.Planning}, {sequence}, 0)
        on conflict do nothing
        """);

    /// <summary>Records that a batch changed some topics, and marks the live units that read them.</summary>
    public static int TopicsChanged(SqlSession session, long sequence, IReadOnlySet<Topic> topics)
    {
        var changed = Among.These(topics);
        if (session.Execute($"update topics set sequence = {sequence} where topic {changed}") < topics.Count)
        {
            var known = session.Query($"select topic from topics where topic {changed}", row => row.Text());
            session.Insert(
                "topics", "topic, sequence", changed.Values.Except(known).Select(topic => new object?[] { topic, sequence }));
        }

        return session.Execute($"""
            update units set due_since = {sequence}
            where run = {LiveRun} and due_since is null and unit in (select unit from readers where topic {changed})
            """);
    }

    /// <summary>Marks every live unit, as a new business date or a new build must.</summary>
    public static void Everything(SqlSession session, long sequence)
    {
        Begin(session, LiveRun, sequence);
        session.Execute($"update units set due_since = {sequence} where run = {LiveRun} and due_since is null");
    }

    public static List<Backlog> Backlogs(SqlSession session) => session.Query(
        $"select run, stage, count(*), min(due_since) from units where due_since is not null group by run, stage",
        row => new Backlog(row.Number(), (Stage)row.Number(), (int)row.Number(), row.Number()));

    public static bool AnyDue(SqlSession session, long run, Stage upTo) =>
        session.Number($"select count(*) from units where run = {run} and stage <= {(int)upTo} and due_since is not null") > 0;
}
