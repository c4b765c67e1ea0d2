using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>A unit's stored figures, and the as-of point that they reflect.</summary>
public sealed record StoredFigures(string Unit, long Revision, DateOnly Date, long Sequence, Figure[] Figures);

/// <summary>The stored fits and figures of the live run and of every close.</summary>
public static class Outcomes
{
    /// <summary>The run whose outcomes are replaced in place. Every other run is a close.</summary>
    public const long LiveRun = 0;

    public static void Replace(SqlSession session, long run, AsOf asOf, IReadOnlyCollection<OutcomeJson> outcomes)
    {
        var units = SqlIn.Values(outcomes.Select(outcome => outcome.Unit));
        session.Execute($"delete from outcomes where run = {run} and unit {units}");
        session.Insert(
            "outcomes",
            "run, unit, revision, date, sequence, fit, fit_format, figures, caveats, reads, faulted",
            outcomes.Select(outcome => new object?[]
            {
                run, outcome.Unit.ToString(), Random.Shared.NextInt64(), asOf.Date, asOf.Sequence,
                outcome.Fit, outcome.Fit is null ? null : StoreJson.FitFormat, outcome.Figures, outcome.Caveats, outcome.Reads,
                outcome.Evaluation.Fault is not null,
            }));
    }

    /// <summary>The stored figures of a run, in <see cref="UnitId.Order"/>.</summary>
    /// <param name="units">The units to read, or null for all.</param>
    public static List<StoredFigures> Figures(SqlSession session, long run, IEnumerable<string>? units = null) =>
    [
        .. session.Query(
            $"""
            select unit, revision, date, sequence, figures from outcomes
            where run = {run} and figures is not null and unit {SqlIn.ValuesOrAll(units)}
            """,
            row => new StoredFigures(
                row.Text(), row.Integer(), row.Value<DateOnly>(), row.Integer(), StoreJson.Read<Figure[]>(row.Text())))
            .OrderBy(stored => stored.Unit, UnitId.Order),
    ];

    /// <summary>The units of a run that have figures, in <see cref="UnitId.Order"/>.</summary>
    public static List<string> UnitsWithFigures(SqlSession session, long run) =>
    [
        .. session.Query($"select unit from outcomes where run = {run} and figures is not null", row => row.Text())
            .Order(UnitId.Order),
    ];

    /// <summary>For each live unit with figures, a number that changes whenever they are replaced.</summary>
    public static Dictionary<string, long> LiveRevisions(SqlSession session) => session.Query(
        $"select unit, revision from outcomes where run = {LiveRun} and figures is not null",
        row => (row.Text(), row.Integer())).ToDictionary();

    /// <summary>Each fit's parameters as they were stored, by unit.</summary>
    public static Dictionary<UnitId, string> Fits(SqlSession session, long run) => session.Query(
        $"select unit, fit from outcomes where run = {run} and fit is not null",
        row => (UnitId.Parse(row.Text()), row.Text())).ToDictionary();

    /// <summary>Every input key that any unit of a run has read.</summary>
    public static HashSet<InputKey> Reads(SqlSession session, long run) =>
        [.. session.Query($"select reads from outcomes where run = {run}", row => row.Text()).SelectMany(ParseReads)];

    /// <summary>The units of a run that ran into a bug, with its reason.</summary>
    public static List<(string Unit, string Reason)> Faults(SqlSession session, long run) => session.Query(
        $"select unit, caveats from outcomes where run = {run} and faulted order by unit",
        row => (row.Text(), StoreJson.Read<Caveat[]>(row.Text()).First(caveat => caveat.IsFault).Reason));

    /// <summary>
    /// Loads a stored fit if running the unit at this as-of point would give the same: the fit is no newer, and is not pending.
    /// </summary>
    internal static Evaluation? CurrentFit(
        SqlSession session, long run, AsOf asOf, string build, (UnitId Unit, Type Type) fit) => session.Query(
        $"""
        select o.fit, o.caveats, o.reads from outcomes o join units u on u.run = o.run and u.unit = o.unit
        where o.run = {run} and o.unit = {fit.Unit.ToString()} and o.date = {asOf.Date} and o.sequence <= {asOf.Sequence}
            and u.due_since is null and (o.run <> {LiveRun} or exists (select 1 from head where live_build = {build}))
        """,
        row => new Evaluation(
            fit.Unit,
            row.OptionalText() is { } json ? StoreJson.Read(json, fit.Type) : null,
            StoreJson.Read<Caveat[]>(row.Text()),
            ParseReads(row.Text()).ToHashSet())).SingleOrDefault();

    private static IEnumerable<InputKey> ParseReads(string json) => StoreJson.Read<string[]>(json).Select(InputKey.Parse);
}
