using System.Numerics.Tensors;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.CirIntensities;

/// <summary>
/// Simulates CIR++ intensities for one portfolio. A close-out depends only on what is known at the default, so the factor and the
/// triggers are drawn anew in each time step, and their noise averages out.
/// </summary>
internal sealed class CirPaths : ICreditPaths
{
    // The fewer names carry a portfolio's risk, the more the higher moments of each matter.
    private const double FewNames = 2;
    private const double SeveralNames = 12;
    private static readonly Resolution Fine = new(Pasts: 3, Levels: 5, Horizons: 5);
    private static readonly Resolution Medium = new(Pasts: 2, Levels: 4, Horizons: 4);
    private static readonly Resolution Coarse = new(Pasts: 2, Levels: 3, Horizons: 3);
    private static readonly Resolution OfParty = new(Pasts: 5, Levels: 3, Horizons: 3);

    public CirPaths(CirCredit model, CreditBook book, CorrelatedFactors correlated, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        var portfolio = book.Portfolio;
        var parties = portfolio.Parties.Select(id => model.Names[id]).ToList();
        var references = book.Names.Select(id => model.Names[id]).Except(parties).ToList();
        Factor = tabulation.Reuse("common factor", () =>
        {
            Check(parties, references, book, grid);
            return model.HasCopula ? CommonFactor.For(parties, references) : CommonFactor.None;
        });
        Currencies = book.Currencies.Count;
        MarginPeriod = tabulation.MarginPeriod;
        Probabilities =
            tabulation.Reuse("first defaults", () => FirstDefaults.Probabilities(parties, Factor, grid), [.. parties]);
        if (book.Steps == 0)
        {
            return;
        }

        // Without a copula, a name's past says nothing about its future.
        CirGroup Group(List<FactorName> names, Resolution resolution, bool hasJumps) =>
            new(
                names,
                Factor,
                model.HasCopula ? resolution : resolution with { Pasts = 1 },
                hasJumps,
                book,
                correlated,
                tabulation);

        // If nothing depends on a party's intensity, simulating it would add only noise.
        bool IsSimulated(FactorName party) =>
            model.HasCopula || book.Names.Contains(party.Id) || correlated.Contains(MarketFactor.OfCredit(party.Id));

        Parties = parties.ConvertAll(party => IsSimulated(party) ? Group([party], OfParty, hasJumps: false) : null);
        CorrelatesParties = parties.Exists(party => correlated.Contains(MarketFactor.OfCredit(party.Id)));

        var independent = tabulation.Reuse(
            "independent defaults",
            () => FirstDefaults.Probabilities(parties, CommonFactor.None, grid)[..(book.Steps * Outlooks.Count)],
            [book.Steps, .. parties]);
        IndependentProbabilities = tabulation.Parameters.Add(ParameterRoles.Model, [independent], Outlooks.Count);
        DefaultScales = tabulation.Parameters.Add(ParameterRoles.Model, [Scales(parties, independent, grid)], Outlooks.Count);
        if (references.Count > 0)
        {
            var resolution = tabulation.Reuse("resolution", () => ResolutionOf(book));
            List<string> ids = references.ConvertAll(name => name.Id);
            References = Group(references, resolution, hasJumps: MarginPeriod > 0);
            TriggerKeys = [.. ids.Select(id => SplitMix.Key($"trigger {id}"))];
            Triggers = tabulation.Parameters.Add(ParameterRoles.Model, [.. references.Select(TriggerTerms)], width: 4, ids)[0];
            ControlMeans = tabulation.Parameters.Add(
                ParameterRoles.Model, [.. references.Select(name => MeanValues(name, book, grid))], Outlooks.Count, ids)[0];
        }
    }

    public double[] Probabilities { get; }

    public Coefficients? ControlMeans { get; }

    public CommonFactor Factor { get; }

    public int Currencies { get; }

    public double MarginPeriod { get; }

    /// <summary>Each party as a group of its own, or null if only its curve matters.</summary>
    public IReadOnlyList<CirGroup?> Parties { get; } = [];

    public CirGroup? References { get; }

    public ulong[] TriggerKeys { get; } = [];

    /// <summary>For each reference name: its loading β, √(1 − β²), β / (1 − β²) and β² / (2 (1 − β²)).</summary>
    public Coefficients Triggers { get; }

    /// <summary>What turns the simulated parties' survival and hazard rate at a step's time into an outlook's weight.</summary>
    public ParameterTable DefaultScales { get; } = ParameterTable.Constant([], Outlooks.Count);

