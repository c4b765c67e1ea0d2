using RiskPipeline.Quant.Numerics;
using static System.FormattableString;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>The asset volatility at which the model reprices a CDS quote.</summary>
internal static class ImpliedVolatility
{
    public const double Lowest = 1e-4;
    public const double Highest = 3;

    public static double Solve(CdsPoint quote, Func<double, double> spreadAt, double guess, double highest = Highest)
    {
        // In logs the spread is nearly linear in the volatility. The tiny term keeps a spread that underflows finite.
        double Excess(double logVolatility) => Math.Log(spreadAt(Math.Exp(logVolatility)) / quote.Spread + 1e-30);
        var root = highest > Lowest
            ? Root.OfRising(Excess, Math.Log(guess), step: 0.2, (Math.Log(Lowest), Math.Log(highest)), accuracy: 1e-13)
            : null;
        return Math.Exp(root ?? throw new CalibrationException(
            Invariant($"no asset volatility from {Lowest:0.##%} to {highest:0.###%} reprices {quote.Describe()}: ")
            + "check the quote and the balance sheet, or supply a higher signal strength or a lower payout"));
    }

    /// <summary>The same law, with the volatility that reprices the quote.</summary>
    public static NoisyFirm Refit(NoisyFirm model, CdsPoint quote, double lossGivenDefault)
    {
        double Spread(double volatility) =>
            new FirmCds(model.Firm.WithVolatility(volatility), lossGivenDefault).Spread(quote.Years, model.Masses);
        return new(model.Firm.WithVolatility(Solve(quote, Spread, model.Firm.Volatility)), model.Law);
    }
}
