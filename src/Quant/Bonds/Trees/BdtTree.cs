using RiskPipeline.Quant.Numerics;
using static System.FormattableString;

namespace RiskPipeline.Quant.Bonds.Trees;

/// <summary>
/// The lognormal short-rate tree of Black, Derman and Toy (1990) with one volatility, fitted to a discount curve. A node is a
/// time step and a number of up moves; each branch has probability 1/2.
/// </summary>
internal sealed class BdtTree
{
    // Nodes beyond this many standard deviations are left out. They are reached with a probability of 1e-15.
    private const double BandStdDevs = 8;
    private const int MaxIterations = 50;
    private const double RelativeRateTolerance = 1e-7;
    private const double PriceTolerance = 1e-15;

    // A Newton step shrinks the median rate by at most this factor, which keeps it positive.
    private const double MinNewtonFactor = 0.1;

    // A node's interest over one step is the step's median times the multiplier of the node's level.
    private readonly double[] _medians;
    private readonly double[] _multipliers;

    /// <param name="discount">Today's discount factor to a time in years.</param>
    /// <exception cref="OutOfDomainException">A forward rate is not above 0.</exception>
    public BdtTree(Func<double, double> discount, double volatility, double stepLength, int steps)
    {
        Steps = (int)Require.Positive(steps, "the number of steps");
        StepLength = Require.Positive(stepLength, "a step");
        var move = Require.NotNegative(volatility, "the volatility") * Math.Sqrt(stepLength);
        _multipliers = [.. Enumerable.Range(-steps, 2 * steps + 1).Select(level => Math.Exp(move * level))];
        _medians = new double[steps];
        var prices = new double[steps + 1];
        var guess = 1.0;
        prices[0] = 1;
        for (var step = 0; step < steps; step++)
        {
            var target = discount((step + 1) * stepLength);
            var forward = discount(step * stepLength) / target - 1;
            if (!(forward > 0))
            {
                throw new OutOfDomainException(Invariant(
                    $"the BDT tree needs forward rates above 0, but that at {step * stepLength:0.##} years is ")
                    + Invariant($"{100 * forward / stepLength:0.###}%"));
            }

            FitMedian(step, prices, target, guess * forward);
            guess = _medians[step] / forward;
            RollForward(step, prices);
        }
    }

    public int Steps { get; }

    public double StepLength { get; }

    /// <summary>The one-step discount factor at a node.</summary>
    public double Discount(int step, int ups) => 1 / (1 + _medians[step] * _multipliers[Steps + 2 * ups - step]);

    /// <summary>
    /// Today's prices of calls on the simple rate between two steps, each paid at the second on a notional of 1.
    /// </summary>
    /// <param name="caplets">Each caplet's time steps, and its strike times the length of its period.</param>
    internal double[] Caplets(IReadOnlyList<(int Fixing, int Payment, double Interest)> caplets)
    {
        var values = new double[caplets.Count];
        var prices = new double[Steps + 1];
        var reached = 0;
        prices[0] = 1;
        foreach (var (index, (fixing, payment, interest)) in caplets.Index().OrderBy(caplet => caplet.Item.Fixing))
        {
            for (; reached < fixing; reached++)
            {
                RollForward(reached, prices);
            }

            double[] bonds = [.. Enumerable.Repeat(1 + interest, payment + 1)];
            for (var step = payment - 1; step >= fixing; step--)
            {
                RollBack(step, bonds);
            }

            var payoffs = Kink.PositivePart(Array.ConvertAll(bonds[..(fixing + 1)], bond => 1 - bond));
            values[index] = payoffs.Zip(prices, (payoff, price) => payoff * price).Sum();
        }

        return values;
    }

    /// <summary>The range of up moves that the tree computes at a time step.</summary>
    internal static (int First, int Last) Band(int step)
    {
        var halfWidth = (int)Math.Ceiling(BandStdDevs / 2 * Math.Sqrt(step));
        return (Math.Max(step / 2 - halfWidth, 0), Math.Min((step + 1) / 2 + halfWidth, step));
    }

    /// <summary>Replaces the values of the next step by those of this one.</summary>
    internal void RollBack(int step, double[] values)
    {
        for (var (ups, last) = Band(step); ups <= last; ups++)
        {
            values[ups] = Discount(step, ups) * (values[ups] + values[ups + 1]) / 2;
        }
    }

    /// <summary>Replaces the Arrow-Debreu prices of this step by those of the next.</summary>
    internal void RollForward(int step, double[] prices)
    {
        var (first, last) = Band(step);
        var fromBelow = 0.0;
        for (var ups = first; ups <= last; ups++)
        {
            var half = prices[ups] * Discount(step, ups) / 2;
            prices[ups] = fromBelow + half;
            fromBelow = half;
        }

        prices[last + 1] = fromBelow;
    }

    // The zero bond's price is convex in the median, so Newton's iterates converge from below after the first.
    private void FitMedian(int step, double[] prices, double target, double guess)
    {
        _medians[step] = guess;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var price = 0.0;
            var slope = 0.0;
            for (var (ups, last) = Band(step); ups <= last; ups++)
            {
                var discount = Discount(step, ups);
                price += prices[ups] * discount;
                slope += prices[ups] * discount * (1 - discount);
            }

            var change = (price - target) / slope;
            _medians[step] *= Math.Max(1 + change, MinNewtonFactor);
            if (Math.Abs(change) < RelativeRateTolerance || Math.Abs(price - target) < PriceTolerance)
            {
                return;
            }
        }

        throw new CalibrationException(Invariant($"the BDT tree cannot be fitted at {step * StepLength:0.##} years"));
    }
}
