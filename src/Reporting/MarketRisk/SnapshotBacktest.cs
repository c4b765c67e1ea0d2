using RiskPipeline.Quant.Dates;
using RiskPipeline.Reporting.Explain;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Retention;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Reporting.MarketRisk;

/// <summary>
/// Tests the VaR of each snapshot against its hypothetical loss: that of its trades, unchanged, on the market of the next
/// snapshot. The loss is a full revaluation, with CVA, DVA, defaults and the day's cash.
/// </summary>
internal sealed class SnapshotBacktest(Archive archive, VarOptions options, ParallelOptions threads)
{
    private static readonly Total RiskyValue = new(Scope.Book, Trade.WholeBook, Measure.RiskyPv);

    /// <summary>Tests the last days up to a snapshot or the live market.</summary>
    public IEnumerable<Figure> Until(ResultSource last)
    {
        var dates = archive.Database.Read(session => Close.Snapshots(session, to: last.AsOf.Date))
            .Select(close => close.Date).Append(last.AsOf.Date);
        ResultSource Source(DateOnly date) => date == last.AsOf.Date ? last : archive.Snapshot(date, version: null);
        var days = MarketDay.Between(dates).TakeLast(TrafficLight.StandardDays)
            .Select(day => Test(Source(day.From), Source(day.To)));
        var archived = ArchiveLog.Whereabouts(archive.Database, dates.First().AddDays(-1));
        return Backtest.Figures([.. days], "snapshots", "a back-test needs the snapshots of two days in a row", archived);
    }

    private BacktestDay Test(ResultSource from, ResultSource to)
    {
        var simulation = new HistoricalSimulation(from, archive, threads);
        var window = simulation.LastDays(options.Days);
        var forecast = new LossTail(simulation.Losses(simulation.Positions, window)).Var;
        var (loss, lossCaveats) = HypotheticalLoss(from, to, simulation.Currency);
        return new(
            BacktestDay.Row(VarMeasure.BacktestVar, to.AsOf.Date, forecast, simulation.Currency)
                .WithCaveats([.. SimulationCaveats.OfWindow(window.Length, options.Days), .. simulation.Caveats(window)]),
            BacktestDay.Row(VarMeasure.BacktestLoss, to.AsOf.Date, loss, simulation.Currency).WithCaveats(lossCaveats));
    }

    /// <summary>loss = value before - value after - cash received. What fails at either end is left out of both.</summary>
    private (double Loss, List<Caveat> Caveats) HypotheticalLoss(ResultSource from, ResultSource to, string currency)
    {
        // Both ends are valued by this build, so that a change of build is no loss.
        var before = Postings(from.Market, scope: null, currency).Where(posting => !posting.Entry.IsCash).ToList();
        var after = Postings(HeldBook(from, to.Reader), scope: null, currency);
        for (var day = NextWeekday(from.AsOf.Date); day < to.AsOf.Date; day = NextWeekday(day))
        {
            var holiday = HeldBook(from, archive.Reader(new(day, to.AsOf.Sequence, IsClose: true)));
            after.AddRange(Postings(holiday, Scope.Trade, currency).Where(posting => posting.Entry.IsCash));
        }

        var all = before.Concat(after).ToList();
        var failed = all.Where(posting => posting.Posting.Amount is null).Select(posting => posting.Subject).ToHashSet();
        double Sum(List<Posted> postings) =>
            postings.Where(posting => !failed.Contains(posting.Subject)).Sum(posting => posting.Posting.Amount!.Value);
        var caveats = all.Select(posting => (posting.Posting.Status, posting.Entry.Part.Id)).OfTotal().ToList();
        if (all.Count > 0 && all.TrueForAll(posting => failed.Contains(posting.Subject)))
        {
            caveats.Add(new(Status.Failed, "no part of it has a value"));
        }

        return (Sum(before) - Sum(after), caveats);
    }

    private static DateOnly NextWeekday(DateOnly day) => BusinessCalendar.WeekendsOnly.AddBusinessDays(day, 1);

    private Evaluator HeldBook(ResultSource from, IInputReader later) =>
        new PnlWaterfall(archive.Steps, from.Reader, later).WithEarlierTrades();

    /// <summary>The values and cash flows that make up the whole book's risky value.</summary>
    /// <param name="scope">The scope of the units to value, or null for all.</param>
    private List<Posted> Postings(Evaluator market, string? scope, string currency)
    {
        var units = market.Inputs.ValueUnits(scope).OrderBy(unit => unit.ToString(), UnitId.Order).ToList();
        var ledger = new Ledger(threads.Map(units, market.Evaluate).SelectMany(unit => unit.Figures), market.Inputs, currency);
        return [.. ledger.Entries.Where(entry => entry.Line == RiskyValue).Select(entry => new Posted(entry, ledger[entry]))];
    }

    private sealed record Posted(Entry Entry, Posting Posting)
    {
        public Subject Subject => new Subject(Entry.Part.Scope, Entry.Part.Id).Key;
    }
}
