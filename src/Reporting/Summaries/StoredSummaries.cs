using System.Text.Json;
using System.Text.Json.Serialization;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Store;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Reporting.Summaries;

/// <summary>
/// The index of a snapshot by subject, which is written with its seal. Figures are stored by unit, so without it one trade's
/// history would read every figure of every day.
/// </summary>
internal static class StoredSummaries
{
    private static readonly JsonSerializerOptions Json =
        new(PublicJson.Options) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    private static readonly Sql Select = new("""
        select c.date, c.version, s.scope, s.id, s.status, s.reason, s.terms, s.figures
        from summaries s join closes c on c.id = s.run
        """);

    /// <summary>Writes some rows of a close that is being sealed, in place of those that an earlier attempt has left.</summary>
    public static void Replace(SqlSession session, long run, IReadOnlyList<SummaryRow> rows)
    {
        foreach (var scope in rows.GroupBy(row => row.Summary.Scope, row => row.Key))
        {
            session.Execute($"delete from summaries where run = {run} and scope = {scope.Key} and subject {SqlIn.Values(scope)}");
        }

        session.Insert(
            "summaries",
            "run, scope, subject, id, status, reason, terms, figures, units",
            from row in rows
            let summary = row.Summary
            select new object?[]
            {
                run, summary.Scope, row.Key, summary.Id, summary.Status.ToText(), summary.Reason, ToJson(summary.Terms),
                ToJson(summary.Figures), ToJson(row.Units),
            });
    }

    public static List<Summary> Of(SqlSession session, Close close, string scope) =>
        session.Query($"{Select} where s.run = {close.Id} and s.scope = {scope}", Read);

    /// <summary>One measure of every subject of a scope that has it. The subjects' other figures are not deserialised.</summary>
    public static IEnumerable<SubjectFigure> Figures(
        SqlSession session, Close close, string scope, string measure) => session.Query(
        $"select id, figures from summaries where run = {close.Id} and scope = {scope}",
        row =>
        {
            var id = row.Text();
            using var figures = JsonDocument.Parse(row.Text());
            var cashFlow = Find(figures, Measure.CashFlow)?.Value;
            return Find(figures, measure) is { } headline ? new SubjectFigure(id, headline, cashFlow) : null;
        }).OfType<SubjectFigure>();

    public static List<Summary> NotOk(SqlSession session, Close close) =>
        session.Query($"{Select} where s.run = {close.Id} and s.status <> 'ok'", Read);

    /// <summary>One subject in some snapshots, oldest first.</summary>
    public static List<Summary> Of(SqlSession session, IEnumerable<Close> closes, string scope, string id) => session.Query(
        $"""
        {Select} where s.run {SqlIn.Numbers(closes.Select(close => close.Id))} and s.scope = {scope}
            and s.subject = {Names.Key(id)}
        order by c.date
        """,
        Read);

    /// <summary>The units that hold the figures of a scope, or of one subject in it.</summary>
    public static HashSet<string> Units(SqlSession session, Close close, string scope, string? id) =>
    [
        .. session.Query(
            id is null
                ? (FormattableString)$"select distinct units from summaries where run = {close.Id} and scope = {scope}"
                : $"select units from summaries where run = {close.Id} and scope = {scope} and subject = {Names.Key(id)}",
            Parse<string[]>).SelectMany(units => units),
    ];

    private static string ToJson<T>(T value) => JsonSerializer.Serialize(value, Json);

    private static Headline? Find(JsonDocument figures, string measure) =>
        figures.RootElement.TryGetProperty(measure, out var headline) ? headline.Deserialize<Headline>(Json) : null;

    private static T Parse<T>(SqlRow row) => JsonSerializer.Deserialize<T>(row.Text(), Json)!;

    private static Summary Read(SqlRow row) => new(
        row.Value<DateOnly>(), (int)row.Integer(), row.Text(), row.Text(), Enum.Parse<Status>(row.Text(), ignoreCase: true),
        row.OptionalText(), Parse<Dictionary<string, string>>(row), Parse<Dictionary<string, Headline>>(row));
}
