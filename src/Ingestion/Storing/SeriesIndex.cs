using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// The ids of the stored series. It is used under the sequence lock, and caches only what has been committed.
/// </summary>
internal sealed class SeriesIndex
{
    private readonly Dictionary<Series, long> _committed = [];
    private long _lastId;

    /// <summary>Gives each series of a batch its id, and adds those that are new to the store.</summary>
    public void AssignIds(SqlSession session, IEnumerable<IncomingSeries> incoming, Action<Quote> onNew)
    {
        lock (_committed)
        {
            foreach (var (series, id) in session.Query(
                $"select quote_key, source, timed, utc_day_shift, id from series where id > {_lastId} order by id",
                row => (new Series(row.Text(), row.OptionalText(), row.Value<bool>(), row.Value<int>()), row.Integer())))
            {
                _committed[series] = id;
                _lastId = id;
            }

            var added = new Dictionary<Series, (long Id, Quote Quote)>();
            long IdOf(Arrival arrival)
            {
                var quote = arrival.Quote;
                var series = new Series(arrival.Key.Identity, quote.Source, quote.UtcTime is not null, quote.UtcDayShift);
                if (_committed.TryGetValue(series, out var id))
                {
                    return id;
                }

                if (added.TryAdd(series, (_lastId + added.Count + 1, quote)))
                {
                    onNew(quote);
                }

                return added[series].Id;
            }

            foreach (var series in incoming)
            {
                series.Id = IdOf(series.First);
            }

            session.Insert(
                "series",
                "id, topic, quote_key, kind, name, tenor, currency, tier, doc_clause, "
                    + "coupon_bp, attach_pct, detach_pct, strike, floating, source, timed, utc_day_shift",
                from entry in added
                let key = entry.Value.Quote.Key
                select new object?[]
                {
                    entry.Value.Id, key.InputKey.ToString(), entry.Key.Key, key.Kind.Name, key.Name, key.Tenor?.ToString(),
                    key.Currency, key.Tier, key.DocClause, key.CouponBp, key.AttachPct, key.DetachPct, key.Strike, key.Floating,
                    entry.Key.Source, entry.Key.Timed, entry.Key.UtcDayShift,
                });
        }
    }

    /// <summary>What the quotes of one series share: their key, their source and how they are timed.</summary>
    private readonly record struct Series(string Key, string? Source, bool Timed, int UtcDayShift);
}
