namespace RiskPipeline.Papers.Roesler;

internal static class RoeslerPaper
{
    public static Paper Paper { get; } = new(
        "roesler",
        "Rösler (2015), Stochastic filtering in pricing and credit risk management",
        [
            .. FreyRoesler.FreyRoeslerPaper.InThesis,
        ]);
}
