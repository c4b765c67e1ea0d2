using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Shared.Store;

/// <summary>A quote as it is stored. It keeps the reason that it was flagged for, even if it has since been confirmed.</summary>
/// <param name="Identity">The <see cref="QuoteKey.Identity"/> of its key.</param>
/// <param name="ConfirmedOn">The date of the first row that confirmed it; null if none has, or if it was not flagged.</param>
public sealed record StoredQuote(string Identity, Quote Quote, DateOnly? ConfirmedOn = null)
{
    /// <summary>Whether it was unflagged, or confirmed, on its own date.</summary>
    public bool IsTrusted => Quote.FlagReason is null || ConfirmedOn <= Quote.Date;
}

/// <summary>Reads each series' quotes as they stood at a sequence number, before rivals from other series are compared.</summary>
public sealed class SeriesReader(long sequence, BookSettings settings)
{
    private readonly List<string> _ranking = [.. settings.SourceRanking.Select(Names.Key).Reverse()];

    // In these fragments of SQL, c is a row of quotes and s is its row of series.
    private FormattableString IsNotWithdrawn => $"""
        not exists (
            select 1 from withdrawals w
            where w.quote_key = s.quote_key and w.date = c.date and w.arrival > c.arrival and w.sequence <= {sequence})
        """;

    // A confirmation from a later date also covers the same value when it is sent again.
    private FormattableString ConfirmedOn => $"""
        (select min(k.confirming_date) from confirmations k
        where k.quote_key = s.quote_key and k.date = c.date and k.value = c.value and k.sequence <= {sequence}
            and (k.arrival > c.arrival or k.confirming_date > c.date)
            and not exists (
                select 1 from withdrawals w
                where w.quote_key = k.confirming_key and w.date = k.confirming_date and w.arrival > k.arrival
                    and w.sequence <= {sequence}))
        """;

    private FormattableString Columns => $"""
        s.quote_key, s.kind, s.name, s.tenor, s.currency, s.tier, s.doc_clause, s.coupon_bp, s.attach_pct, s.detach_pct, s.strike,
        s.floating, s.source, s.timed, s.utc_day_shift, c.date, c.time, c.value, c.bid, c.ask, c.settlement_date, f.reason,
        c.arrival, c.sequence, case when f.reason is not null then {ConfirmedOn} end
        """;

    /// <summary>The last quote of each series up to a date, by one index seek for each.</summary>
    /// <param name="inputKeys">The input keys to read, or null for all.</param>
    /// <param name="cutoff">If it is given, that date's quotes with a later <see cref="Quote.UtcTime"/> are left out.</param>
    public List<StoredQuote> Last(SqlSession session, IEnumerable<InputKey>? inputKeys, DateOnly date, TimeSpan? cutoff = null)
    {
        if (cutoff is not { } time)
        {
            return LastWhere(session, inputKeys, $"c.date <= {date}");
        }

        var dayShift = (int)Math.Floor(time.TotalDays);
        return LastWhere(session, inputKeys, $"""
            (c.date, c.time) <= (
                case when s.timed and s.utc_day_shift > {dayShift} then {date.AddDays(-1)} else {date} end,
                case when s.utc_day_shift = {dayShift} then {TimeOnly.MinValue.Add(time)} else {Quote.EndOfDay} end)
            """);
    }

    /// <summary>The last quote of each series up to a date that <see cref="StoredQuote.IsTrusted"/>.</summary>
    public List<StoredQuote> LastTrusted(SqlSession session, IEnumerable<InputKey> inputKeys, DateOnly date) =>
        LastWhere(session, inputKeys, $"""
            c.date <= {date}
                and (not exists (select 1 from flagged_quotes g where g.arrival = c.arrival) or {ConfirmedOn} <= c.date)
            """);

    /// <summary>The last quote of each series on each date of a range, both ends included.</summary>
    public List<StoredQuote> LastOfEachDate(SqlSession session, IEnumerable<InputKey> inputKeys, DateOnly from, DateOnly to) =>
        session.Query(
            $"""
            select {Columns} from (
                select c.arrival,
                    row_number() over (partition by c.series_id, c.date order by c.time desc, c.arrival desc) as place
                from series s join quotes c on c.series_id = s.id
                where s.topic {SqlIn.Values(inputKeys)} and c.date between {from} and {to} and c.sequence <= {sequence}
                    and {IsNotWithdrawn}) day
            join quotes c on c.arrival = day.arrival and day.place = 1
            join series s on s.id = c.series_id
            left join flagged_quotes f on f.arrival = c.arrival
            """,
            Read);

