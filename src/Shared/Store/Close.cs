using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>One close of one date. Once it is sealed it has a version and is a snapshot.</summary>
/// <param name="Processor">The runtime and processor, on which the last bits of its figures depend.</param>
/// <param name="Reason">Why the date was closed again.</param>
public sealed record Close(long Id, DateOnly Date, int? Version, long Sequence, string Build, string Processor, string? Reason)
{
    private static readonly Sql Select = new("""
        select id, date, version, sequence, build, processor, reason, started_at, sealed_at, checked_at, outdated,
            state, decision_id, decided_by, decided_at, decision_reason
        from closes left join (select id as action_id, actor as decided_by, at as decided_at, reason as decision_reason
            from actions) decisions on action_id = decision_id
        """);

    /// <summary>The test that a row of <c>closes</c> is neither sealed nor cancelled. A cancelled close is void.</summary>
    public static readonly Sql IsUnderWay = new("version is null and state <> 'void'");

    private static readonly Sql IsSealedAndNotVoid = new("version is not null and state <> 'void'");

    private static readonly DateOnly MinimumDate = new(1900, 1, 1);
    private static readonly DateOnly MaximumDate = new(9000, 1, 1);

    public DateTime StartedAt { get; init; }

    public DateTime? SealedAt { get; init; }

    /// <summary>The batch up to which <see cref="Outdated"/> is known.</summary>
    public long CheckedAt { get; init; }

    /// <summary>A description of the inputs that have changed since it read them, or null if none has.</summary>
    public string? Outdated { get; init; }

    public SnapshotState State { get; init; }

    /// <summary>The sign-off, reopening or voiding that gave it its state, or null if there has been none.</summary>
    public SnapshotDecision? Decision { get; init; }

    public AsOf AsOf => new(Date, Sequence, IsClose: true);

    public static Close? WithId(SqlSession session, long id) =>
        session.Query($"{Select} where id = {id}", Read).SingleOrDefault();

    public static List<Close> UnderWay(SqlSession session) => session.Query($"{Select} where {IsUnderWay} order by id", Read);

    /// <summary>Every version that is not void of the snapshots between two dates, oldest first.</summary>
    public static List<Close> Snapshots(SqlSession session, DateOnly? from = null, DateOnly? to = null) =>
        AllVersions(session, from, to).FindAll(close => close.State != SnapshotState.Void);

    /// <summary>Every version of the snapshots between two dates, void or not, oldest first.</summary>
    public static List<Close> AllVersions(SqlSession session, DateOnly? from = null, DateOnly? to = null) => session.Query(
        $"""
        {Select} where version is not null and date between {from ?? MinimumDate} and {to ?? MaximumDate}
        order by date, version
        """,
        Read);

    public static Close? LastSnapshot(SqlSession session) =>
        session.Query($"{Select} where {IsSealedAndNotVoid} order by date desc, version desc limit 1", Read).SingleOrDefault();

    /// <summary>The snapshots of which the broker's subscribers have not been told, in the order of their seals.</summary>
    public static List<Close> Unannounced(SqlSession session) =>
        session.Query($"{Select} where version is not null and not announced order by sealed_at", Read);

    /// <summary>The snapshots of whose last decision the broker's subscribers have not been told.</summary>
    public static List<Close> WithUnannouncedDecision(SqlSession session) =>
        session.Query($"{Select} where announced and decision_id > announced_decision_id order by decision_id", Read);

    /// <summary>Locks its row until the transaction ends, so that the processes which write about it take turns.</summary>
    public void Lock(SqlSession session) => session.Execute($"update closes set checked_at = checked_at where id = {Id}");

    private static Close Read(SqlRow row) => new(
        Id: row.Integer(),
        Date: row.Value<DateOnly>(),
        Version: (int?)row.OptionalInteger(),
        Sequence: row.Integer(),
        Build: row.Text(),
        Processor: row.Text(),
        Reason: row.OptionalText())
    {
        StartedAt = row.Timestamp()!.Value,
        SealedAt = row.Timestamp(),
        CheckedAt = row.Integer(),
        Outdated = row.OptionalText(),
        State = Enum.Parse<SnapshotState>(row.Text(), ignoreCase: true),
        Decision = row.OptionalInteger() is { } id ? new(id, row.Text(), row.Timestamp()!.Value, row.OptionalText()) : null,
    };
}
