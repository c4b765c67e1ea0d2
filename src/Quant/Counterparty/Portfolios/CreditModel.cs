using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Market;
using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Portfolios;

/// <summary>
/// A model of defaults and spreads, with its fit of each name. It plugs into the exposure engine, and knows nothing of collateral
/// or of the market's trades.
/// </summary>
internal abstract record CreditModel
{
    /// <summary>
    /// The correlation of the counterparty's Brownian motion with that of each reference name, unless one is stated.
    /// </summary>
    public double SpreadCorrelation { get; init; }

    public abstract double LossGivenDefault(string name);

    /// <summary>The factor whose Brownian motion moves a name's spread.</summary>
    public virtual MarketFactor DriverOf(string name, Portfolio portfolio) => MarketFactor.OfCredit(name);

    public abstract ICreditPaths Tabulate(CreditBook book, CorrelatedFactors correlated, Tabulation tabulation);
}

/// <summary>A model of credit for one portfolio on one time grid. Several threads may simulate it at once.</summary>
internal interface ICreditPaths
{
    /// <summary>The exact probability of each <see cref="Outlook"/>, by time step and then by outlook.</summary>
    double[] Probabilities { get; }

    /// <summary>
    /// The exact mean, over all paths and steps, of <see cref="CreditOutlook.Control"/>. It has a column for each
    /// outlook and rows that add up, and is null if there are no such controls.
    /// </summary>
    Coefficients? ControlMeans => null;

    /// <summary>Moves the paths on to one of the book's <see cref="CreditBook.Steps"/>.</summary>
    ICreditState Advance(PathBatch batch, int step, BrownianMotions motions);

    /// <summary>A trade's part of each table that is a sum over trades.</summary>
    IEnumerable<TradeEntries> EntriesOf(PortfolioTrade trade);
}

/// <summary>What the market knows of credit on each path, at the time of one step.</summary>
internal interface ICreditState
{
    /// <summary>Today's worth of the credit trades in each of the book's currencies, while both parties are alive.</summary>
    PathVector[] Values();

    CreditOutlook Given(Outlook outlook);

    /// <summary>The weight and the control given that both parties are alive, without the cost of any amounts.</summary>
    CreditOutlook Survival() => Given(Outlook.BothAlive);

    /// <summary>An outlook judged from spreads alone. Only the ratio of the two parties' weights has a meaning.</summary>
    CreditOutlook Estimated(Outlook outlook) => Given(outlook);

    /// <summary>The multiple by which a name's spread jumps at a party's default, or null if it does not.</summary>
    PathVector? SpreadJump(string name, Outlook outlook) => null;
}

/// <summary>The credit trades just after a party's default, or just before a close-out that is no news.</summary>
/// <param name="Weight">Its mean over the paths is the probability of the outlook.</param>
/// <param name="Amounts">The amounts in each of the book's currencies. It is empty if no credit trade is left.</param>
internal sealed record CreditOutlook(PathVector Weight, CreditAmounts[] Amounts)
{
    /// <summary>Something close to the weight times the values, whose mean is <see cref="ICreditPaths.ControlMeans"/>.</summary>
    public PathVector Control { get; init; }

    /// <summary>The probability of each jump in the margin period of risk, such as a reference name's default, by row.</summary>
    public PathVector JumpProbabilities { get; init; }

    /// <summary>
    /// What multiplies those probabilities and the weighted jumps, such as how far each name is alive, or null if that is 1.
    /// Keeping it apart saves passes over all names.
    /// </summary>
    public PathVector? JumpMultiples { get; init; }

    /// <summary>Whether those jumps exclude each other. If not, they arrive as a Poisson process.</summary>
    public bool HasOneJumpAtMost { get; init; }
}

/// <summary>Today's worth of the credit trades in one currency.</summary>
/// <param name="Value">The value just after the default, with what that default pays.</param>
internal sealed record CreditAmounts(PathVector Value)
{
    /// <summary>What the diffusion of spreads adds over the margin period of risk. Its mean is 0.</summary>
    public PathVector Move { get; init; }

    /// <summary>The change in value at each jump of the margin period, times the jump's probability.</summary>
    public PathVector WeightedJumps { get; init; }
}

/// <summary>The state once no amount depends on credit, in which every path has the exact probabilities of default.</summary>
internal sealed class DefaultsAlone(Tape tape, Coefficients probabilities) : ICreditState
{
    public PathVector[] Values() => [];

    public CreditOutlook Given(Outlook outlook) => new(tape.Read(probabilities[(int)outlook]), []);
}
