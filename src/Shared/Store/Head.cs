using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Shared.Store;

/// <summary>How far the store has come.</summary>
/// <param name="Sequence">The newest batch.</param>
/// <param name="BusinessDate">The date of the live results; null until the first quote.</param>
/// <param name="LiveBuild">The build that keeps the live results.</param>
public sealed record Head(long Sequence, long QuotesStored, DateOnly? BusinessDate, string? LiveBuild)
{
    public Cut? LiveCut => BusinessDate is { } date ? new(date, Sequence, IsClose: false) : null;

    public static Head Read(SqlSession session) => session.Query(
        $"select sequence, quotes_stored, business_date, live_build from head",
        row => new Head(row.Number(), row.Number(), row.Optional<DateOnly>(), row.OptionalText())).Single();

    public static HashSet<Topic> TopicsChangedAfter(SqlSession session, long sequence) =>
        [.. session.Query($"select topic from topics where sequence > {sequence}", row => Topic.Parse(row.Text()))];

    public void Write(SqlSession session) => session.Execute($"""
        update head set sequence = {Sequence}, quotes_stored = {QuotesStored}, business_date = {BusinessDate}, live_build = {LiveBuild}
        """);
}
