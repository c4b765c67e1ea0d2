using System.Numerics;
using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Quant.Options;

namespace RiskPipeline.Quant.Structural.NoisyAssets;

/// <summary>The parameters of a firm's shares that its CDS quotes do not fix.</summary>
/// <param name="DividendYield">The continuous dividend yield of the share.</param>
internal sealed record ShareDynamics(double SignalStrength, double DividendYield)
{
    /// <param name="paths">The number of paths, which is rounded up to a power of two, or null for the default.</param>
    public FilterSimulation Simulation(int? paths) => paths is { } count
        ? new(SignalStrength) { Paths = (int)BitOperations.RoundUpToPowerOf2((uint)count) }
        : new(SignalStrength);
}

/// <summary>
/// Options on one share. The model gives the shape of the share price's distribution; its forward and the discounting are the
/// market's, since the model has one flat rate and its payout is a fraction of assets.
/// </summary>
internal sealed record ShareMarket(NoisyFirm Bank, DiscountCurve Rates, double SharePrice, double DividendYield)
{
    private const double MinSignalStrength = 1;
    private const double MaxSignalStrength = 1e4;

    /// <summary>The probability of no sudden default by a time, which the bank's assets leave out.</summary>
    public Func<double, double> JumpSurvival { get; init; } = _ => 1;

    public double Forward(double expiry) => SharePrice * Math.Exp(-DividendYield * expiry) / Rates.DiscountFactor(expiry);

    public (double Price, double StdError) Price(bool isCall, double strike, double expiry, FilterSimulation simulation)
    {
        var options = FirmOptions.OnShares(Bank, expiry, simulation);
        var survival = JumpSurvival(expiry);
        var scale = Forward(expiry) / survival * Rates.DiscountFactor(expiry) / options.DiscountedForward;
        var modelStrike = strike * Rates.DiscountFactor(expiry) * Math.Exp(Bank.Firm.Rate * expiry) / scale;
        var (price, error) = isCall ? options.Call(modelStrike) : options.Put(modelStrike);
        var afterJump = isCall ? 0 : strike * Rates.DiscountFactor(expiry);
        return (survival * scale * price + (1 - survival) * afterJump, survival * scale * error);
    }

    /// <summary>Black's price of the put that is struck at the forward.</summary>
    public double PutAtTheMoney(double expiry, double volatility) =>
        Rates.DiscountFactor(expiry) * Black.Put(Forward(expiry), Forward(expiry), volatility, expiry);

    /// <summary>
    /// The signal strength that reprices a put, or else the bound that comes nearest, and the put's price there. More
    /// information makes shares more volatile, but never more than full information would.
    /// </summary>
    public (double Strength, double Price) ImpliedSignal(double strike, double expiry, double quote, FilterSimulation simulation)
    {
        double Put(double strength) => Price(isCall: false, strike, expiry, simulation with { SignalStrength = strength }).Price;
        double RelativeError(double logStrength) => Put(Math.Exp(logStrength)) / quote - 1;
        double NearestBound() => Put(MaxSignalStrength) < quote ? MaxSignalStrength : MinSignalStrength;

        var root = Root.Between(RelativeError, Math.Log(MinSignalStrength), Math.Log(MaxSignalStrength), accuracy: 1e-6);
        var strength = root is { } log ? Math.Exp(log) : NearestBound();
        return (strength, Put(strength));
    }
}
