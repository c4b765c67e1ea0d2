using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;
using static System.FormattableString;

namespace RiskPipeline.Quant.CoCos;

/// <summary>
/// The equity derivatives approach of De Spiegeleer and Schoutens (2012). The share price is lognormal, and the bond converts
/// when it first falls to a barrier that stands for every way of losing capital. The issuer chooses whether to call.
/// </summary>
/// <param name="Drift">The share's risk-neutral growth rate: the interest rate less the dividend yield.</param>
internal sealed record EquityBarrierModel(double SharePrice, double Volatility, double Drift, DiscountCurve Rates)
{
    private const int MonthsPerStep = 3;
    private const double Accuracy = 1e-11;

    /// <summary>A higher fraction of the share price than this would convert too soon for a spread to matter.</summary>
    private const double MaxUnfittedBarrier = 0.6;

    private static readonly (double Low, double High) SpreadLimits = (-0.5, 10);

    /// <summary>The barriers that bracket an implied one, as fractions of the share price.</summary>
    private static readonly double[] Brackets = [1e-9, 0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99999];

    /// <summary>A further discount spread, which carries credit risk that the barrier does not.</summary>
    public double Spread { get; init; }

    /// <summary>The bond's value for a barrier on the share price. What a breach has already taken of it stays lost.</summary>
    public CoCoValue Value(CoCo coco, double barrier)
    {
        var today = Rates.Today;
        var bond = CoCoClaim.Of(coco.Terms, Rates);
        if (bond.Flows.Count == 0)
        {
            return CoCoValue.Redeemed(coco.Terms.Maturity);
        }

        // The residual of a write-down counts as a recovery, unless the write-down has happened and it is all that is left.
        var isBreached = coco.LowestReading <= coco.Trigger.Level;
        var priceAtConversion = Math.Min(Require.Positive(barrier, "the barrier"), SharePrice);
        var proceeds = coco.Conversion.Remaining + coco.Conversion.Proceeds(() => priceAtConversion);
        bond = bond with { AtBarrier = isBreached ? 0 : proceeds };

        var motion = new FirstPassage(Drift - Volatility * Volatility / 2, Require.Positive(Volatility, "the share volatility"));
        var height = Math.Log(Require.Positive(SharePrice, "the share price") / barrier);
        var lattice = new BarrierLattice(motion, barrier: 0, _ => new([height], [1]), Dates(coco), cuts: []);
        var induction = new CoCoInduction(lattice, date => Math.Exp(-Spread * today.YearsUntil(date)));

        var end = bond.NextRedemption().Date;
        var survival = motion.By(today.YearsUntil(end)).Survival(height);
        var shares = (1 - survival) * priceAtConversion / SharePrice;
        return new(new(Converted: () => 1 - survival, Unconverted: () => survival, () => shares, Assets: () => double.NaN))
        {
            DirtyPrice = coco.PayingFraction * induction.Value(bond),
            Accrued = height > 0 ? coco.Accrued(today) : 0,
            End = end,
            IsBreached = isBreached,
            ExtensionProbability = induction.ExtensionProbability(bond),
        };
    }

    /// <summary>
    /// The lowest barrier that gives a clean price, with a spread of 0. A bond that converts into shares may have a higher one
    /// too, at which the shares make up for the earlier conversion. If no barrier gives the price, the result is the barrier that
    /// comes nearest, and the spread that closes the gap.
    /// </summary>
    /// <exception cref="CalibrationException">No spread closes the gap either.</exception>
    public (double Barrier, double Spread) Imply(CoCo coco, double cleanPrice)
    {
        double Excess(double fraction, double spread = 0) =>
            (this with { Spread = spread }).Value(coco, fraction * SharePrice).CleanPrice - cleanPrice;
        var upper = Array.FindIndex(Brackets, fraction => Excess(fraction) < 0);
        if (upper > 0 && Root.Between(fraction => Excess(fraction), Brackets[upper - 1], Brackets[upper], Accuracy) is { } root)
        {
            return (root * SharePrice, 0);
        }

        var nearest = Brackets.Where(fraction => fraction <= MaxUnfittedBarrier).MinBy(fraction => Math.Abs(Excess(fraction)));
        var closing = Root.OfRising(spread => -Excess(nearest, spread), guess: 0, step: 0.01, SpreadLimits, Accuracy)
            ?? throw new CalibrationException(Invariant($"no barrier or spread gives the clean price {100 * cleanPrice:0.###}"));
        return (nearest * SharePrice, closing);
    }

    /// <summary>Today, and every third month from the first call or the maturity, so that the calls are included.</summary>
    private DateOnly[] Dates(CoCo coco)
    {
        var maturity = coco.Terms.Maturity;
        var rolls = new RollDates(coco.Terms.Calls?.First ?? maturity, MonthsPerStep, coco.Terms.Calls?.EndOfMonth ?? false);
        return [Rates.Today, .. rolls.From(rolls.IndexOnOrBefore(Rates.Today) + 1).TakeWhile(date => date <= maturity)];
    }
}
