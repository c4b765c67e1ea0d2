using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Processes;

namespace RiskPipeline.Quant.Swaps;

/// <summary>The model on which a netting set simulates a currency's rates.</summary>
/// <param name="WorstError">The largest relative error of a model price against its quoted price.</param>
internal sealed record ShortRateFit(PiecewiseHullWhite Model, double WorstError)
{
    private const double LowestVolatility = 1e-6;
    private const double HighestVolatility = 0.2;

    // Rates keep at least this fraction of their first volatility, so that they still move over every margin period of risk.
    private const double LowestFraction = 0.1;

    /// <summary>Bootstraps the volatility so that one swaption of each expiry reprices.</summary>
    /// <param name="strip">The swaptions by rising expiry, with their prices.</param>
    /// <exception cref="CalibrationException">No volatility gives a price.</exception>
    public static ShortRateFit ToStrip(
        IReadOnlyList<(Swaption Option, double Price)> strip, DiscountCurve rates, double meanReversion)
    {
        var unit = new HullWhite(meanReversion, Volatility: 1);
        var pieces = new List<(double Expiry, double Value)>();
        var variance = 0.0;
        var worstError = 0.0;
        foreach (var (option, price) in strip)
        {
            var length = option.Expiry - pieces.LastOrDefault().Expiry;
            var inherited = Math.Exp(-2 * meanReversion * length) * variance;
            var implied = ImpliedVolatility(option, price, rates, meanReversion);
            var needed = implied * implied * unit.Variance(option.Expiry) - inherited;
            var lowest = LowestFraction * pieces.FirstOrDefault().Value;
            var volatility = Math.Max(Math.Sqrt(Math.Max(needed, 0) / unit.Variance(length)), lowest);
            pieces.Add((option.Expiry, volatility));
            variance = inherited + volatility * volatility * unit.Variance(length);
            var reached = new HullWhite(meanReversion, Math.Sqrt(variance / unit.Variance(option.Expiry)));
            worstError = Math.Max(worstError, volatility > lowest ? 0 : option.Value(rates, reached) / price - 1);
        }

        return new(new(meanReversion, new PiecewiseVolatility([.. pieces])), worstError);
    }

    /// <summary>The constant volatility of the short rate that gives a swaption its price.</summary>
    /// <exception cref="CalibrationException">There is none.</exception>
    public static double ImpliedVolatility(Swaption option, double price, DiscountCurve rates, double meanReversion)
    {
        var pricer = option.Pricer(rates);
        double Error(double volatility) => pricer(new(meanReversion, volatility)).Price / price - 1;
        return Root.Between(Error, LowestVolatility, HighestVolatility, accuracy: 1e-13)
            ?? throw new CalibrationException(FormattableString.Invariant(
                $"no volatility of the short rate reprices the swaption that expires in {option.Expiry:0.##} years"));
    }
}
