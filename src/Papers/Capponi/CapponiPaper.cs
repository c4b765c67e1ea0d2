using RiskPipeline.Papers.Capponi.Chapter6;

namespace RiskPipeline.Papers.Capponi;

internal static class CapponiPaper
{
    public static Paper Paper { get; } = new(
        "capponi",
        "Capponi (2009), Credit risk and nonlinear filtering: computational aspects and empirical evidence",
        [
            .. Chapter6Exhibits.All,
        ]);
}
