namespace RiskPipeline.Shared.Results;

/// <summary>Values of the results table's <c>measure</c> column.</summary>
public static class Measure
{
    public const string Pv = "pv";
    public const string CleanPv = "clean_pv";
    public const string Accrued = "accrued";
    public const string CashFlow = "cash_flow";
    public const string ParSpread = "par_spread_bp";
    public const string ParRate = "par_rate_pct";
    public const string ParMargin = "par_margin_bp";
    public const string ForwardPrice = "forward_price";
    public const string BlackVolatility = "black_vol_pct";
    public const string NormalVolatility = "normal_vol_bp";
    public const string RateVolatility = "rate_vol_bp";
    public const string MeanReversion = "mean_reversion_pct";
    public const string RateFitError = "rate_fit_error_pct";
    public const string ExpectedLoss = "expected_loss_pct";
    public const string MemberJumpToDefault = "member_jump_to_default";
    public const string IndexDelta = "index_delta";
    public const string Correlation01 = "correlation01";
    public const string BaseCorrelation = "base_correlation_pct";
    public const string CompoundCorrelation = "compound_correlation_pct";
    public const string FitResidual = "fit_residual_bp";
    public const string MeanLoss = "expected_loss";
    public const string ValueAtRisk = "value_at_risk";
    public const string UnexpectedLoss = "unexpected_loss";
    public const string ExpectedShortfall = "expected_shortfall";
    public const string ShortfallContribution = "shortfall_contribution";
    public const string CleanPrice = "clean_price_pct";
    public const string UnderlyingPrice = "underlying_price_pct";
    public const string ImpliedHazard = "implied_hazard_pct";
    public const string ImpliedSpread = "implied_spread_bp";
    public const string CdsBasis = "cds_basis_bp";
    public const string ForwardSpread = "forward_spread_bp";
    public const string IntensityVolatility = "intensity_vol_pct";
    public const string ConversionProbability = "conversion_probability_pct";
    public const string DefaultFirstProbability = "default_first_probability_pct";
    public const string DefaultFirstRatio = "default_first_ratio";
    public const string SharePriceAtConversion = "share_price_at_conversion";
    public const string AssetsAtConversion = "assets_at_conversion_pct";
    public const string ModelGap = "model_gap_pct";
    public const string ImpliedTriggerRatio = "implied_trigger_ratio_pct";
    public const string ImpliedTriggerPrice = "implied_trigger_price";
    public const string Ir01 = "ir01";
    public const string TenorBasis01 = "tenor_basis01";
    public const string FxBasis01 = "fx_basis01";
    public const string FxDelta = "fx_delta";
    public const string FxVega = "fx_vega";
    public const string DiscountIr01 = "discount_ir01";
    public const string EquityDelta = "equity_delta";
    public const string AssetVega = "asset_vega";
    public const string TriggerSensitivity = "trigger_sensitivity";
    public const string ReportNoiseSensitivity = "report_noise_sensitivity";
    public const string DistanceToTrigger = "distance_to_trigger_pct";
    public const string Leverage = "leverage_pct";
    public const string LeverageDeviation = "leverage_sd_pct";
    public const string AssetVolatility = "asset_vol_pct";
    public const string AssetPayout = "asset_payout_pct";
    public const string DefaultIntensity = "default_intensity_bp";
    public const string ModelSpread = "model_spread_bp";
    public const string AssetValue = "asset_value";
    public const string DistanceToDefault = "distance_to_default";
    public const string CdsGap = "cds_gap_bp";
    public const string OverstatingProbability = "overstating_probability_pct";
    public const string WatchScore = "watch_score";
    public const string WatchReading = "watch_reading";
    public const string WatchStrength = "watch_strength";
    public const string MarketSpread = "market_spread_bp";
    public const string Cs01 = "cs01";
    public const string JumpToDefault = "jump_to_default";
    public const string MemberCs01 = "member_cs01";
    public const string Recovery01 = "recovery01";
    public const string RateVega = "rate_vega";
    public const string SpreadVega = "spread_vega";
    public const string EquityVega = "equity_vega";
    public const string HedgeCs01 = "hedge_cs01";
    public const string HedgeCoupon = "hedge_coupon_bp";
    public const string HedgeNotional = "hedge_notional";
    public const string CvaHedgeNotional = "cva_hedge_notional";
    public const string NetHedgeNotional = "net_hedge_notional";
    public const string LimitHeadroom = "limit_headroom";
    public const string LimitUsage = "limit_usage_pct";
    public const string Ead = "ead";
    public const string EffectiveMaturity = "effective_maturity";
    public const string StandaloneCapital = "scva";
    public const string CapitalRiskWeight = "capital_risk_weight_pct";
    public const string ReducedCapital = "ba_cva_reduced";
    public const string FullCapital = "ba_cva_full";
    public const string Cva = "cva";
    public const string Dva = "dva";
    public const string Bccva = "bccva";
    public const string RiskyPv = "risky_pv";
    public const string Fca = "fca";
    public const string Fba = "fba";
    public const string Fva = "fva";
    public const string Colva = "colva";
    public const string Mva = "mva";
    public const string Kva = "kva";
    public const string Xva = "xva";
    public const string NettedFva = "fva_netted";
    public const string ModelledMargin = "initial_margin_model";
    public const string MarginHeld = "initial_margin_held";
    public const string MarginPosted = "initial_margin_posted";
    public const string CollateralBalance = "collateral_balance";
    public const string CollateralRequired = "collateral_required";
    public const string MarginCall = "margin_call";
    public const string Capital = "capital";
    public const string Funding01 = "funding01";
    public const string CvaUnilateral = "cva_unilateral";
    public const string DvaUnilateral = "dva_unilateral";
    public const string CvaCs01 = "cva_cs01";
    public const string CvaMemberCs01 = "cva_member_cs01";
    public const string DvaCs01 = "dva_cs01";
    public const string CvaModelLow = "cva_model_low";
    public const string CvaModelHigh = "cva_model_high";
    public const string AllocatedCva = "allocated_cva";
    public const string AllocatedDva = "allocated_dva";
    public const string CounterpartyCva = "counterparty_cva";
    public const string CounterpartyDva = "counterparty_dva";
    public const string CounterpartyRiskyPv = "counterparty_risky_pv";
    public const string PositiveExposure = "epe";
    public const string NegativeExposure = "ene";
    public const string PotentialExposure = "pfe_95";
    public const string ExpectedInitialMargin = "expected_initial_margin";
    public const string ExpectedCapital = "expected_capital";
    public const string LossQuantile = "loss_quantile";
    public const string ContagionJump = "contagion_jump_bp";
    public const string SignalStrength = "signal_strength";
    public const string DefaultProbability1Y = "default_probability_1y_pct";
    public const string DefaultProbability5Y = "default_probability_5y_pct";
    public const string FitError = "fit_error_bp";

