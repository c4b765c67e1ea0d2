namespace RiskPipeline.Quant.ReducedForm;

/// <summary>How finely a two-factor equation is solved.</summary>
/// <param name="FactorNodes">Along the rate, share or reference name, where payoffs have their kinks.</param>
/// <param name="Steps">Up to the maturity.</param>
public sealed record GridSize(int FactorNodes = 64, int IntensityNodes = 32, int Steps = 48)
{
    public int Steps { get; } = (int)Require.Positive(Steps, "the number of steps");
}
