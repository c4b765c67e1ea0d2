using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.Controls;

/// <summary>A person's request to sign off a date's newest snapshot.</summary>
/// <param name="Version">The version that the person has reviewed. If it is given, no other is signed.</param>
/// <param name="Comments">The comments on the figures that are not ok.</param>
public sealed record SignOffRequest(DateOnly Date, int? Version, string? Reason, IReadOnlyList<SignOffComment> Comments)
{
    /// <summary>Whether to sign although inputs have changed since the snapshot. They are then pending corrections.</summary>
    public bool AllowsOutdated { get; init; }
}

/// <summary>Signs off, reopens and voids snapshots. Each changes a snapshot's state and never its figures.</summary>
public sealed class SignOffs(Database database, SnapshotReader snapshots, OutdatedSnapshots outdated, TimeProvider clock)
{
    /// <summary>The refusal to close a date that is signed off.</summary>
    public static RefusedException Locked(Close snapshot) => new(
        $"{Name(snapshot)} is {Describe(snapshot)}; corrections shows what is pending, and reopen unlocks the date",
        Refusal.Conflict);

    /// <summary>Says what was decided about a snapshot, such as "signed off by Ana on 2025-07-01".</summary>
    public static string Describe(Close snapshot)
    {
        if (snapshot.Decision is not { } decision)
        {
            return "not signed off";
        }

        var what = snapshot.State switch
        {
            SnapshotState.Signed => "signed off",
            SnapshotState.Reopened => "reopened",
            _ => "VOID, as decided",
        };
        var why = decision.Reason is null ? "" : $" ({decision.Reason})";
        return $"{what} by {decision.By} on {DateOnly.FromDateTime(decision.At).ToIso()}{why}";
    }

    /// <summary>The signed snapshots of all dates, oldest first.</summary>
    public List<Close> SignedOff() =>
        database.Read(session => Close.Snapshots(session)).FindAll(close => close.State == SnapshotState.Signed);

    /// <summary>The subjects of a snapshot that a sign-off must comment on.</summary>
    public List<DoubtfulSubject> Doubts(DateOnly date, int? version) => SignOffComment.Subjects(
        snapshots.Read(snapshots.Find(SnapshotChoice.On(date, version))[0], ResultFilter.Official).Figures);

    /// <summary>Makes a date's newest snapshot the official one, and locks the date.</summary>
    /// <exception cref="RefusedException">It is signed, is not the newest, is outdated, or lacks comments.</exception>
    public Close SignOff(SignOffRequest request, Actor actor)
    {
        var snapshot = Find(request.Date, version: null, actor);
        if (snapshot.State == SnapshotState.Signed)
        {
            throw Conflict($"{Name(snapshot)} is already {Describe(snapshot)}");
        }

        if (request.Version is { } reviewed && reviewed != snapshot.Version)
        {
            throw Conflict($"only the newest version can be signed off, which is {Name(snapshot)}");
        }

        var changes = outdated.Changes(snapshot);
        if (changes is not null && !request.AllowsOutdated)
        {
            throw Conflict($"{Name(snapshot)} is outdated ({changes}); close the date again, or sign it with allow-outdated");
        }

        var comments = SignOffComment.Entries(snapshots.Read(snapshot, ResultFilter.Official).Figures, request.Comments);
        var detail = changes is null ? null : $"although it was outdated ({changes})";
        return Decide(
            snapshot, SnapshotState.Signed, actor,
            [new(AuditAction.SignOff) { Detail = detail, Reason = request.Reason }, .. comments]);
    }

    /// <summary>Unlocks a date that is signed off, so that it can be closed again.</summary>
    /// <exception cref="RefusedException">The date is not signed off.</exception>
    public Close Reopen(DateOnly date, Actor actor, string reason)
    {
        var snapshot = Find(date, version: null, actor);
        if (snapshot.State != SnapshotState.Signed)
        {
            throw Conflict($"{date.ToIso()} is not signed off, so it can be closed as it is");
        }

        var entry = new AuditEntry(AuditAction.Reopen) { Detail = outdated.Changes(snapshot), Reason = reason };
        return Decide(snapshot, SnapshotState.Reopened, actor, [entry]);
    }

    /// <summary>Takes a snapshot that was made by mistake out of every report. It stays in the store.</summary>
    /// <exception cref="RefusedException">It is signed off, or is void already.</exception>
    public Close Void(DateOnly date, int version, Actor actor, string reason)
    {
        var snapshot = Find(date, version, actor);
        return snapshot.State switch
        {
            SnapshotState.Signed => throw Conflict($"{Name(snapshot)} is {Describe(snapshot)}; reopen the date first"),
            SnapshotState.Void => throw Conflict($"{Name(snapshot)} is already {Describe(snapshot)}"),
            _ => Decide(snapshot, SnapshotState.Void, actor, [new(AuditAction.Void) { Reason = reason }]),
        };
    }

    private static string Name(Close snapshot) => $"version {snapshot.Version} of {snapshot.Date.ToIso()}";

    private static RefusedException Conflict(string message) => new(message, Refusal.Conflict);

    private Close Find(DateOnly date, int? version, Actor actor)
    {
        actor.RequireNamed();
        return snapshots.Find(SnapshotChoice.On(date, version))[0];
    }

    /// <param name="entries">The entry of the decision, followed by any comments.</param>
    private Close Decide(Close snapshot, SnapshotState state, Actor actor, List<AuditEntry> entries) =>
        database.Write(SequenceLock.BrieflyExclusive, session =>
        {
            // Closes start and seal under the same lock, so no new version can follow a sign-off.
            var date = snapshot.Date;
            if (Close.WithId(session, snapshot.Id)!.Decision != snapshot.Decision)
            {
                throw Conflict($"someone else has just acted on {Name(snapshot)}; look at it again");
            }

            if (state == SnapshotState.Signed && (Close.UnderWay(session).Exists(close => close.Date == date)
                || Close.Snapshots(session, date, date)[^1].Id != snapshot.Id))
            {
                throw Conflict($"{date.ToIso()} is being closed again; let that close finish, and review its version");
            }

            var decisionId = AuditLog.Append(
                session,
                actor,
                clock.GetUtcNow().UtcDateTime,
                entries.Select(entry => entry with { Date = date, Version = snapshot.Version }));
            session.Execute($"update closes set state = {state.ToText()}, decision_id = {decisionId} where id = {snapshot.Id}");
            return Close.WithId(session, snapshot.Id)!;
        });
}
