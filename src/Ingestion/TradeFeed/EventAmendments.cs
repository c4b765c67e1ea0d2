using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Ingestion.TradeFeed;

/// <summary>
/// Finds the amendments that trade events amount to. An event acts on its trade as that stood the day before, so sending it again
/// changes nothing.
/// </summary>
/// <param name="stored">The book before the batch.</param>
/// <param name="book">The book with the batch's own rows.</param>
internal sealed class EventAmendments(BookHistory stored, BookHistory book)
{
    private BookHistory _book = book;

    /// <exception cref="RefusedException">An event does not fit its trade.</exception>
    public List<SourcedRow> Of(List<SourcedRow> events)
    {
        var amendments = new List<SourcedRow>();
        var inForce = events.GroupBy(row => (Names.Key(row.Value.Key), row.Value.EffectiveDate), (_, same) => same.Last())
            .OrderBy(row => row.Value.EffectiveDate).ToList();
        foreach (var row in inForce)
        {
            foreach (var trade in Amendments(row, (TradeEvent)row.Value))
            {
                _book = _book.With(trade);
                amendments.Add(row with { Value = trade });
            }
        }

        // This waits until all are made, since a corrected event may come with the later ones that it changes.
        foreach (var row in inForce.Where(row => !stored.VersionsOf(row.Value).Contains(row.Value)))
        {
            RefuseLaterAmendment(row, (TradeEvent)row.Value, inForce);
        }

        return amendments;
    }

    private static RefusedException Refusal(SourcedRow row, string problem) => new($"{row.Location}: {problem}");

    private static double Notional(Trade trade) => trade.Status == TradeStatus.Live ? Math.Abs(trade.Position) : 0;

    private List<Trade> Amendments(SourcedRow row, TradeEvent tradeEvent)
    {
        var date = tradeEvent.Date;
        var before = RunningBefore(row, tradeEvent);
        var amendments = CancelReplacedNovation(row, tradeEvent);
        var current = _book.TradeOn(before.Id, date)!;
        var terms = (current.Status == TradeStatus.Live ? current : before).Cells.WithoutFee();
        if (tradeEvent.IsWithdrawn)
        {
            return current.IsOfEvent && current.EffectiveDate == date
                ? [.. amendments, TradeSize.Scaled(terms, before, Notional(before)).From(date)]
                : amendments;
        }

        var leaving = tradeEvent.Notional;
        var remaining = Notional(before) - leaving;
        if (remaining < 0)
        {
            throw Refusal(row, $"the notional is above the {CellText.Text(Notional(before))} that {before.Id} has left");
        }

        var hasOwnFee = current.Fee != 0 && current.Fee != before.Fee && current.Fee != tradeEvent.Fee;
        var hasOtherNotional = Notional(current) != Notional(before) && Notional(current) != remaining;
        if (current.EffectiveDate == date && !current.IsOfEvent && (hasOwnFee || hasOtherNotional))
        {
            throw Refusal(row, $"{before.Id} is amended on {date.ToIso()} with another fee or notional; correct one of the two");
        }

        var rest = remaining > 0
            ? TradeSize.Scaled(terms, before, remaining)
            : TradeSize.Scaled(terms, before, leaving).With(TradeStatus.Terminated);
        amendments.Add(rest.WithFeeOf(tradeEvent.Cells).From(date));
        if (tradeEvent.NewTrade is not null)
        {
            amendments.Add(Novated(row, tradeEvent, TradeSize.Scaled(terms, before, leaving)));
        }

        return amendments;
    }

    private Trade RunningBefore(SourcedRow row, TradeEvent tradeEvent)
    {
        var id = tradeEvent.Key;
        if (_book.VersionsOf(Trade.Trades, id).Count == 0)
        {
            var ids = _book.AllVersions.OfType<Trade>().Select(trade => trade.Id);
            throw Refusal(row, $"there is no trade {id}{Names.Suggestion(id, ids)}");
        }

        return _book.TradeOn(id, tradeEvent.Date.AddDays(-1)) is { Status: TradeStatus.Live } trade
            && trade.TradeDate <= tradeEvent.Date && tradeEvent.Date <= trade.Maturity
            ? trade
            : throw Refusal(row, $"{id} is not running on {tradeEvent.Date.ToIso()}");
    }

    /// <summary>Warns if the event replaces another of its date, and cancels a trade that only the other one made.</summary>
    private List<Trade> CancelReplacedNovation(SourcedRow row, TradeEvent tradeEvent)
    {
        var date = tradeEvent.Date;
        if (stored.VersionOn(tradeEvent.Table, tradeEvent.Key, date) is not TradeEvent { IsWithdrawn: false } replaced
            || replaced.Date != date || replaced.Equals(tradeEvent))
        {
            return [];
        }

        if (!tradeEvent.IsWithdrawn)
        {
            row.Source.Warnings.Add(
                $"line {row.Line} replaces the event of {tradeEvent.Key} on {date.ToIso()}; if both took place, give their sum");
        }

        var isKept = !tradeEvent.IsWithdrawn && Names.Match(replaced.NewTrade, tradeEvent.NewTrade);
        return replaced.NewTrade is { } id && !isKept
            ? [.. _book.VersionsOf(Trade.Trades, id).Select(version => new Trade(version.Cells.With(TradeStatus.Cancelled)))]
            : [];
    }

    private Trade Novated(SourcedRow row, TradeEvent novation, Cells terms)
    {
        var id = novation.NewTrade!;
        var dayBefore = novation.Date.AddDays(-1);
        if (_book.TradeOn(id, dayBefore)?.ExistsOn(dayBefore) == true)
        {
            throw Refusal(
                row, $"the new_trade {id} is in the book before {novation.Date.ToIso()}; cancel it, or give another id");
        }

        if (_book.VersionOn(NettingSet.NettingSets, novation.NewNettingSet!, novation.Date) is null)
        {
            throw Refusal(row, $"there is no netting set {novation.NewNettingSet}");
        }

        // The population may have given the new trade identifiers of its own since. Those of the old one are not its.
        var identifiers = TradeIdentifiers.All.Select(column => column.Name).ToList();
        var own = _book.TradeOn(id, novation.Date)?.Cells ?? Cells.Of();
        return terms.Without(identifiers).WithCellsOf(own, identifiers).With(Trade.IdColumn.Name, id).From(novation.Date)
            .In(novation.NewNettingSet!);
    }

    /// <summary>Refuses an event that is followed by a row which was written without it, and so would undo it.</summary>
    private void RefuseLaterAmendment(SourcedRow row, TradeEvent tradeEvent, List<SourcedRow> batch)
    {
        var versions = _book.VersionsOf(Trade.Trades, tradeEvent.Key).Cast<Trade>();
        if (versions.FirstOrDefault(version => version.EffectiveDate > tradeEvent.Date) is not { } next)
        {
            return;
        }

        var isMadeAgain = batch.Exists(
            other => Names.Match(other.Value.Key, next.Id) && other.Value.EffectiveDate == next.EffectiveDate);
        var isInLine = !next.IsOfEvent
            && (Notional(next) == 0 || Notional(next) == Notional(_book.TradeOn(next.Id, tradeEvent.Date)!));
        if (!isMadeAgain && !isInLine)
        {
            throw Refusal(
                row,
                $"{next.Id} has a later {(next.IsOfEvent ? "event" : "amendment")}, of {next.EffectiveDate!.Value.ToIso()}, "
                    + "whose notional does not follow from this event; send that again with it");
        }
    }
}
