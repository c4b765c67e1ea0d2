using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Ingestion.Storing;

/// <summary>
/// The ids of the stored series. It is used under the sequence lock, and remembers only what has been committed.
/// </summary>
internal sealed class SeriesIndex
{
    private readonly Dictionary<(string Key, string? Source, bool Timed), long> _committed = [];

    /// <summary>Each quote's series, which is added if it is new.</summary>
    public long[] Find(SqlSession session, IReadOnlyList<Quote> quotes, Action<Quote> onNew)
    {
        lock (_committed)
        {
            foreach (var (series, id) in session.Query(
                $"select quote_key, source, timed, id from series where id > {(long)_committed.Count} order by id",
                row => ((row.Text(), row.OptionalText(), row.Value<bool>()), row.Number())))
            {
                _committed[series] = id;
            }

            var added = new Dictionary<(string Key, string? Source, bool Timed), (long Id, Quote Quote)>();
            var ids = quotes.Select(quote =>
            {
                var series = (quote.Key.Identity(), quote.Source, quote.Time is not null);
                if (_committed.TryGetValue(series, out var id))
                {
                    return id;
                }

                if (added.TryAdd(series, (_committed.Count + added.Count + 1, quote)))
                {
                    onNew(quote);
                }

                return added[series].Id;
            }).ToArray();
            session.Insert(
                "series",
                "id, topic, quote_key, kind, name, tenor, currency, tier, doc_clause, "
                    + "coupon_bp, attach_pct, detach_pct, strike, source, timed",
                from each in added
                let key = each.Value.Quote.Key
                select new object?[]
                {
                    each.Value.Id, key.Topic.ToString(), each.Key.Key, key.Kind.Name, key.Name, key.Tenor?.ToString(),
                    key.Currency, key.Tier, key.DocClause, key.CouponBp, key.AttachPct, key.DetachPct, key.Strike,
                    each.Key.Source, each.Key.Timed,
                });
            return ids;
        }
    }
}