    /// <summary>The probability of each outlook by time step, if there were no copula.</summary>
    public ParameterTable IndependentProbabilities { get; } = ParameterTable.Constant([], Outlooks.Count);

    /// <summary>Whether a party's Brownian motion is correlated with any other.</summary>
    public bool CorrelatesParties { get; }

    public ICreditState Advance(PathBatch batch, int step, BrownianMotions motions) => new CirState(
        this,
        batch,
        step,
        [.. Parties.Select(party => party?.Advance(batch, step, motions))],
        References?.Advance(batch, step, motions));

    public IEnumerable<TradeEntries> EntriesOf(PortfolioTrade trade) =>
        Parties.Append(References).OfType<CirGroup>().SelectMany(group => group.EntriesOf(trade));

    private static void Check(List<FactorName> parties, List<FactorName> references, CreditBook book, TimeGrid grid)
    {
        Require.That(book.Currencies.All(currency => currency.Tranches.Count == 0), "the model carries no tranche");
        var swaps = book.Portfolio.Trades.SelectMany(trade => trade.Swaps).ToLookup(swap => swap.Name, swap => swap.Flows.End);
        var alone = book.Portfolio.Trades.Where(trade => trade.Swaps.Count == 1).Select(trade => trade.Swaps[0].Name);
        if (parties.Select(party => party.Id).Concat(alone.Distinct()).CountBy(id => id).FirstOrDefault(
            id => id.Value > 1).Key is { } twice)
        {
            throw new OutOfDomainException(
                $"{twice} appears twice among the parties and the reference names, but the model has no simultaneous defaults");
        }

        foreach (var name in parties.Concat(references))
        {
            name.Credit.RequireFitTo(parties.Contains(name) ? grid.End : swaps[name.Id].Append(0).Max(), name.Id);
        }
    }

    private static double[] TriggerTerms(FactorName name)
    {
        var precision = 1 / (1 - name.AssetCorrelation);
        return [name.Loading, name.Residual, name.Loading * precision, name.AssetCorrelation * precision / 2];
    }

    // The effective number of names goes by the sizes of their trades alone, so that no quote changes it.
    private static Resolution ResolutionOf(CreditBook book)
    {
        var sizes = book.Portfolio.Trades.SelectMany(trade => trade.Swaps)
            .GroupBy(
                swap => swap.Name, swap => swap.Flows.Covers.Sum(cover => Math.Abs(cover.Protection) * (cover.To - cover.From)))
            .Select(swaps => swaps.Sum())
            .ToList();
        var names = Math.Pow(sizes.Sum(), 2) / sizes.Sum(size => size * size);
        return names > SeveralNames ? Coarse : names > FewNames ? Medium : Fine;
    }

    // The mean of a name's CDS at each step is their forward value on today's curve. It is summed over the steps of each outlook.
    private double[] MeanValues(FactorName name, CreditBook book, TimeGrid grid)
    {
        var credit = name.Credit;
        var probabilities = IndependentProbabilities.Rows[0];
        var means = new double[Outlooks.Count];
        foreach (var currency in book.Currencies.Where(currency => currency.Swaps.ContainsKey(name.Id)))
        {
            var flows = currency.Swaps[name.Id];
            var forwards = flows.ForwardValues(credit.CumulativeHazard, credit.LossGivenDefault, currency.Rates);
            for (var step = 0; step < flows.Steps; step++)
            {
                var value = credit.Survival(grid.Times[step]) * forwards[step];
                TensorPrimitives.MultiplyAdd(probabilities.AsSpan(step * means.Length, means.Length), value, means, means);
            }
        }

        return means;
    }

    // With independent parties the mean weight is then the exact probability, whatever the length of the step.
    private double[] Scales(List<FactorName> parties, double[] independentProbabilities, TimeGrid grid)
    {
        double[] scales = [.. independentProbabilities];
        for (var entry = 0; entry < scales.Length; entry++)
        {
            var time = grid.Times[entry / Outlooks.Count];
            var outlook = (Outlook)(entry % Outlooks.Count);
            foreach (var (party, name) in parties.Index().Where(
                each => Parties[each.Index] is not null && outlook.Observes((Party)each.Index)))
            {
                var onCurve = name.Credit.Survival(time) * (outlook.Defaulter() == (Party)party ? name.Credit.Hazard(time) : 1);
                scales[entry] = onCurve > 0 ? scales[entry] / onCurve : 0;
            }
        }

        return scales;
    }
}
