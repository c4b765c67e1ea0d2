using RiskPipeline.Quant.Numerics;
using static System.FormattableString;

namespace RiskPipeline.Quant.Structural.FirmValue;

/// <summary>What the models with lognormal assets need beside Black's price.</summary>
internal static class Lognormal
{
    private const int MostSteps = 200;

    public static double D2(double forward, double strike, double deviation) =>
        Math.Log(forward / strike) / deviation - deviation / 2;

    /// <summary>
    /// The log of forward over strike at which a call is worth a multiple of its strike, and the call's slope in that log.
    /// The call is convex, so Newton's method needs no bracket.
    /// </summary>
    public static (double LogMoneyness, double Slope) Invert(double call, double deviation, double guess = double.MaxValue)
    {
        var highest = Math.Log(1 + call);
        var log = Math.Min(guess, highest);
        for (var i = 0; i < MostSteps; i++)
        {
            var d2 = log / deviation - deviation / 2;
            var slope = Math.Exp(log) * Gaussian.Cdf(d2 + deviation);
            var step = (slope - Gaussian.Cdf(d2) - call) / slope;
            if (Math.Abs(step) < 1e-11 * deviation + 1e-15)
            {
                return (log - step, slope);
            }

            log = Math.Min(log - step, highest);
        }

        throw new CalibrationException(Invariant($"no asset value gives equity of {call:G4} times the debt"));
    }
}
