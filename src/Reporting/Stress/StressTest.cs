using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Steps;

namespace RiskPipeline.Reporting.Stress;

/// <summary>One value before and under a scenario. Both have the same status, and both fail if either does.</summary>
internal sealed record Stressed(Figure Base, Figure Figure)
{
    public double? Change => Figure.Value - Base.Value;

    /// <summary>The change as a row of the results table, such as <c>stress_pv</c>.</summary>
    public Figure AsChange(string scenario) =>
        Figure.Amount(Measure.OfStress(Figure.Measure), Change) with { RiskFactor = scenario };
}

/// <summary>Values every trade and netting set under one scenario, with every model refitted, and adds them up.</summary>
internal sealed class StressTest
{
    private readonly ShockedQuotes _shocked;
    private readonly IInputs _market;
    private readonly StressedMarket _scenario;
    private readonly IInputs _unpriced;
    private readonly Dictionary<string, Trade> _trades;

    private StressTest(ShockedQuotes shocked, IInputs market)
    {
        _shocked = shocked;
        _market = market;
        _scenario = new(shocked, market);
        _unpriced = market.Under(_scenario.Unpriced);
        _trades = market.Read(Trade.All).ToDictionary(trade => trade.Id, Names.Comparer);
    }

    /// <exception cref="UnusableInputException">A row of the scenario matches no quote.</exception>
    public static List<Stressed> Run(ShockedQuotes shocked, IInputs market)
    {
        if (shocked.Error is { } error)
        {
            throw new UnusableInputException(error);
        }

        return new StressTest(shocked, market).Run();
    }

    // A measure with parts, such as a model parameter for each currency, has several rows. Only whole figures are stressed.
    private static Dictionary<(string Id, string Measure), Figure> ByKey(IEnumerable<Figure> figures) =>
        figures.Where(figure => figure is { Official: true, RiskFactor: null, Bucket: null })
            .ToDictionary(figure => (figure.Id, figure.Measure));

    private List<Stressed> Run()
    {
        var before = _market.Under(_scenario.Unmoved);
        var after = _market.Under(_scenario);
        var trades = _market.ValueUnits(Scope.Trade).SelectMany(unit => Compare(unit, _market, before, after)).ToList();

        // A trade that fails on one side leaves its netting set on both, or its whole value would show as a change.
        var failed = new WithoutTrades(
        [
            .. trades.Where(trade => trade.Figure.Value is null).Select(trade => _trades[trade.Figure.Id])
                .Where(trade => trade.NettingSet is not null),
        ]);
        var setsOfficial = _market.Under(failed);
        var setsBefore = before.Under(failed);
        var setsAfter = after.Under(failed);
        var sets = _market.ValueUnits(Scope.NettingSet).SelectMany(unit => Compare(unit, setsOfficial, setsBefore, setsAfter))
            .Select(set => WithOmissions(set, failed.Trades.Where(trade => Names.Match(trade.NettingSet, set.Figure.Id))));

        List<Stressed> parts = [.. trades, .. sets];
        var bases = new Sums(_market, []).Of(parts.Select(part => part.Base)).ToDictionary(total => total.Key());
        var totals = new Sums(_market, [], new(after)).Of(parts.Select(part => part.Figure))
            .Where(total => Measure.Values.Contains(total.Measure)).Select(total => new Stressed(bases[total.Key()], total));
        return [.. ResultRow.InOrder(parts.Concat(totals), stressed => stressed.Figure)];
    }

    private static Stressed WithOmissions(Stressed set, IEnumerable<Trade> failedTrades)
    {
        var omissions = failedTrades.Select(trade => (Status.Failed, trade.Id)).OfTotal();
        return Paired(set.Base, set.Figure.Value, [.. set.Figure.Caveats(), .. omissions]);
    }

    private static Stressed Paired(Figure start, double? stressed, Caveat[] caveats)
    {
        var figure = (start with { Value = stressed, StdError = null }).WithCaveats(caveats);
        return new(figure with { Value = figure.Value is null ? null : start.Value }, figure);
    }

    /// <summary>Stresses the values of one unit: stressed = official mark + (value after - value before).</summary>
    /// <param name="official">The market as it is, which gives the marks.</param>
    /// <param name="before">The market without the shocks, in which prices that follow their models are already hidden.</param>
    /// <param name="after">The market with the shocks.</param>
    private IEnumerable<Stressed> Compare(UnitId unit, IInputs official, IInputs before, IInputs after)
    {
        var (stressedFigures, reads) = after.Trace(inputs => inputs.Figures(unit));
        var marks = ByKey(official.Figures(unit));
        var starts = ByKey(before.Figures(unit));
        var ends = ByKey(stressedFigures);
        if (ReferenceEquals(stressedFigures, before.Figures(unit)))
        {
            // No shock reaches the unit, so its model's value without a quoted price does not matter.
            starts = marks;
            ends = marks;
        }

        // A trade that the scenario ends has no figures, so a missing one counts as 0.
        double? ChangeIn(string id, string measure) =>
            (ends.TryGetValue((id, measure), out var end) ? end.Value : 0)
            - (starts.TryGetValue((id, measure), out var start) ? start.Value : 0);

        var pinningPrices = _scenario.PinningPrices(reads, () => _unpriced.Trace(inputs => inputs.Figures(unit)).Reads).ToList();
        var gaps = reads.Where(_shocked.Gaps.ContainsKey).OrderBy(inputKey => inputKey.ToString(), StringComparer.Ordinal)
            .Select(inputKey => new Caveat(Status.Partial, _shocked.Gaps[inputKey])).ToList();
        foreach (var (key, mark) in marks.Where(entry => Measure.Values.Contains(entry.Key.Measure)))
        {
            // What the scenario makes a trade pay today counts as value.
            var change = ChangeIn(key.Id, key.Measure) + (mark.Scope == Scope.Trade ? ChangeIn(key.Id, Measure.CashFlow) : 0);
            var first = starts.GetValueOrDefault(key);
            var last = ends.GetValueOrDefault(key);

            // Where the formula reduces to the value after, that is taken as it is, so that no rounding enters.
            var isValueAfter = first?.Value == mark.Value && change == last?.Value - first?.Value;
            var stressed = isValueAfter ? last?.Value : mark.Value + change;
            var modelCaveats = mark.Scope == Scope.Trade && change is { } amount
                ? CoCoStressCheck.Caveats(_trades[mark.Id], amount, _shocked, _market)
                : [];
            var priceCaveats = pinningPrices.Where(price => AppliesTo(price, mark))
                .OrderBy(price => price.Subject, StringComparer.Ordinal).Select(StressedMarket.PinnedCaveat);
            Caveat[] caveats =
            [
                .. last?.Caveats() ?? [], .. first?.Caveats() ?? [], .. mark.Caveats(),
                .. gaps, .. modelCaveats, .. priceCaveats,
            ];
            yield return Paired(mark, stressed, caveats);
        }
    }

    /// <summary>
    /// Whether a quoted price affects a mark. One unit values all of an issuer's bonds, but each has its own price.
    /// </summary>
    private bool AppliesTo(InputKey price, Figure mark) => mark.Scope != Scope.Trade
        || QuoteFamily.Of(price)?.Family != QuoteFamily.BondPrice
        || _trades[mark.Id].QuoteNames.Contains(price.Subject, Names.Comparer);
}
