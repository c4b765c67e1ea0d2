using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Shared.Work;

/// <summary>Splits units into messages that are worth a transaction each, and that workers can share evenly.</summary>
internal static class MessageSplitter
{
    // With fewer subjects than this, keeping each one's slow units together would leave cores idle.
    private const int MinSubjectsToKeepWhole = 8;

    /// <summary>The units of each message. The slow ones come first, so that the quick ones fill the gaps at the end.</summary>
    public static IEnumerable<List<PendingUnit>> Split(IEnumerable<PendingUnit> units)
    {
        var isSlow = units.OrderBy(unit => unit.Stage).ThenBy(unit => unit.Id.ToString(), UnitId.Order)
            .ToLookup(unit => unit.Stage is Stage.SlowCalibration or Stage.SlowValuation or Stage.SlowRisk or Stage.CloseOnly);

        // The units of one subject, such as a netting set's value and its risk, share tables that take long to build.
        var slow = BySubject(isSlow[true]);
        if (slow.Count < MinSubjectsToKeepWhole)
        {
            slow = [.. isSlow[true].Select(unit => new[] { unit })];
        }

        // Most slow fits take a few milliseconds, where a netting set may take seconds.
        var isFitting = slow.TrueForAll(subject => subject[0].Stage == Stage.SlowCalibration);
        var quick = BySubject(isSlow[false]);
        return RoundRobin(slow, perMessage: isFitting ? Math.Clamp(slow.Count / 8, 1, 64) : Math.Clamp(slow.Count / 64, 1, 8))
            .Concat(RoundRobin(quick, perMessage: Math.Clamp(quick.Count / 4, 8, 256)));
    }

    private static List<PendingUnit[]> BySubject(IEnumerable<PendingUnit> units) =>
        [.. units.GroupBy(unit => unit.Id.Subject, (_, ofSubject) => ofSubject.ToArray())];

    // Subjects are assigned round-robin, because neighbours are of one kind, and some kinds cost far more than others.
    private static IEnumerable<List<PendingUnit>> RoundRobin(List<PendingUnit[]> subjects, int perMessage)
    {
        var messages = (subjects.Count + perMessage - 1) / perMessage;
        return subjects.Index().GroupBy(
            subject => subject.Index % messages, (_, ofMessage) => ofMessage.SelectMany(subject => subject.Item).ToList());
    }
}