    /// <summary>The suffix of an exposure measure that is conditional on the counterparty's default.</summary>
    public const string GivenDefault = "_given_default";

    /// <summary>The values that every book has: present values, and the adjustments for counterparty risk.</summary>
    public static IReadOnlyList<string> RequiredValues { get; } = [Pv, Cva, Dva, Bccva, RiskyPv, Xva];

    /// <summary>The adjustments for funding, collateral, margin and capital, which a book has if it gives their inputs.</summary>
    public static IReadOnlyList<string> RunningCosts { get; } = [Fca, Fba, Fva, Colva, Mva, Kva];

    /// <summary>The measures that are stressed and explained.</summary>
    public static IReadOnlyList<string> Values { get; } = [.. RequiredValues, .. RunningCosts];

    /// <summary>The trades' parts of their netting sets' adjustments.</summary>
    public static IReadOnlyList<string> Allocations { get; } =
        [AllocatedCva, AllocatedDva, .. RunningCosts.Except([Kva]).Select(OfAllocation)];

    /// <summary>The sensitivities whose risk factors are currencies, curves and pairs rather than names.</summary>
    public static IReadOnlyList<string> CurrencySensitivities { get; } =
        [Ir01, TenorBasis01, RateVega, FxDelta, FxBasis01, FxVega, Funding01];

    /// <summary>The market sensitivities of trades. A netting set has the same ones for its adjustments.</summary>
    public static IReadOnlyList<string> Sensitivities { get; } =
        [Cs01, Recovery01, Correlation01, EquityDelta, SpreadVega, EquityVega, JumpToDefault, .. CurrencySensitivities];

    /// <summary>Each sensitivity of an adjustment, with the matching one of trades: <c>cva_cs01</c> with <c>cs01</c>.</summary>
    public static IReadOnlyDictionary<string, string> OfAdjustments { get; } = new[] { Cva, Dva, Fva, Colva, Mva, Kva }
        .SelectMany(_ => Sensitivities, (adjustment, risk) => (OfAdjustment(adjustment, risk), risk)).ToDictionary();

    public static IReadOnlySet<string> All { get; } = new HashSet<string>(
    [
        .. typeof(Measure).GetFields().Select(field => (string)field.GetRawConstantValue()!).Except([GivenDefault]),
        .. OfAdjustments.Keys, .. Allocations, .. Values.Select(OfStress), .. CapitalMeasure.All,
        .. Sensitivities.Select(OfHedgesHeld), .. Sensitivities.Select(OfNet),
        .. CoCoMeasure.All,
        .. Sensitivities.Except([JumpToDefault]).Select(CapitalMeasure.OfUnilateralCva),
        .. new[] { PositiveExposure, NegativeExposure, PotentialExposure }.Select(exposure => exposure + GivenDefault),
    ]);

    /// <summary>The measure for the change in a value under a scenario: <c>stress_pv</c> for <c>pv</c>.</summary>
    public static string OfStress(string value) => $"stress_{value}";

    /// <summary>The sensitivity of an adjustment that goes with one of a trade's value, such as <c>cva_cs01</c>.</summary>
    public static string OfAdjustment(string adjustment, string sensitivity) => $"{adjustment}_{sensitivity}";

    public static string OfCva(string sensitivity) => OfAdjustment(Cva, sensitivity);

    /// <summary>A sensitivity of the trades that are held to hedge CVA.</summary>
    public static string OfHedgesHeld(string sensitivity) => $"held_{sensitivity}";

    /// <summary>A sensitivity of the hedges held, less the same sensitivity of CVA.</summary>
    public static string OfNet(string sensitivity) => $"net_{sensitivity}";

    /// <summary>A trade's part of an adjustment: <c>allocated_fva</c> for <c>fva</c>.</summary>
    public static string OfAllocation(string adjustment) => $"allocated_{adjustment}";
}
