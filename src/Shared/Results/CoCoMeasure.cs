namespace RiskPipeline.Shared.Results;

/// <summary>The measures in which a desk quotes a CoCo, and the ranges of its risk over the models.</summary>
public static class CoCoMeasure
{
    public const string YieldToCall = "yield_to_call_pct";
    public const string SpreadToCall = "spread_to_call_bp";
    public const string CapitalToTrigger = "capital_to_trigger_pct";
    public const string CapitalToThreshold = "capital_to_threshold_pct";
    public const string ExtensionProbability = "extension_probability_pct";
    public const string HazardMultiple = "implied_hazard_multiple";

    private const string Percent = "_pct";

    /// <summary>The measures that have a range over the models.</summary>
    public static IReadOnlyList<string> Ranged { get; } =
        [Measure.EquityDelta, Measure.EquityVega, Measure.Cs01, Measure.ConversionProbability];

    public static IReadOnlyList<string> All { get; } =
    [
        YieldToCall, SpreadToCall, CapitalToTrigger, CapitalToThreshold, ExtensionProbability, HazardMultiple,
        .. Ranged.Select(ModelLow), .. Ranged.Select(ModelHigh),
    ];

    /// <summary>The lowest value of a measure over the models, such as <c>equity_delta_model_low</c>.</summary>
    public static string ModelLow(string measure) => BeforeUnit(measure, "_model_low");

    public static string ModelHigh(string measure) => BeforeUnit(measure, "_model_high");

    private static string BeforeUnit(string measure, string suffix) =>
        measure.Insert(measure.Length - (measure.EndsWith(Percent, StringComparison.Ordinal) ? Percent.Length : 0), suffix);
}
