using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>One close of one date. Once it is sealed it has a version and is a snapshot.</summary>
/// <param name="Processor">What the last bits of its figures depend on, besides the build.</param>
/// <param name="Reason">Why the date was closed again.</param>
public sealed record Close(
    long Id, DateOnly Date, int? Version, long Sequence, string Build, string Processor, string? Reason, DateTime? SealedAt)
{
    private static readonly Sql Select =
        new("select id, date, version, sequence, build, processor, reason, sealed_at from closes");

    public Cut Cut => new(Date, Sequence, IsClose: true);

    public static Close? WithId(SqlSession session, long id) =>
        session.Query($"{Select} where id = {id}", Read).SingleOrDefault();

    public static List<Close> UnderWay(SqlSession session) => session.Query($"{Select} where version is null order by id", Read);

    /// <summary>Every version of the snapshots between two dates, oldest first.</summary>
    public static List<Close> Snapshots(SqlSession session, DateOnly? from = null, DateOnly? to = null) => session.Query(
        $"{Select} where version is not null and date between {from ?? new(1900, 1, 1)} and {to ?? new(9000, 1, 1)} order by date, version", Read);

    private static Close Read(SqlRow row) => new(
        row.Number(), row.Value<DateOnly>(), (int?)row.OptionalNumber(), row.Number(), row.Text(), row.Text(), row.OptionalText(),
        row.Optional<DateTime>() is { } sealedAt ? DateTime.SpecifyKind(sealedAt, DateTimeKind.Utc) : null);
}
