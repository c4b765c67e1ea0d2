using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Market;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.MarketRisk;

/// <summary>
/// The losses of one book under past daily moves: trades revalued in full, and CVA and DVA by their sensitivities. A day is
/// valued when it is first asked for. The object is for one thread, and uses the request's cores itself.
/// </summary>
internal sealed class HistoricalSimulation
{
    private readonly ParallelOptions _threads;
    private readonly TradeLosses _trades;
    private readonly List<LinearAdjustment> _adjustments;
    private readonly Dictionary<int, DayLosses> _losses = [];

    public HistoricalSimulation(ResultSource source, Archive archive, ParallelOptions threads)
    {
        _threads = threads;
        Market = source.Market;
        Currency = Market.Inputs.ReportingCurrency();
        _trades = new(Market, Currency, threads);
        var rates = new ReportingRates(Market, Currency);
        _adjustments =
        [
            .. from set in NettingSetFigures.Of(source, archive.Database, threads).GroupBy(figure => figure.Id)
               let byMeasure = set.ToLookup(figure => figure.Measure)
               from value in byMeasure[Measure.Cva].Concat(byMeasure[Measure.Dva])
               where value is { RiskFactor: null, Bucket: null }
               select new LinearAdjustment(value, byMeasure, rates, Market.Inputs),
        ];
        Positions = [.. _trades.Positions, .. _adjustments.Select(adjustment => adjustment.Position)];
        var reader = new PastSeriesReader(archive.Database, new(source.AsOf, source.Reader.Settings, source.Reader.Book), Market);
        History = new(Positions.SelectMany(position => position.Reads), reader, Market, threads);
    }

    public Evaluator Market { get; }

    /// <summary>The reporting currency, in which every loss is.</summary>
    public string Currency { get; }

    public IReadOnlyList<Position> Positions { get; }

    public MarketHistory History { get; }

    /// <summary>The caveats that only the whole book's figures have.</summary>
    public IReadOnlyList<Caveat> BookCaveats => _trades.UnnettedTrades;

    /// <summary>The indices of the last days of the history, oldest first. There are fewer if it is short.</summary>
    public int[] LastDays(int count) => [.. Enumerable.Range(0, History.Days.Count).TakeLast(count)];

    /// <summary>The losses of every position on each of some days.</summary>
    public DayLosses[] On(int[] days)
    {
        var missing = Array.FindAll(days, day => !_losses.ContainsKey(day));
        foreach (var (day, losses) in missing.Zip(_threads.Map(missing, Revalue)))
        {
            _losses[day] = losses;
        }

        return Array.ConvertAll(days, day => _losses[day]);
    }

    /// <summary>The total loss of some positions on each of some days.</summary>
    public double[] Losses(IReadOnlyList<Position> positions, int[] days) =>
        Array.ConvertAll(On(days), losses => positions.Sum(losses.ByPosition.GetValueOrDefault));

    /// <summary>The market of a day that has been valued, with curves that the trades can be valued on.</summary>
    public Evaluator MarketOn(int day) => Market.Under(History.ScenarioOf(day, _losses[day].NeededCurveShapes));

    private DayLosses Revalue(int day)
    {
        var moved = Market.Under(History.ScenarioOf(day));
        var fx = new FxRates(moved.Inputs);
        var losses = new DayLosses();
        var withCurveShapes = new Lazy<Evaluator>(() => Market.Under(History.ScenarioOf(day, keepsCurveShapes: true)));
        _trades.AddTo(losses, moved, withCurveShapes, fx);
        losses.NeededCurveShapes = withCurveShapes.IsValueCreated;
        foreach (var adjustment in _adjustments)
        {
            adjustment.AddTo(losses, History, day, fx, Currency);
        }

        return losses;
    }
}
