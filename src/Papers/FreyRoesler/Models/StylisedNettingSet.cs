using System.Numerics;
using RiskPipeline.Quant;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Quant.Counterparty.Contagion;
using RiskPipeline.Quant.Counterparty.Exposure;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Papers.FreyRoesler.Models;

/// <summary>
/// Counterparty risk in a <see cref="StylisedMarket"/>. In the paper we are the buyer B, and the counterparty is the seller S.
/// With a single trade, the reference name's default is integrated out, and full information then needs no simulation.
/// </summary>
/// <param name="Signal">The drift of the noisy signal in each state.</param>
internal sealed record StylisedNettingSet(
    StylisedMarket Market,
    IReadOnlyList<double> Signal,
    ChainObligor Counterparty,
    ChainObligor Own,
    IReadOnlyList<StylisedCds> Trades)
{
    // The figures that need no sampling use this finer time grid.
    private const double FineStepsPerYear = 400;

    // The engine takes a name by its survival, which is computed this often.
    private const int PillarsPerYear = 48;

    /// <summary>Whether the market observes the state of the chain, or must filter it from the signal and the defaults.</summary>
    public Information Information { get; init; }

    /// <summary>The margin period of risk, in years.</summary>
    public double MarginPeriodOfRisk { get; init; }

    private bool IsIndependent { get; init; }

    /// <summary>The adjustments under each agreement, on the same paths.</summary>
    public IReadOnlyList<Adjustments> Adjust(IReadOnlyList<CollateralAgreement> agreements, SimulationOptions options) =>
        [.. ExposureEngine.Evaluate(Case(agreements, options)).Select(risk => risk.Adjustments)];

    /// <summary>
    /// The paper's formula (2.5), without collateral or wrong-way risk: each party defaults at its own hazard rate,
    /// independently of the exposure and of the other.
    /// </summary>
    public Adjustments AdjustAsIfIndependent(SimulationOptions options) =>
        (this with { IsIndependent = true, MarginPeriodOfRisk = 0 }).Adjust([CollateralAgreement.None], options)[0];

    /// <summary>Finds which of the given independent amounts minimises an agreement's CVA + DVA.</summary>
    public (double Amount, Adjustments Adjustments) BestIndependentAmount(
        CollateralAgreement agreement, IReadOnlyList<double> amounts, SimulationOptions options)
    {
        Require.That(amounts.Count > 0, "at least one independent amount is needed");
        var adjustments = Adjust([.. amounts.Select(amount => agreement with { IndependentAmount = amount })], options);
        IEnumerable<(double Amount, Adjustments Adjustments)> candidates = amounts.Zip(adjustments);
        return candidates.MinBy(candidate => candidate.Adjustments.Cva + candidate.Adjustments.Dva);
    }

    /// <summary>
    /// The probability that our undiscounted loss exceeds a level, given that a party defaults before the last maturity and,
    /// with one trade, before its reference name.
    /// </summary>
    public double ProbabilityOfLossAbove(double level, CollateralAgreement agreement, SimulationOptions options)
    {
        var model = ExposureEngine.Tabulate(Case([agreement], options))!;
        var tail = new LossTailTally(model.Accounts[0]);
        ExposureEngine.Simulate(model, adjustments: null, [tail]);
        Require.Positive(tail.Losses.Weight, "the probability that a party defaults");
        return tail.Losses.ProbabilityAbove(Require.NotNegative(level, "a loss"));
    }

    /// <summary>Today's value of the close-out amount, for each party as the first of the two to default.</summary>
    public (double Counterparty, double Own) ExpectedCloseOut()
    {
        var model = ExposureEngine.Tabulate(Case([CollateralAgreement.None], new() { StepsPerYear = FineStepsPerYear }))!;
        var byName = model.Credit.ControlMeans!.Value.Table.Rows;
        return (byName.Sum(means => means[(int)Outlook.CounterpartyFirst]), byName.Sum(means => means[(int)Outlook.OwnFirst]));
    }

    /// <summary>Checks the inputs, and converts them to the exposure engine's.</summary>
    internal ExposureCase Case(IReadOnlyList<CollateralAgreement> agreements, SimulationOptions options)
    {
        Require.That(Trades.Count > 0, "a stylised netting set needs a trade");
        Require.That(Trades.Count == 1 || Information == Information.Incomplete, "full information is for a single trade");
        Require.That(Signal.Count == Market.Chain.States, "the signal needs a drift for each state");
        Require.That(
            agreements.All(IsStylised),
            "a stylised netting set has no calendar: it takes no margin period in days, balance or minimum transfer");

        static string Id(int trade) => FormattableString.Invariant($"R{trade:D6}");
        var trades = Trades.Select(
            (trade, index) => new PortfolioTrade(null, Market.Rates) { Swaps = [new(Id(index), trade.Flows)] });
        var portfolio = new Portfolio("S", "B", [.. trades]);
        var names = Trades.Index().ToDictionary(trade => Id(trade.Index), trade => OnChain(trade.Item.Reference));

        // Prices still react to the defaults of independent parties, unless the state is seen.
        var observesParties = IsIndependent && Information == Information.Incomplete;
        ChainName OfParty(ChainObligor party) => IsIndependent && !observesParties ? OnChain(party).Marginal() : OnChain(party);
        names[portfolio.Counterparty] = OfParty(Counterparty);
        names[portfolio.Own!] = OfParty(Own);

        // A shift of the drifts tells the market nothing, and centred ones keep the exponents small.
        var centre = (Signal.Max() + Signal.Min()) / 2;
        double[] signal = [.. Signal.Select(drift => Require.Finite(drift - centre, "the signal's drift"))];
        var credit = new ContagionCredit(Market.Chain, signal, names) { IsIndependent = observesParties };
        var request = new ExposureRequest(agreements)
        {
            Simulation = Information == Information.Full ? OnePathForEachState(options) : options,
            StylisedMarginPeriod = Require.NotNegative(MarginPeriodOfRisk, "the close-out window"),
        };
        var isOneName = Trades.Count == 1 && !observesParties;
        return new(
            portfolio,
            isOneName ? new OneNameCredit(credit, Market, Trades[0], Information) : credit,
            new("", Market.Rates),
            request);
    }

    private static bool IsStylised(CollateralAgreement agreement) =>
        agreement is { MarginPeriodDays: null, Balance: null, MinimumTransferCounterparty: 0, MinimumTransferOwn: 0 };

    private ChainName OnChain(ChainObligor name)
    {
        var pillars = Enumerable.Range(1, (int)Math.Ceiling(PillarsPerYear * Trades.Max(trade => trade.Maturity)));
        return ChainName.Of(
            Market.Chain, name, pillars.Select(pillar => (double)pillar / PillarsPerYear).Union(name.Intensity.Times).Order());
    }

    private SimulationOptions OnePathForEachState(SimulationOptions options)
    {
        var paths = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(Market.Chain.States, SimulationOptions.MinPathsPerBatch));
        return options with { Paths = paths, MinBatches = 1, MaxPathsPerBatch = paths };
    }
}
