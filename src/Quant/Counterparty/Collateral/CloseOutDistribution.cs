using RiskPipeline.Quant.Autodiff;
using RiskPipeline.Quant.Counterparty.Portfolios;
using RiskPipeline.Quant.Counterparty.Simulation;
using static RiskPipeline.Quant.Autodiff.PathMath;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>
/// What the trades are worth to us at the end of a margin period of risk, on each path and under one outlook. Amounts are in the
/// numeraire at the time of the default, and include the flows that stay unpaid.
/// </summary>
/// <param name="Weight">Its mean over the paths is the probability of the outlook.</param>
/// <param name="AtDefault">The value just after the default.</param>
/// <param name="Amount">The value at the close-out, before any of the <see cref="Jumps"/>.</param>
internal sealed record CloseOutDistribution(PathVector Weight, PathVector AtDefault, PathVector Amount)
{
    /// <summary>The multiple by which collateral changes in value until the close-out, or null if it does not.</summary>
    public PathVector? CollateralGrowth { get; init; }

    public MarginPeriodJumps? Jumps { get; init; }

    /// <summary>The mean of max(what the survivor is owed − cover, 0) over the ways in which the margin period may end.</summary>
    public PathVector MeanExcess(Party defaulter, PathVector cover)
    {
        var sign = defaulter.Sign();
        if (Jumps is not { } jumps)
        {
            return Positive(sign * Amount - cover);
        }

        var withoutJump = sign * (Amount - jumps.Mean) - cover;
        var withJump = jumps.SumOfExcesses(withoutJump + sign * jumps.FurtherJumps, sign);
        return jumps.ProbabilityOfNone * Positive(withoutJump) + withJump.Times(jumps.FirstPerJump);
    }
}

/// <summary>
/// The jumps in value that may happen in a margin period of risk, such as the defaults of reference names. The first of them is
/// summed over exactly, and any further ones count through their mean.
/// </summary>
internal sealed class MarginPeriodJumps
{
    // Below this expected number of jumps, a second one is too unlikely to compute.
    private const double Negligible = 1e-9;

    /// <param name="credit">The outlook that gives the jumps' probabilities.</param>
    /// <param name="weightedSizes">Today's worth of each jump's size, times its probability.</param>
    /// <param name="compounding">What turns today's worth into an amount at the time of the default.</param>
    public MarginPeriodJumps(CreditOutlook credit, PathVector weightedSizes, PathVector compounding)
    {
        Multiples = credit.JumpMultiples ?? weightedSizes.Tape.Constant(1);
        Probabilities = credit.JumpProbabilities;
        WeightedSizes = weightedSizes;
        Compounding = compounding;
        Mean = compounding * Dot(Multiples, weightedSizes);
        var expected = Dot(Multiples, Probabilities);
        if (credit.HasOneJumpAtMost)
        {
            ProbabilityOfNone = 1 - expected;
            return;
        }

        expected += Negligible;
        ProbabilityOfNone = Exp(-expected);
        var probabilityOfAny = 1 - ProbabilityOfNone;
        FirstPerJump = probabilityOfAny / expected;
        FurtherJumps = Mean / probabilityOfAny - Mean / expected;
    }

    /// <summary>What multiplies each row of the <see cref="Probabilities"/> and of the <see cref="WeightedSizes"/>.</summary>
    public PathVector Multiples { get; }

    public PathVector Probabilities { get; }

    public PathVector WeightedSizes { get; }

    public PathVector Compounding { get; }

    /// <summary>The expected sum of the jumps. The value already holds it, so it runs off over the margin period.</summary>
    public PathVector Mean { get; }

    public PathVector ProbabilityOfNone { get; }

    /// <summary>The fraction of a jump's probability with which it is the first, or null if that is 1.</summary>
    public PathVector? FirstPerJump { get; }

    /// <summary>The expected sum of the jumps after the first, given that there is one.</summary>
    public PathVector FurtherJumps { get; }

    /// <summary>The sum over the jumps of probability × max(amount + sign × size, 0).</summary>
    public PathVector SumOfExcesses(PathVector amount, double sign) =>
        Compounding * SumOfPositives(Multiples, Probabilities, amount / Compounding, sign, WeightedSizes);
}
