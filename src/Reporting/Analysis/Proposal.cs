using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Proposals;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Analysis;

/// <summary>Proposed rows laid over the stored book. Each replaces the row with its key, as it would if it were stored.</summary>
internal sealed class Proposal
{
    private readonly Evaluator _live;
    private readonly Dictionary<string, Trade> _trades;
    private readonly Dictionary<string, NettingSet> _sets;
    private readonly List<Entity> _entities;

    /// <exception cref="RefusedException">A row would have no effect on any netting set, or cannot be tried out.</exception>
    public Proposal(IReadOnlyList<BookRow> rows, Evaluator live)
    {
        _live = live;
        List<BookRow> distinct = [.. rows.Distinct()];
        var duplicates = distinct.GroupBy(row => (row.Table, Names.Key(row.Key))).FirstOrDefault(group => group.Count() > 1);
        if (duplicates is not null)
        {
            throw new RefusedException($"{duplicates.First().Key} is proposed twice, with other terms");
        }

        _trades = distinct.OfType<Trade>().ToDictionary(trade => trade.Id, Names.Comparer);
        _sets = distinct.OfType<NettingSet>().ToDictionary(set => set.Id, Names.Comparer);
        _entities = [.. distinct.OfType<Entity>()];
        var replaced = Stored(Trade.All).Where(trade => _trades.ContainsKey(trade.Id) && trade.NettingSet is not null).ToList();
        foreach (var row in distinct)
        {
            if (RefusalReason(row, replaced) is { } reason)
            {
                throw new RefusedException($"{row.Key.Replace('\t', ' ')} {reason}");
            }
        }

        var affected = _sets.Keys.Concat(_trades.Values.Concat(replaced).Select(trade => trade.NettingSet).OfType<string>());
        NettingSets = [.. affected.Distinct(Names.Comparer).Order(Names.Comparer)];
        Market = _entities.Count > 0 ? live.Under(new ProposedRows(_entities)) : live;
        Replaced = replaced;
    }

    /// <summary>The ids of the netting sets that the proposal changes.</summary>
    public IReadOnlyList<string> NettingSets { get; }

    /// <summary>The live market, with the proposed entities.</summary>
    public Evaluator Market { get; }

    public IReadOnlyList<Trade> Trades => [.. _trades.Values.Where(trade => trade.ExistsOn(_live.AsOf.Date))];

    /// <summary>The stored trades whose place the proposed ones take.</summary>
    public IReadOnlyList<Trade> Replaced { get; }

    /// <summary>The live market, with the proposed netting sets and with some trades as the only ones on their names.</summary>
    public Evaluator WithOnly(IReadOnlyList<Trade> trades) =>
        Market.Under(new ProposedRows([.. _sets.Values])).Under(new ProposedRows(trades) { HidesOthers = true });

    /// <summary>A netting set as it is stored, or null if it is new.</summary>
    public NettedBook? Before(string id) =>
        Stored(NettingSet.Named(id)).SingleOrDefault() is { } row ? new(row, Stored(Trade.InNettingSet(id))) : null;

    /// <summary>A netting set with the proposed rows applied.</summary>
    public NettedBook After(string id)
    {
        var row = _sets.GetValueOrDefault(id) ?? Stored(NettingSet.Named(id)).SingleOrDefault()
            ?? throw new RefusedException($"there is no netting set {id}; name a stored one, or propose its row too");
        var unchanged = Stored(Trade.InNettingSet(id)).Where(trade => !_trades.ContainsKey(trade.Id));
        var added = _trades.Values.Where(trade => Names.Match(trade.NettingSet, id) && trade.ExistsOn(_live.AsOf.Date));
        return new(row, [.. unchanged.Concat(added).OrderBy(trade => trade.Id, Names.Comparer)]);
    }

    private string? RefusalReason(BookRow row, List<Trade> replaced)
    {
        var today = _live.AsOf.Date;
        return row switch
        {
            not (Trade or NettingSet or Entity) =>
                $"is a row of {row.Table.Name}; a what-if takes trades, netting sets and new entities",
            _ when row.EffectiveDate > today => $"has an effective_date after the live market's date, {today.ToIso()}",
            Trade trade when trade.TradeDate > today => $"has a trade_date after the live market's date, {today.ToIso()}",
            Trade { NettingSet: null } trade when !replaced.Exists(old => Names.Match(old.Id, trade.Id)) =>
                "has no netting_set, so it changes no counterparty risk",
            Trade { NettingSet: { } id } trade when CounterpartyContradiction(trade, id) is { } contradiction => contradiction,
            NettingSet set when Before(set.Id)?.Row is { } old && old.Currency != set.Currency =>
                $"is stored in {old.Currency}; figures in two currencies cannot be compared",
            Entity entity when (Stored(Entity.Named(entity.Name)) is [var old] ? !old.Equals(entity) : entity.IsOwn) =>
                "would change a stored entity or our own; a what-if takes only new names",
            _ => null,
        };
    }

    private string? CounterpartyContradiction(Trade trade, string setId)
    {
        if ((_sets.GetValueOrDefault(setId) ?? Stored(NettingSet.Named(setId)).SingleOrDefault()) is not { } set)
        {
            return null;
        }

        var entities = Stored(Entity.Named(set.Counterparty))
            .Concat(_entities.Where(entity => Names.Match(entity.Name, set.Counterparty)));
        return TradeIdentifiers.Contradiction(trade, set, entities.SelectMany(entity => entity.Aliases));
    }

    private IReadOnlyList<TRow> Stored<TRow>(Query<TRow> query) => _live.Inputs.Read(query);
}
