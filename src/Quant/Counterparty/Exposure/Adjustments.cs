namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>
/// The expected discounted losses when the first of the two parties defaults, after collateral and in the netting set's currency.
/// </summary>
/// <param name="Cva">The credit value adjustment: our loss when the counterparty defaults first.</param>
/// <param name="Dva">The debit value adjustment: their loss when we default first.</param>
/// <param name="CvaError">The standard error of the CVA. It covers sampling, not the time step.</param>
/// <param name="DvaError">The standard error of the DVA.</param>
/// <param name="BccvaError">The standard error of their difference.</param>
public sealed record Adjustments(double Cva, double Dva, double CvaError, double DvaError, double BccvaError)
{
    /// <summary>The adjustments of a netting set without exposure.</summary>
    public static Adjustments Zero { get; } = new(0, 0, 0, 0, 0);

    /// <summary>The bilateral collateralised CVA: CVA less DVA.</summary>
    public double Bccva => Cva - Dva;

    internal static Adjustments Of(Estimate cva, Estimate dva, Estimate bilateral) =>
        new(cva.Value, dva.Value, cva.StdError, dva.StdError, bilateral.StdError);
}