    /// <summary>Every quote in a range of dates, withdrawn or not.</summary>
    public List<StoredQuote> All(SqlSession session, IEnumerable<InputKey> inputKeys, DateOnly from, DateOnly to) =>
        session.Query(
            $"""
            select {Columns} from series s join quotes c on c.series_id = s.id left join flagged_quotes f on f.arrival = c.arrival
            where s.topic {SqlIn.Values(inputKeys)} and c.date between {from} and {to} and c.sequence <= {sequence}
            """,
            Read);

    /// <summary>Every flagged quote that has not been withdrawn, confirmed or not.</summary>
    public List<StoredQuote> Flagged(SqlSession session, IEnumerable<InputKey> inputKeys) => session.Query(
        $"""
        select {Columns} from flagged_quotes f join quotes c on c.arrival = f.arrival join series s on s.id = c.series_id
        where s.topic {SqlIn.Values(inputKeys)} and c.sequence <= {sequence} and {IsNotWithdrawn}
        """,
        Read);

    /// <summary>One of some input keys that has a quote of a date, or null if none has.</summary>
    /// <param name="inputKeys">The input keys to search, or null for all.</param>
    public InputKey? AnyQuotedOn(SqlSession session, IEnumerable<InputKey>? inputKeys, DateOnly date) => session.Query(
        $"""
        select s.topic from series s
        where s.topic {SqlIn.ValuesOrAll(inputKeys)} and exists (
            select 1 from quotes c
            where c.series_id = s.id and c.date = {date} and c.sequence <= {sequence} and {IsNotWithdrawn})
        limit 1
        """,
        row => (InputKey?)InputKey.Parse(row.Text())).SingleOrDefault();

    /// <summary>A quote with the precedence that it has once it is stored.</summary>
    public Quote Ranked(Quote quote, long arrival) => quote with
    {
        Precedence = new(_ranking.IndexOf(Names.Key(quote.Source ?? "")), TimeInClosingZone(quote), arrival),
    };

    private List<StoredQuote> LastWhere(SqlSession session, IEnumerable<InputKey>? inputKeys, FormattableString condition)
    {
        FormattableString last = $"""
            from quotes c where c.series_id = s.id and {condition} and c.sequence <= {sequence} and {IsNotWithdrawn}
            order by c.date desc, c.time desc, c.arrival desc limit 1
            """;

        // Given the second form, PostgreSQL may hash the whole table of quotes and seek each series twice.
        FormattableString join = session.HasLateralJoins
            ? (FormattableString)$"cross join lateral (select c.* {last}) c"
            : $"join quotes c on c.arrival = (select c.arrival {last})";
        return session.Query(
            $"""
            select {Columns} from series s {join} left join flagged_quotes f on f.arrival = c.arrival
            where s.topic {SqlIn.ValuesOrAll(inputKeys)}
            """,
            Read);
    }

    private TimeOnly TimeInClosingZone(Quote quote)
    {
        if (quote.UtcTime is not { } utcTime)
        {
            return settings.ClosingTime;
        }

        var midnight = quote.Date.ToDateTime(TimeOnly.MinValue);
        var local = settings.Close is { } close ? close.Zone.ToLocal(midnight + utcTime) - midnight : utcTime;
        return new(Math.Clamp(local.Ticks, 0, Quote.EndOfDay.Ticks));
    }

    private StoredQuote Read(SqlRow row)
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
            Floating = row.OptionalText(),
        };
        var source = row.OptionalText();
        var isTimed = row.Value<bool>();
        var dayShift = TimeSpan.FromDays(row.Value<int>());
        var date = row.Value<DateOnly>();
        var time = row.Value<TimeOnly>();
        var quote = new Quote(key, date, row.Value<double>())
        {
            Source = source,
            UtcTime = isTimed ? dayShift + time.ToTimeSpan() : null,
            Bid = row.Optional<double>(),
            Ask = row.Optional<double>(),
            SettlementDate = row.Optional<DateOnly>(),
            FlagReason = row.OptionalText(),
        };
        var ranked = Ranked(quote, arrival: row.Integer());
        var stored = ranked with { Precedence = ranked.Precedence with { Batch = row.Integer() } };
        return new(identity, stored, row.Optional<DateOnly>());
    }
}
