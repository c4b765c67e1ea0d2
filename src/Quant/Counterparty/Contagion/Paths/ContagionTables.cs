using System.Runtime.CompilerServices;
using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>The tables of the credit trades that pay in one currency.</summary>
internal sealed record ChainCurrency(ChainSwaps Swaps, TrancheTable[] Tranches);

/// <summary>All that the paths of the contagion model read, for one portfolio on one time grid.</summary>
internal sealed class ContagionTables
{
    // An option's spread jumps as that of a CDS which ends this many quarters after the last expiry on its name.
    private const int QuartersOfOptionsSwap = 20;

    private readonly ChainSteps _chain;
    private readonly ParameterSet _parameters;
    private readonly int _steps;

    public ContagionTables(ContagionCredit model, CreditBook book, Tabulation tabulation)
    {
        var grid = tabulation.Grid;
        var portfolio = book.Portfolio;
        var states = model.Chain.States;
        Model = model;
        Portfolio = portfolio;
        HasMarginPeriod = tabulation.MarginPeriod > 0;
        _parameters = tabulation.Parameters;
        _steps = book.Steps;
        _chain = tabulation.Reuse("chain by steps", () => new ChainSteps(model.Chain, [.. grid.Times, grid.End]), model.Chain);

        // In the independent model the parties are names like any other, and copies that ignore the chain give their defaults.
        var parties = portfolio.Parties;
        var defaulters = Array.ConvertAll(parties, id => model.IsIndependent ? model.Names[id].Marginal() : model.Names[id]);
        Parties = tabulation.Reuse(
            "parties",
            () => new PartyDefaults(model.Chain, defaulters[0], defaulters.ElementAtOrDefault(1), _chain, tabulation),
            [.. parties.Select(id => model.Names[id])]);
        PartyHazards = ByStep(Parties.Hazards, states);
        PartySurvival = ByStep(Parties.Survival, states);
        DefaultWeights = ByStep(Parties.DefaultWeights, Outlooks.Count * states);

        Signal = new(model.Chain, model.Signal, _chain, tabulation);
        List<string> observed = _steps == 0 ? [] : model.IsIndependent ? [.. book.Names.Union(parties)] : [.. book.Names];
        Names = new(observed, model, model.IsIndependent ? [] : parties.ToHashSet(), _chain, _steps, tabulation);
        Swaps = [.. book.Currencies.Select(currency => new ChainSwaps(model, book, currency, Names, _chain, tabulation))];
        TrancheTable[] TranchesIn(CreditCurrency currency) =>
        [
            .. currency.Tranches.Select((tranche, index) =>
                new TrancheTable($"tranche {currency.Code} {index}", tranche, currency.Rates, model, Names, tabulation)),
        ];

        Currencies = [.. book.Currencies.Zip(Swaps, (currency, swaps) => new ChainCurrency(swaps, TranchesIn(currency)))];
        double[] ControlMeansOf(string id, int name) => tabulation.Reuse(
            $"mean close-outs {id}",
            () => MeanCloseOuts(id, name),
            [Parties, Names.Fits[name], .. Swaps.Select(swaps => swaps.Values.Rows[name])]);

        ControlMeans = Swaps.Count == 0
            ? null
            : _parameters.Add(ParameterRoles.Model, [.. observed.Select(ControlMeansOf)], Outlooks.Count, observed)[0];
        ImpliedHazards = tabulation.EstimatesJumps && Swaps.Count > 0
            ? Array.ConvertAll(defaulters, party => ImpliedHazard(party, book.Currencies[0].Rates))
            : [];
        OptionLegs = portfolio.Legs.Where(leg => leg.Factor.Kind == FactorKind.Spread)
            .GroupBy(leg => leg.Factor.Name)
            .ToDictionary(options => options.Key, options => LegsUnder([.. options], grid));
    }

    public ContagionCredit Model { get; }

    public Portfolio Portfolio { get; }

    public bool HasMarginPeriod { get; }

    public PartyDefaults Parties { get; }

    /// <inheritdoc cref="PartyDefaults.Hazards"/>
    public ParameterTable PartyHazards { get; }

    /// <inheritdoc cref="PartyDefaults.Survival"/>
    public ParameterTable PartySurvival { get; }

    /// <inheritdoc cref="PartyDefaults.DefaultWeights"/>
    public ParameterTable DefaultWeights { get; }

    public SignalFilter Signal { get; }

