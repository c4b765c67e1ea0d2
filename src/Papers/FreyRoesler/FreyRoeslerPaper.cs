namespace RiskPipeline.Papers.FreyRoesler;

internal static class FreyRoeslerPaper
{
    public static Paper Paper { get; } = new(
        "frey-roesler",
        "Frey and Rösler (2014), Contagion effects and collateralized credit value adjustments for credit default swaps",
        []);
}
