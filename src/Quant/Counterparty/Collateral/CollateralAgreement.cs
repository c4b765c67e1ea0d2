using RiskPipeline.Quant.Counterparty.Simulation;

namespace RiskPipeline.Quant.Counterparty.Collateral;

/// <summary>The amount that variation margin is to cover.</summary>
public enum CollateralRule
{
    /// <summary>No variation margin is called.</summary>
    None,

    /// <summary>The market value beyond the thresholds.</summary>
    Threshold,

    /// <summary>The whole market value.</summary>
    MarketValue,

    /// <summary>The amount with the least expected loss to both sides, given how values jump at a default.</summary>
    Optimal,

    /// <summary>The optimal rule, with the jumps estimated from spreads and their covariances.</summary>
    ModelIndependent,
}

/// <summary>The terms of a credit support annex, in the netting set's currency. Collateral is positive when we hold it.</summary>
public sealed record CollateralAgreement(CollateralRule Rule)
{
    private const int DefaultMarginPeriodDays = 10;

    /// <summary>The terms of a netting set without collateral.</summary>
    public static CollateralAgreement None { get; } = new(CollateralRule.None);

    /// <summary>The counterparty's threshold: our exposure above which they post. It is infinite if they never post.</summary>
    public double ThresholdCounterparty { get; init; }

    /// <summary>Our threshold: their exposure above which we post. It is infinite if we never post.</summary>
    public double ThresholdOwn { get; init; }

    /// <summary>The minimum transfer amount for what the counterparty delivers or returns.</summary>
    public double MinimumTransferCounterparty { get; init; }

    /// <summary>The minimum transfer amount for what we deliver or return.</summary>
    public double MinimumTransferOwn { get; init; }

    /// <summary>
    /// The amount that is added to our exposure before the thresholds apply, as in the standard annex. It is not segregated, and
    /// is negative if it is in their favour. Without a collateral rule it is simply held.
    /// </summary>
    public double IndependentAmount { get; init; }

    /// <summary>Whether the independent amount is held whatever the thresholds, as in Frey and Rösler (2014).</summary>
    public bool IsIndependentAmountUnconditional { get; init; }

    /// <summary>The segregated initial margin that we hold. It covers our exposure, and is never lost.</summary>
    public double InitialMarginHeld { get; init; }

    /// <summary>The segregated initial margin that we have posted. It covers their exposure, and is never lost.</summary>
    public double InitialMarginPosted { get; init; }

    /// <summary>How both initial margins follow the risk of the trades, or null if they stay as they are stated.</summary>
    public DynamicMargin? DynamicMargin { get; init; }

    /// <summary>Whether either party holds collateral or may be called for it.</summary>
    internal bool HasCollateral => Rule != CollateralRule.None || DynamicMargin is not null
        || (IndependentAmount, InitialMarginHeld, InitialMarginPosted, Balance ?? 0) != (0, 0, 0, 0);

    /// <summary>
    /// The collateral that we hold today, including the independent amount but not initial margin. If null, it is what the rule
    /// calls for.
    /// </summary>
    public double? Balance { get; init; }

    /// <summary>
    /// The margin period of risk: the business days from a default to the close-out. If null, it is 10, or 0 if no margin is
    /// called.
    /// </summary>
    public int? MarginPeriodDays { get; init; }

    /// <summary>
    /// Whether collateral passes by title or may be re-used, which is the default. If not, any excess is returned whole when
    /// its holder defaults.
    /// </summary>
    public bool Rehypothecation { get; init; } = true;

    /// <summary>
    /// The fraction of excess collateral that is lost when its holder defaults. If null, it is the holder's loss given default.
    /// </summary>
    public double? CollateralLoss { get; init; }

    /// <summary>
    /// The fraction of excess collateral that is lost when we default. If null, <see cref="CollateralLoss"/> applies.
    /// </summary>
    public double? OwnCollateralLoss { get; init; }

    /// <summary>The margin period of risk in years, at five business days a week.</summary>
    public double MarginPeriod => MarginPeriodInDays * 7.0 / 5 / 365;

    /// <summary>The part of the independent amount that is held whatever the thresholds.</summary>
    internal double UnconditionalAmount => IsIndependentAmountUnconditional ? IndependentAmount : 0;

    internal int MarginPeriodInDays =>
        MarginPeriodDays ?? (Rule == CollateralRule.None && DynamicMargin is null ? 0 : DefaultMarginPeriodDays);

