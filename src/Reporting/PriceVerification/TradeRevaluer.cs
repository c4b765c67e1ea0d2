using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.PriceVerification;

/// <summary>Finds how the value of all trades changes with a few quotes, by revaluing only the trades that read them.</summary>
internal sealed class TradeRevaluer
{
    private readonly Evaluator _market;
    private readonly IInputReader _desk;
    private readonly string _currency;
    private readonly ILookup<InputKey, Evaluation> _readers;

    /// <param name="currency">The currency in which values are added up.</param>
    public TradeRevaluer(Evaluator market, IInputReader desk, string currency, ParallelOptions threads)
    {
        _market = market;
        _desk = desk;
        _currency = currency;
        var units = market.Inputs.ValueUnits(Scope.Trade).Distinct().ToList();
        Parallel.ForEach(units, threads, unit => market.Evaluate(unit));
        _readers = units.Select(unit => Values(market, unit))
            .SelectMany(values => values.Reads, (values, inputKey) => (values, inputKey))
            .ToLookup(read => read.inputKey, read => read.values);
    }

    /// <summary>Whether any trade's value, or its conversion, depends on an input key.</summary>
    public bool Reads(InputKey inputKey) => _readers.Contains(inputKey);

    /// <summary>
    /// The change in the trades' value when some quotes replace the desk's. It fails if a trade loses its value by that.
    /// </summary>
    public Figure Change(IReadOnlyList<Quote> quotes)
    {
        var scenario = OtherMarks.Of(_desk, quotes);
        var moved = _market.Under(scenario);
        var change = 0.0;
        var caveats = new List<Caveat>();
        foreach (var unit in scenario.Replaced.Keys.SelectMany(inputKey => _readers[inputKey]).DistinctBy(values => values.Unit))
        {
            // A trade that has no value on the desk's quotes is left out of both sides.
            var unvalued = unit.Figures.Where(pv => pv.Value is null).Select(pv => pv.Id).ToHashSet();
            var after = Values(moved, unit.Unit).Figures.Where(pv => !unvalued.Contains(pv.Id)).ToList();
            caveats.AddRange(unvalued.Select(id => (Status.Failed, id)).OfTotal());
            caveats.AddRange(after.SelectMany(pv => pv.Caveats()));
            change += after.Sum(pv => pv.Value ?? 0) - unit.Figures.Sum(pv => pv.Value ?? 0);
        }

        return new Figure(Scope.Book, Trade.WholeBook, Measure.Pv, change) { Currency = _currency }.WithCaveats(caveats);
    }

    private Evaluation Values(Evaluator market, UnitId unit) => market.Compute(unit, inputs =>
    {
        var fx = new FxRates(inputs);
        return (
            from figure in inputs.Figures(unit)
            where figure is { Official: true, Measure: Measure.Pv }
            let rate = fx[figure.Currency ?? _currency, _currency]
            select (figure with { Value = figure.Value * rate.Value?[0] }).WithCaveats([.. figure.Caveats(), .. rate.Caveats]))
            .ToArray();
    });
}
