using MathNet.Numerics.Statistics;

namespace RiskPipeline.Quant.Counterparty.Exposure;

/// <summary>The expected discounted losses when the first of the two parties defaults, after collateral.</summary>
/// <param name="Cva">Ours, when the counterparty defaults first.</param>
/// <param name="Dva">Theirs, when we default first.</param>
/// <param name="CvaError">A standard error, like the other two. It covers sampling, not the time step.</param>
public sealed record Adjustments(double Cva, double Dva, double CvaError, double DvaError, double BccvaError)
{
    public static Adjustments Zero { get; } = new(0, 0, 0, 0, 0);

    public double Bccva => Cva - Dva;

    /// <summary>The means of independent batches. A model that needs no sampling has one.</summary>
    internal static Adjustments Of(IReadOnlyList<(double Cva, double Dva)> batches)
    {
        double Mean(Func<(double Cva, double Dva), double> figure) => batches.Select(figure).DefaultIfEmpty().Average();
        double Error(Func<(double Cva, double Dva), double> figure) =>
            batches.Count > 1 ? batches.Select(figure).StandardDeviation() / Math.Sqrt(batches.Count) : 0;

        return new(
            Mean(each => each.Cva), Mean(each => each.Dva),
            Error(each => each.Cva), Error(each => each.Dva), Error(each => each.Cva - each.Dva));
    }
}
