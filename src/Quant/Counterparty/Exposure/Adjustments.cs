namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>The expected discounted losses when the first of the two parties defaults, after collateral.</summary>
/// <param name="Cva">Ours, when the counterparty defaults first.</param>
/// <param name="Dva">Theirs, when we default first.</param>
/// <param name="CvaError">A standard error, like the other two. It covers sampling, not the time step.</param>
public sealed record Adjustments(double Cva, double Dva, double CvaError, double DvaError, double BccvaError)
{
    public static Adjustments Zero { get; } = new(0, 0, 0, 0, 0);

    public double Bccva => Cva - Dva;
}
