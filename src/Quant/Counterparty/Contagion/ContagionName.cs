using RiskPipeline.Quant.Cds;
using RiskPipeline.Quant.Curves;
using static System.FormattableString;

namespace RiskPipeline.Quant.Counterparty.Contagion;

/// <summary>How fast the market learns the hidden state.</summary>
/// <param name="Strength">The paper's c: the signal's drift rises by c / 2 from each state to the next.</param>
/// <param name="OutOfReach">Whether no strength in range gives the spread volatility, so that the maximum was taken.</param>
internal sealed record SignalFit(double Strength, bool OutOfReach);

/// <summary>
/// A name fitted to its credit curve on the hidden Markov chain of the economy. Its intensity in state k is level(t) exp(b k) /
/// E[exp(b k)], where the mean is under the chain's prior.
/// </summary>
/// <param name="Today">The date of the credit curve.</param>
/// <param name="Recovery">The fraction of a claim that is recovered at the name's default.</param>
/// <param name="Steepness">The b in the formula, from 0 to 1.5. At 0 the name is independent of all others.</param>
/// <param name="Times">The end of each level, in years. The fit ends at the last time.</param>
/// <param name="Levels">The level up to each time, as a decimal a year.</param>
public sealed record ContagionName(
    DateOnly Today, double Recovery, double Steepness, IReadOnlyList<double> Times, IReadOnlyList<double> Levels)
{
    private const double MinHorizon = 40;
    private const double CorrelationHorizon = 1;
    private const double SpreadTenor = 5;
    private const double MaxSignalStrength = 10;

    private static HiddenChain Chain => HiddenChain.Standard;

    /// <summary>The steepness at which the name's one-year default correlation is the Gaussian copula's.</summary>
    /// <param name="assetCorrelation">The name's squared factor loading in the Gaussian copula, from 0 to 1.</param>
    public static SteepnessFit FitSteepness(CreditCurve curve, double assetCorrelation)
    {
        var probability = curve.DefaultProbability(CorrelationHorizon);
        if (probability is <= 0 or >= 1)
        {
            throw new CalibrationException("a default correlation needs a one-year default probability above 0 and below 1");
        }

        var target = StateDependence.TwinCorrelation(probability, Require.Fraction(assetCorrelation, "the asset correlation"));
        return StateDependence.Fit(
            Chain, steepness => new LevelBootstrap(Chain, steepness).Fit(curve, CorrelationHorizon), target, CorrelationHorizon);
    }

    /// <summary>
    /// Fits the levels that reproduce the curve's survival probabilities, for 40 years or to its last pillar if later.
    /// </summary>
    public static ContagionName Fit(CreditCurve curve, double steepness)
    {
        var intensity = new LevelBootstrap(Chain, steepness).Fit(curve, Math.Max(curve.Times[^1], MinHorizon));
        return new(curve.Today, curve.Recovery, steepness, intensity.Times, intensity.Levels);
    }

    /// <summary>The signal strength that gives this name's five-year spread a lognormal volatility today.</summary>
    internal SignalFit FitSignal(double spreadVolatility, DiscountCurve rates)
    {
        if (Require.NotNegative(spreadVolatility, "the spread volatility") == 0)
        {
            return new(0, OutOfReach: false);
        }

        // The volatility of the spread is cov(a, protection - spread x annuity) / annuity, which is linear in the strength.
        var legs = StateLegs.Today(AsObligor(rates).Intensity, SpreadTenor, Chain, rates);
        var hazard = legs.ImpliedHazard(Chain);
        var moves = ContagionCredit.EvenSignal(1).Select((drift, k) => drift * (legs.Protection[k] - hazard * legs.Annuity[k]));
        var strength = spreadVolatility * Chain.Mean(legs.Protection) / Math.Abs(Chain.Mean([.. moves]));
        return strength <= MaxSignalStrength ? new(strength, OutOfReach: false) : new(MaxSignalStrength, OutOfReach: true);
    }

    /// <summary>The jump in this name's five-year spread, as a decimal, if another name defaulted now.</summary>
    public double SpreadJumpOnDefaultOf(ContagionName defaulter, DiscountCurve rates)
    {
        var legs = StateLegs.Today(AsObligor(rates).Intensity, SpreadTenor, Chain, rates);
        var posterior = Chain.AfterDefault(StateIntensity.Constant(StateDependence.Shape(Chain, defaulter.Steepness)));
        return (1 - Recovery) * (legs.ImpliedHazard(posterior) - legs.ImpliedHazard(Chain));
    }

    /// <summary>
    /// The name's curve once the market has seen other names default. It is for a name whose quotes are older than those
    /// defaults: newer quotes already hold the news. Fit the result with the same steepness to use it beside other names.
    /// </summary>
    public CreditCurve CurveAfterDefaults(IEnumerable<double> steepnessOfDefaulters) =>
        new ContagionJump(new(Today, Times, Chain.HazardRates(Intensity(), Times), Recovery), Steepness)
            .CurveAfterDefaults(steepnessOfDefaulters);

    internal ChainObligor AsObligor(DiscountCurve rates)
    {
        Require.That(Today == rates.Today, "a fitted name and the discount curve are of different days");
        return new(Intensity(), 1 - Require.Recovery(Recovery));
    }

    /// <summary>The name as the exposure engine takes it, for flows until a time.</summary>
    internal ChainName OnChain(DiscountCurve rates, double horizon)
    {
        RequireFitTo(horizon);
        return ChainName.Of(Chain, AsObligor(rates), Times.Take(1 + Times.Count(time => time < horizon)));
    }

    internal void RequireFitTo(double time) => Require.That(
        time <= Times[^1], Invariant($"a flow in {time:0.#} years lies beyond a name's fit of {Times[^1]:0.#}"));

    private StateIntensity Intensity() => new(StateDependence.Shape(Chain, Steepness), Times, Levels);
}
