using RiskPipeline.Quant;
using RiskPipeline.Quant.Counterparty.Collateral;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Valuation.Counterparty;

/// <summary>The columns of the netting sets table that make up a collateral agreement.</summary>
internal static class CollateralColumns
{
    private const string Dynamic = "dynamic";
    private const string OnHedge = "hedge";
    private const double BasisPoint = 1e-4;

    private static readonly Column Rule = Column.Choice<CollateralRule>("collateral");
    private static readonly Column TheirThreshold = Column.AmountOrInfinity("threshold_counterparty");
    private static readonly Column OurThreshold = Column.AmountOrInfinity("threshold_own");
    private static readonly Column MinimumTransfer = Column.NotNegative("minimum_transfer");
    private static readonly Column TheirMinimum = Column.NotNegative("minimum_transfer_counterparty");
    private static readonly Column OurMinimum = Column.NotNegative("minimum_transfer_own");
    private static readonly Column IndependentAmount = Column.Amount("independent_amount");
    private static readonly Column MarginHeld = Column.NotNegative("initial_margin_held");
    private static readonly Column MarginPosted = Column.NotNegative("initial_margin_posted");
    private static readonly Column InitialMargin = Column.Choice("initial_margin", "fixed", Dynamic, OnHedge);
    private static readonly Column Spread = Column.Number("collateral_spread_bp");
    private static readonly Column Balance = Column.Amount("collateral_balance");
    private static readonly Column MarginPeriod = Column.Count("margin_period_days", 0, 250);
    private static readonly Column Rehypothecation = Column.Flag("rehypothecation");
    private static readonly Column CollateralLoss = Column.Percent("collateral_loss_pct");

    /// <summary>
    /// The collateral columns with that of the profile, and with that of the model, whose choices are the registered ones.
    /// </summary>
    public static ModelColumns With(Column model) => new(
        NettingSet.NettingSets, Rule, TheirThreshold, OurThreshold, MinimumTransfer, TheirMinimum, OurMinimum, IndependentAmount,
        MarginHeld, MarginPosted, InitialMargin, Balance, Spread, MarginPeriod, Rehypothecation, CollateralLoss, model,
        ProfileColumn.Column)
    {
        Check = Check,
    };

    /// <summary>
    /// Reads a row's agreement. A party's own minimum transfer amount overrides the common one, and rehypothecation is allowed
    /// unless the row says otherwise.
    /// </summary>
    public static CollateralAgreement Agreement(Cells cells) => new(cells.RequiredChoice<CollateralRule>(Rule))
    {
        ThresholdCounterparty = cells.Number(TheirThreshold) ?? 0,
        ThresholdOwn = cells.Number(OurThreshold) ?? 0,
        MinimumTransferCounterparty = cells.Number(TheirMinimum) ?? cells.Number(MinimumTransfer) ?? 0,
        MinimumTransferOwn = cells.Number(OurMinimum) ?? cells.Number(MinimumTransfer) ?? 0,
        IndependentAmount = cells.Number(IndependentAmount) ?? 0,
        InitialMarginHeld = cells.Number(MarginHeld) ?? 0,
        InitialMarginPosted = cells.Number(MarginPosted) ?? 0,
        DynamicMargin = cells.Text(InitialMargin) switch
        {
            Dynamic => new(HeldMultiple: cells.Has(MarginHeld) ? null : 1, PostedMultiple: cells.Has(MarginPosted) ? null : 1),
            OnHedge => new(HeldMultiple: 0, PostedMultiple: 0) { IsOnHedge = true },
            _ => null,
        },
        Balance = cells.Number(Balance),
        MarginPeriodDays = (int?)cells.Number(MarginPeriod),
        Rehypothecation = !cells.Has(Rehypothecation) || cells.Flag(Rehypothecation),
        CollateralLoss = cells.Fraction(CollateralLoss),
    };

    /// <summary>What the holder of collateral pays on it a year above the discount curve, or null if not stated.</summary>
    public static double? CollateralSpread(Cells cells) => BasisPoint * cells.Number(Spread);

    /// <summary>Refuses a row whose terms contradict its collateral rule.</summary>
    private static void Check(Cells cells)
    {
        CellException.ThrowIf(
            cells.Has(NettingSet.CollateralCurrencyColumn) && cells.Choice<CollateralRule>(Rule) == CollateralRule.None,
            NettingSet.CollateralCurrencyColumn,
            "does not apply without collateral");
        CellException.ThrowIf(
            cells.Number(Spread) is not (null or 0) && cells.Choice<CollateralRule>(Rule) == CollateralRule.None
                && !cells.Has(IndependentAmount),
            Spread,
            "does not apply without collateral");
        CellException.ThrowIf(
            cells.Text(InitialMargin) == OnHedge && (cells.Has(MarginHeld) || cells.Has(MarginPosted)),
            InitialMargin,
            $"is '{OnHedge}', under which no margin is held from the counterparty or posted to it");
        try
        {
            Agreement(cells).Validate();
        }
        catch (OutOfDomainException contradiction)
        {
            throw new CellException(Rule, $"is '{cells.Text(Rule)}', but {contradiction.Message}");
        }
    }
}
