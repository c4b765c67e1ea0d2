using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>Today's worth of the CDS in one currency, by name, step and state, given that the name is alive.</summary>
internal sealed class ChainSwaps
{
    private readonly ContagionCredit _model;
    private readonly CreditBook _book;
    private readonly CreditCurrency _currency;
    private readonly ChainNames _names;
    private readonly ChainSteps _chain;
    private readonly double[] _discountFactors;
    private readonly double[] _discountFactorsToNextStep;
    private readonly Dictionary<string, ParameterTable> _partyJumps = [];

    public ChainSwaps(
        ContagionCredit model,
        CreditBook book,
        CreditCurrency currency,
        ChainNames names,
        ChainSteps chain,
        Tabulation tabulation)
    {
        _model = model;
        _book = book;
        _currency = currency;
        _names = names;
        _chain = chain;
        _discountFactors = Array.ConvertAll(tabulation.Grid.Times, currency.Rates.DiscountFactor);
        _discountFactorsToNextStep = chain.DiscountFactors(currency.Rates);

        var none = new double[book.Steps * chain.States];
        Rows RowsOf(string id, int name) => currency.Swaps.TryGetValue(id, out var flows)
            ? tabulation.Reuse($"swaps {currency.Code} {id}", () => Tabulate(name, flows), model.Names[id], flows, currency.Rates)
            : new(none, none);

        var rows = names.Ids.Select(RowsOf).ToList();
        ParameterTable Table(IEnumerable<double[]> byName, IReadOnlyList<string> owners) =>
            tabulation.Parameters.Add(ParameterRoles.Trades, [.. byName], chain.States, owners);

        Values = Table(rows.Select(row => row.Values), names.Ids);
        WeightedJumps = tabulation.MarginPeriod > 0
            ? Table(rows.Zip(names.Ids, (row, id) => names.KeptAlive.Contains(id) ? none : row.Jumps), names.Ids)
            : null;
        foreach (var (row, id) in rows.Zip(names.Ids).Where(name => names.KeptAlive.Contains(name.Second)))
        {
            _partyJumps[id] = Table([row.Jumps], [id]);
        }
    }

    public ParameterTable Values { get; }

    /// <summary>The change in value if a name defaults in the margin period, times the probability of that.</summary>
    public ParameterTable? WeightedJumps { get; }

    /// <summary>The change in value at a party's default, or null if it is no member of an index.</summary>
    public ParameterTable? JumpAtDefaultOf(string? party) => party is null ? null : _partyJumps.GetValueOrDefault(party);

    public IEnumerable<TradeEntries> EntriesOf(CreditSwap swap)
    {
        var name = _names.Ids.TakeWhile(id => id != swap.Name).Count();
        var (values, jumps) = Tabulate(name, _book.OnGrid(swap.Flows));
        yield return new(Values.OffsetOf(name), values);
        if ((JumpAtDefaultOf(swap.Name)?.Offset ?? WeightedJumps?.OffsetOf(name)) is { } offset)
        {
            yield return new(offset, jumps);
        }
    }

    // The chain gives only each state's departure from the mean, which is the exact forward value on the name's curve.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Rows Tabulate(int name, GridFlows flows)
    {
        var states = _chain.States;
        var (curve, loss, _) = _model.Names[_names.Ids[name]];
        var fit = _names.Fits[name];
        var isParty = _names.KeptAlive.Contains(_names.Ids[name]);
        var forwards = flows.ForwardValues(curve.CumulativeHazard, loss, _currency.Rates);
        var byState = _chain.Values(
            fit, flows.Steps, _discountFactorsToNextStep, step => (loss * flows.Protection[step], flows.Premium[step]));
        var rows = new Rows(new double[_book.Steps * states], new double[_book.Steps * states]);
        var probabilities = _names.MarginPeriodDefaults?.Rows[name];
        for (var step = 0; step < flows.Steps; step++)
        {
            var mean = SimdMath.Dot(byState.AsSpan(step * states, states), fit.Distributions.AsSpan(step * states, states));
            var payout = _discountFactors[step] * (isParty ? flows.Payout(step, loss) : flows.PayoutInMarginPeriod(step, loss));
            for (var entry = step * states; entry < (step + 1) * states; entry++)
            {
                rows.Values[entry] = forwards[step] + (byState[entry] - mean);
                rows.Jumps[entry] = (payout - rows.Values[entry]) * (isParty ? 1 : probabilities?[entry] ?? 0);
            }
        }

        return rows;
    }

    // The jumps of a reference name are weighted by their probabilities in the margin period, and those of a party are not.
    private sealed record Rows(double[] Values, double[] Jumps);
}