    public ChainNames Names { get; }

    /// <summary>The CDS in each of the book's currencies.</summary>
    public IReadOnlyList<ChainSwaps> Swaps { get; }

    /// <summary>The same, with the tranches in each.</summary>
    public ChainCurrency[] Currencies { get; }

    public Coefficients? ControlMeans { get; }

    /// <summary>
    /// If a rule estimates jumps, two rows by state for each party. The first is its par spread to the end of the set over its
    /// loss given default. The second's product with a figure by state is that figure's covariance with the first, under the
    /// prior.
    /// </summary>
    public IReadOnlyList<ParameterTable> ImpliedHazards { get; }

    /// <summary>For each name under an option, the protection leg and the annuity of a CDS, as two rows by state.</summary>
    public IReadOnlyDictionary<string, ParameterTable> OptionLegs { get; }

    private ParameterTable ByStep(double[] entries, int width) =>
        _parameters.Add(ParameterRoles.Model, [entries[..(_steps * width)]], width);

    // The close-out is linear in the names, so its mean needs each of them with the parties alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] MeanCloseOuts(string id, int name)
    {
        var states = _chain.States;
        var isParty = Names.KeptAlive.Contains(id);
        var means = new double[Outlooks.Count];
        Span<double> allAlive = [.. Model.Chain.Prior];
        Span<double> product = stackalloc double[states];
        var ofName = Names.Fits[name].Survival;
        double[][] valuesByCurrency = [.. Swaps.Select(swaps => swaps.Values.Rows[name])];
        double[][] jumpsByCurrency = isParty ? [.. Swaps.Select(swaps => swaps.JumpAtDefaultOf(id)!.Rows[0])] : [];
        for (var step = 0; step < _steps; step++)
        {
            var first = step * states;
            for (var state = 0; state < states; state++)
            {
                product[state] = Parties.Survival[first + state] * (isParty ? 1 : ofName[first + state]);
            }

            _chain.Advance(allAlive, step, product);
            foreach (var values in valuesByCurrency)
            {
                Weigh(values.AsSpan(first, states), allAlive, product);
                for (var outlook = Outlook.CounterpartyFirst; outlook <= Outlook.BothAlive; outlook++)
                {
                    means[(int)outlook] += SimdMath.Dot(product, Parties.WeightsOf(step, outlook));
                }
            }

            // A party that is a member of an index is paid out at its own default.
            foreach (var jumps in jumpsByCurrency)
            {
                Weigh(jumps.AsSpan(first, states), allAlive, product);
                for (var outlook = Outlook.CounterpartyFirst; outlook < Outlook.BothAlive; outlook++)
                {
                    var paysOut = Portfolio.NameOf(outlook.Defaulter()!.Value) == id;
                    means[(int)outlook] += paysOut ? SimdMath.Dot(product, Parties.WeightsOf(step, outlook)) : 0;
                }
            }
        }

        return means;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Weigh(ReadOnlySpan<double> amounts, ReadOnlySpan<double> weights, Span<double> weighted)
    {
        for (var state = 0; state < amounts.Length; state++)
        {
            weighted[state] = weights[state] * amounts[state];
        }
    }

    private ParameterTable ImpliedHazard(ChainName party, DiscountCurve rates)
    {
        var (protection, annuity) = _chain.Legs(party, rates);
        double[] hazards = [.. protection.Zip(annuity, (paid, earned) => paid / earned).Take(_steps * _chain.States)];
        var covarianceWeights = hazards.Chunk(_chain.States).SelectMany(byState =>
            byState.Zip(Model.Chain.Prior, (hazard, probability) => probability * (hazard - Model.Chain.Mean(byState))));
        return _parameters.Add(ParameterRoles.Model, [hazards, [.. covarianceWeights]], _chain.States);
    }

    private ParameterTable LegsUnder(MarketTrade[] options, TimeGrid grid)
    {
        var expiry = options.Max(option => option.End);
        var later = Enumerable.Range(0, QuartersOfOptionsSwap + 1).Select(quarter => expiry + quarter / 4.0);
        var steps = new ChainSteps(Model.Chain, [.. grid.Times.Where(time => time < expiry), .. later]);
        var (protection, annuity) = steps.Legs(Model.Names[options[0].Factor.Name], options[0].Rates);
        return _parameters.Add(ParameterRoles.Model, [protection, annuity], _chain.States);
    }
}
