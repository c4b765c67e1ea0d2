namespace RiskPipeline.Pipeline.Tests.Laws.Books;

// The rows of the input tables. Each property is the column of the same name in snake case, and null is a blank cell.

/// <summary>A row of the quotes table.</summary>
internal sealed record QuoteRow(DateOnly Date, string Kind, string Name, string? Tenor, double? Value)
{
    public TimeOnly? Time { get; init; }
    public double? CouponBp { get; init; }
    public double? AttachPct { get; init; }
    public double? DetachPct { get; init; }
    public double? Strike { get; init; }
    public string? Floating { get; init; }
    public DateOnly? SettlementDate { get; init; }
}

/// <summary>A row of the entities table.</summary>
internal sealed record EntityRow(string Name, string Currency)
{
    public bool? Own { get; init; }
    public double? AssetCorrelationPct { get; init; }
    public double? CapitalRatioIntercept { get; init; }
    public double? CapitalRatioSlope { get; init; }
}

/// <summary>A row of the indices table.</summary>
internal sealed record MemberRow(string Index, string Name, double CouponBp)
{
    public bool CompareModels { get; init; }
}

/// <summary>A row of the netting sets table.</summary>
internal sealed record NettingSetRow(string NettingSet, string Counterparty, string Currency, string Collateral, string Model)
{
    public double? ThresholdCounterparty { get; init; }
    public double? ThresholdOwn { get; init; }
    public double? IndependentAmount { get; init; }
    public double? InitialMarginHeld { get; init; }
    public int? MarginPeriodDays { get; init; }
}

/// <summary>A row of the settings table.</summary>
internal sealed record SettingRow(string Setting, string Value);

/// <summary>A row of the scenarios table.</summary>
internal sealed record ScenarioRow(string Scenario, string Shift, string? Kind, string? Name, double? Value);

/// <summary>A row of the trades table, with the columns of every product.</summary>
internal sealed record TradeRow(string Id, string Type, string Name, string Side, double Notional, string Currency)
{
    public required DateOnly TradeDate { get; init; }
    public DateOnly? Maturity { get; init; }
    public string? NettingSet { get; init; }
    public string? Model { get; init; }
    public string? Status { get; init; }
    public DateOnly? EffectiveDate { get; init; }
    public double? Fee { get; init; }
    public DateOnly? FeeDate { get; init; }

    public double? CouponBp { get; init; }
    public double? RatePct { get; init; }
    public int? CouponsPerYear { get; init; }
    public string? DayCount { get; init; }
    public DateOnly? StartDate { get; init; }
    public string? Floating { get; init; }
    public string? FloatingIndex { get; init; }
    public double? MarginBp { get; init; }
    public double? FloorPct { get; init; }

    public string? OtherFloating { get; init; }

    public double? OtherNotional { get; init; }

    public string? Resets { get; init; }

    public string? ExerciseDates { get; init; }

    public string? Isin { get; init; }
    public string? Calls { get; init; }

    public double? AttachPct { get; init; }
    public double? DetachPct { get; init; }

    public string? OptionType { get; init; }
    public DateOnly? Expiry { get; init; }
    public double? Strike { get; init; }
    public double? StrikeBp { get; init; }
    public double? StrikePct { get; init; }
    public bool? KnockOut { get; init; }
    public string? Settlement { get; init; }

    public string? Trigger { get; init; }
    public double? TriggerRatioPct { get; init; }
    public string? Conversion { get; init; }
    public double? ResidualPct { get; init; }
    public double? TriggerPrice { get; init; }
    public double? ConversionPrice { get; init; }
    public double? FloorPrice { get; init; }
    public double? AbsorbingCapitalPct { get; init; }
    public DateOnly? FirstCallDate { get; init; }
    public double? ResetSpreadBp { get; init; }
    public double? DistributionThresholdPct { get; init; }
    public double? NonViabilityPct { get; init; }
}
