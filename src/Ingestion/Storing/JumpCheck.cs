using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// Flags a quote that lies far from the one before it in its series. It is still used: real crises look like bad data.
/// </summary>
internal static class JumpCheck
{
    private const double Factor = 2;
    private const double LeastBasisPoints = 10;
    private const double RatePoints = 1;
    private const double OtherPoints = 15;

    /// <param name="arrivals">Not yet in the store.</param>
    /// <param name="series">The id of each one's series.</param>
    public static void Flag(SqlSession session, List<Arrival> arrivals, long[] series)
    {
        var last = session.Query(
            $"""
            select s.id, q.date, q.time, q.value from series s
            join quotes q on q.arrival = (
                select c.arrival from quotes c where c.series_id = s.id order by c.date desc, c.time desc, c.arrival desc limit 1)
            where s.id {Among.Numbers(series.Distinct())}
            """,
            row => (row.Number(), new Tick((row.Value<DateOnly>(), row.Value<TimeOnly>()), row.Value<double>()))).ToDictionary();
        foreach (var (arrival, id) in arrivals.Zip(series).OrderBy(each => Tick.Of(each.First.Quote).When))
        {
            var (key, tick) = (arrival.Quote.Key, Tick.Of(arrival.Quote));
            if (last.TryGetValue(id, out var before) && before.When.CompareTo(tick.When) <= 0
                && IsJump(key.Kind, before.Value, tick.Value))
            {
                var move = $"from {Cell.Text(before.Value)} to {Cell.Text(tick.Value)}";
                arrival.Flag($"{key.Tenor} {key.Kind} jumps {move}".TrimStart());
            }

            last[id] = tick;
        }
    }

    private static bool IsJump(QuoteKind kind, double from, double to)
    {
        var (move, hasDoubled) = (Math.Abs(to - from), Math.Max(from, to) > Factor * Math.Min(from, to));
        return kind.Family == QuoteFamily.Rates ? move > RatePoints
            : kind.Name.EndsWith("_pct", StringComparison.Ordinal) ? move > OtherPoints
            : kind.Name.EndsWith("_bp", StringComparison.Ordinal) ? hasDoubled && move > LeastBasisPoints
            : hasDoubled && move > 0;
    }

    private readonly record struct Tick((DateOnly, TimeOnly) When, double Value)
    {
        public static Tick Of(Quote quote) => new((quote.Date, quote.Time ?? TimeOnly.MinValue), quote.Value);
    }
}
