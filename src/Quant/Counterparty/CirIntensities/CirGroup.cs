using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>
/// Some names whose CIR++ intensities are simulated together, each in a row, with the tables of the CDS on them.
/// </summary>
internal sealed class CirGroup
{
    private readonly CreditBook _book;
    private readonly TimeGrid _grid;
    private readonly Dictionary<string, (int Row, CirSwapValues Values)> _swapValues = [];
    private readonly ulong[] _pairingKeys;
    private readonly Coefficients _starts;
    private readonly StateVariable _levels = new();
    private readonly StateVariable _integrals = new();

    /// <param name="hasJumps">Whether the names may default within a margin period of risk.</param>
    public CirGroup(
        IReadOnlyList<FactorName> names,
        CommonFactor factor,
        Resolution resolution,
        bool hasJumps,
        CreditBook book,
        CorrelatedFactors correlated,
        Tabulation tabulation)
    {
        List<string> ids = [.. names.Select(name => name.Id)];
        _book = book;
        _grid = tabulation.Grid;
        _pairingKeys = [.. ids.Select(id => SplitMix.Key($"pairing {id}"))];
        Factor = factor;
        Resolution = resolution;
        HasJumps = hasJumps;
        Motions = new(ids.ConvertAll(MarketFactor.OfCredit), book.Steps, correlated);

        ParameterTable Table(ParameterRoles role, IEnumerable<double[]> rows, int width) =>
            tabulation.Parameters.Add(role, [.. rows], width, ids);

        var fits = names.Select(name => tabulation.Share(
            $"intensity {name.Id}",
            () => new CirName(name, factor, resolution, book.Steps, tabulation),
            name,
            factor.Count,
            resolution,
            book.Steps)).ToList();
        _starts = Table(ParameterRoles.Model, names.Select(name => (double[])[name.Credit.Intensity.Start]), width: 1)[0];
        Process = Table(ParameterRoles.Model, fits.Select(fit => fit.ProcessTerms), CirName.ProcessWidth);
        Survival = Table(ParameterRoles.Model, fits.Select(fit => fit.SurvivalTerms), 2 * resolution.Pasts * factor.Count);

        foreach (var (row, fit) in fits.Index())
        {
            var steps =
                book.Currencies.Select(currency => currency.Swaps.GetValueOrDefault(ids[row])?.Steps ?? 0).Append(0).Max();
            if (steps > 0)
            {
                var values = tabulation.Share(
                    $"departures {ids[row]}", () => new CirSwapValues(fit, steps, tabulation), fit, steps);
                _swapValues[ids[row]] = (row, values);
            }
        }

        var width = CirSwapValues.Width(resolution, factor, hasJumps);
        double[] RowOf(CreditCurrency currency, string id) =>
            _swapValues.TryGetValue(id, out var name) && currency.Swaps.TryGetValue(id, out var flows)
                ? tabulation.Reuse(
                    $"swaps {currency.Code} {id}",
                    () => name.Values.Row(flows, currency.Rates, hasJumps),
                    name.Values,
                    flows,
                    currency.Rates)
                : new double[book.Steps * width];

        Swaps = [.. book.Currencies.Select(currency =>
            _swapValues.Count == 0 ? null : Table(ParameterRoles.Trades, ids.Select(id => RowOf(currency, id)), width))];
    }

    public CommonFactor Factor { get; }

    public Resolution Resolution { get; }

    public bool HasJumps { get; }

    public FactorGroup Motions { get; }

    /// <summary>Each name's <see cref="CirName.ProcessTerms"/>.</summary>
    public ParameterTable Process { get; }

    /// <summary>Each name's <see cref="CirName.SurvivalTerms"/>.</summary>
    public ParameterTable Survival { get; }

    /// <summary>
    /// Each name's <see cref="CirSwapValues.Row"/> in each of the book's currencies, or null if no name has a CDS.
    /// </summary>
    public IReadOnlyList<ParameterTable?> Swaps { get; }

    /// <summary>
    /// Moves the intensities on by a lognormal step with the exact mean and variance (Andersen and Brotherton-Ratcliffe, 2005).
    /// </summary>
    public CirGroupState Advance(PathBatch batch, int step, BrownianMotions motions)
    {
        var terms = Process[step];
        var before = step == 0 ? batch.Tape.Read(_starts) : batch.Previous(_levels, step);
        var mean = terms.Affine(CirName.Mean, before);
        var logVariance = Log(terms.Affine(CirName.Variance, before) / (mean * mean) + 1);
        var level =
            batch.States.Save(_levels, step, mean * Exp(Sqrt(logVariance) * motions.Increments(Motions) - 0.5 * logVariance));
        var integral =
            batch.States.Save(_integrals, step, batch.Previous(_integrals, step) + _grid.Elapsed(step) / 2 * (before + level));

        // A name that is independent of all others meets other paths of theirs in each step.
        PathVector Paired(PathVector rows)
        {
            var sources = new RowSource[_pairingKeys.Length];
            for (var row = 0; row < sources.Length; row++)
            {
                sources[row] = new(rows, row, Motions.CorrelatedRows[row] is null ? batch.Rotation(_pairingKeys[row], step) : 0);
            }

            return Gather(sources);
        }

        return new(this, step, () => Paired(level), () => Paired(integral), () => motions.MarginPeriodShocks(Motions));
    }

    public IEnumerable<TradeEntries> EntriesOf(PortfolioTrade trade) =>
        from swap in trade.Swaps
        where _swapValues.ContainsKey(swap.Name)
        let name = _swapValues[swap.Name]
        select new TradeEntries(
            Swaps[_book.CurrencyOf(trade)]!.OffsetOf(name.Row), name.Values.Row(_book.OnGrid(swap.Flows), trade.Rates, HasJumps));
}
