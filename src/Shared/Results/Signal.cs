namespace RiskPipeline.Shared.Results;

/// <summary>Values of the <c>risk_factor</c> column in the watchlist's rows.</summary>
public static class Signal
{
    public const string Distance = Measure.DistanceToDefault;
    public const string DistanceFall = "distance_fall";
    public const string CdsGap = Measure.CdsGap;
    public const string Inversion = "inversion_bp";
    public const string FrontLoading = "front_loading_pct";
    public const string Overstating = Measure.OverstatingProbability;
    public const string FraudIndex = "fraud_index";
}