    /// <summary>An agreement under which each party posts the other's exposure above its threshold.</summary>
    public static CollateralAgreement Threshold(double counterparty, double own) =>
        new(CollateralRule.Threshold) { ThresholdCounterparty = counterparty, ThresholdOwn = own };

    /// <summary>The stated balance, or else what the annex calls for on trades worth this much to us.</summary>
    public double BalanceAt(double value)
    {
        Require.Finite(value, "the value of the trades");
        return Balance ?? TermsWithTotalLoss().CreditSupportAmount(new(value))[0];
    }

    /// <summary>What the annex calls for on trades worth this much to us, whatever balance is stated.</summary>
    internal double RequiredAt(double value) => (this with { Balance = null }).BalanceAt(value);

    /// <summary>What we have at risk today on trades worth this much to us. It includes any call that is not yet met.</summary>
    public double CurrentExposure(double value) =>
        TermsWithTotalLoss().CounterpartyDefault.Exposure(new(value), new(BalanceAt(value)))[0];

    /// <summary>What we lose, net of collateral, if the counterparty defaults now on trades worth this much to us.</summary>
    public double LossOnDefault(double value, double recovery)
    {
        var terms = new MarginTerms(this, 1 - Require.Fraction(recovery, "recovery"), ownLossGivenDefault: 0);
        return terms.CounterpartyDefault.Loss(new(value), new(BalanceAt(value)))[0];
    }

    /// <summary>Refuses terms that are out of range, or that the rule would have to ignore.</summary>
    /// <exception cref="OutOfDomainException">The message names the term.</exception>
    public void Validate()
    {
        Require.That(Enum.IsDefined(Rule), "the collateral rule is not known");
        Require.That(ThresholdCounterparty >= 0 && ThresholdOwn >= 0, "a threshold must be 0 or more");
        Require.NotNegative(MinimumTransferCounterparty, "the counterparty's minimum transfer");
        Require.NotNegative(MinimumTransferOwn, "our minimum transfer");
        Require.Finite(IndependentAmount, "the independent amount");
        Require.NotNegative(InitialMarginHeld, "the initial margin held");
        Require.NotNegative(InitialMarginPosted, "the initial margin posted");
        Require.Finite(Balance ?? 0, "the collateral balance");
        Require.NotNegative(MarginPeriodDays ?? 0, "the margin period");
        Require.That(DynamicMargin is null || MarginPeriodInDays > 0, "dynamic initial margin needs a margin period of risk");
        Require.NotNegative(DynamicMargin?.HeldMultiple ?? 0, "the multiple of the initial margin held");
        Require.NotNegative(DynamicMargin?.PostedMultiple ?? 0, "the multiple of the initial margin posted");
        Require.Fraction(CollateralLoss ?? 0, "the loss on collateral");
        Require.Fraction(OwnCollateralLoss ?? 0, "the loss on collateral that we hold");
        Require.That(
            Rule != CollateralRule.MarketValue || ThresholdCounterparty + ThresholdOwn == 0,
            "the market value rule has no thresholds: use the threshold rule");
        if (Rule == CollateralRule.None)
        {
            Require.That(
                ThresholdCounterparty is 0 or double.PositiveInfinity && ThresholdOwn is 0 or double.PositiveInfinity
                    && MinimumTransferCounterparty + MinimumTransferOwn == 0,
                "thresholds and minimum transfers need a collateral rule");
            Require.That(
                (Balance ?? IndependentAmount) == IndependentAmount,
                "without a collateral rule the balance can only be the independent amount");
        }
    }

    /// <summary>What the counterparty has at risk today on trades worth this much to us.</summary>
    internal double CurrentNegativeExposure(double value) =>
        TermsWithTotalLoss().OwnDefault.Exposure(new(value), new(BalanceAt(value)))[0];

    /// <summary>Whether collateral that a party holds in excess may be lost at its default.</summary>
    internal bool IsExcessAtRisk(Party holder) => Rehypothecation && StatedLossOnExcess(holder) != 0;

    /// <summary>The fraction of that excess that is lost, or null if it is the holder's loss given default.</summary>
    internal double? StatedLossOnExcess(Party holder) =>
        holder == Party.Own ? OwnCollateralLoss ?? CollateralLoss : CollateralLoss;

    /// <summary>The segregated initial margin that covers a party's default.</summary>
    internal double InitialMarginAgainst(Party party) => party == Party.Own ? InitialMarginPosted : InitialMarginHeld;

    // Balances and exposures do not depend on the losses given default, so any will do.
    private MarginTerms TermsWithTotalLoss() => new(this, counterpartyLossGivenDefault: 1, ownLossGivenDefault: 1);
}
