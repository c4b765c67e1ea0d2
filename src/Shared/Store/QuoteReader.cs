using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Store;

/// <summary>Finds the quotes that count at a sequence number.</summary>
public sealed class QuoteReader(long sequence, BookSettings settings)
{
    private const int HistoryYears = 10;

    private static readonly Sql Columns = new("""
        s.quote_key, s.kind, s.name, s.tenor, s.currency, s.tier, s.doc_clause, s.coupon_bp, s.attach_pct, s.detach_pct, s.strike,
        s.source, s.timed, q.date, q.time, q.value, q.bid, q.ask, q.settlement_date, q.arrival
        """);

    private static readonly Sql Withdrawals =
        new("select 1 from withdrawals w where w.quote_key = s.quote_key and w.date = c.date and w.arrival > c.arrival");

    private readonly List<string> _ranking = [.. settings.SourceRanking.Select(Names.Key).Reverse()];
    private readonly TimeOnly _closingTime = settings.ClosingTime;

    /// <summary>The quote that counts for each key up to a moment, by one index seek for each series.</summary>
    /// <param name="topics">Null for all.</param>
    public Dictionary<Topic, Quote[]> Latest(SqlSession session, DateOnly date, TimeOnly time, IEnumerable<Topic>? topics = null)
    {
        var rows = session.Query(
            $"""
            select {Columns} from series s
            join quotes q on q.arrival = (
                select c.arrival from quotes c
                where c.series_id = s.id and (c.date, c.time) <= ({date}, {time}) and c.sequence <= {sequence}
                    and not exists ({Withdrawals} and w.sequence <= {sequence})
                order by c.date desc, c.time desc, c.arrival desc limit 1)
            where s.topic {(topics is null ? new Sql("is not null") : Among.These(topics))}
            """,
            Read);
        return rows.GroupBy(row => row.Identity).OrderBy(series => series.Key, StringComparer.Ordinal)
            .Select(series => series.Select(row => row.Quote).Newest()!)
            .GroupBy(quote => quote.Key.Topic)
            .ToDictionary(quotes => quotes.Key, quotes => quotes.ToArray());
    }

    /// <summary>One quote for each key and date before a date, oldest first.</summary>
    public Quote[] History(SqlSession session, Topic topic, DateOnly before)
    {
        var rows = session.Query(
            $"""
            select {Columns} from (
                select c.arrival,
                    row_number() over (partition by c.series_id, c.date order by c.time desc, c.arrival desc) as place
                from series s join quotes c on c.series_id = s.id
                where s.topic = {topic.ToString()} and c.date >= {before.AddYears(-HistoryYears)} and c.date < {before}
                    and c.sequence <= {sequence} and not exists ({Withdrawals} and w.sequence <= {sequence})) day
            join quotes q on q.arrival = day.arrival and day.place = 1
            join series s on s.id = q.series_id
            """,
            Read);
        return
        [
            .. rows.GroupBy(row => (row.Quote.Date, row.Identity), row => row.Quote)
                .OrderBy(day => day.Key.Date).ThenBy(day => day.Key.Identity, StringComparer.Ordinal)
                .Select(day => day.Newest()!),
        ];
    }

    private (string Identity, Quote Quote) Read(SqlRow row)
    {
        var identity = row.Text();
        var key = new QuoteKey(
            QuoteKind.Named(row.Text()), row.Text(), row.OptionalText() is { } tenor ? Tenor.Parse(tenor) : null)
        {
            Currency = row.OptionalText(),
            Tier = row.OptionalText(),
            DocClause = row.OptionalText(),
            CouponBp = row.Optional<double>(),
            AttachPct = row.Optional<double>(),
            DetachPct = row.Optional<double>(),
            Strike = row.Optional<double>(),
        };
        var (source, timed, date, time) = (row.OptionalText(), row.Value<bool>(), row.Value<DateOnly>(), row.Value<TimeOnly>());
        return (identity, new(key, date, row.Value<double>())
        {
            Source = source,
            Time = timed ? time : null,
            Bid = row.Optional<double>(),
            Ask = row.Optional<double>(),
            SettlementDate = row.Optional<DateOnly>(),
            Precedence = new(_ranking.IndexOf(Names.Key(source ?? "")), timed ? time : _closingTime, row.Number()),
        });
    }
}
