using MathNet.Numerics;

namespace RiskPipeline.Quant.Structural.FirmValue;

/// <summary>
/// A firm that defaults if its assets are below its debt on the day that the debt is due (Merton, 1974; Kolman 2017, II.1.4).
/// It has no default time, so its probabilities at several horizons are not a survival curve.
/// </summary>
public sealed class LeveredFirm(double assets, ZeroCouponDebt debt, AssetDynamics dynamics)
{
    public double Assets { get; } = Require.Positive(assets, "the assets");

    public ZeroCouponDebt Debt => debt;

    public AssetDynamics Dynamics => dynamics;

    public double Equity => debt.Discount * Law.Call(Forward, debt.Face);

    /// <summary>What default takes from the creditors.</summary>
    public double DefaultPut => debt.Discount * Law.Put(Forward, debt.Face);

    public double DebtValue => debt.RisklessValue - DefaultPut;

    /// <summary>The debt's continuous yield over the riskless rate.</summary>
    public double Spread => -SpecialFunctions.Log1p(-DefaultPut / debt.RisklessValue) / debt.Maturity;

    public double DefaultProbability => Law.Below(Forward, debt.Face);

    /// <summary>How many deviations of their log the assets are expected to end above the debt.</summary>
    public double DistanceToDefault => Lognormal.D2(Forward, debt.Face, Math.Sqrt(dynamics.LogVariance(debt.Maturity)));

    internal double Forward => Assets * debt.Growth;

    private TerminalLaw Law { get => field ??= dynamics.At(debt.Maturity); init; }

    /// <summary>The firm whose assets give its equity a price.</summary>
    public static LeveredFirm FromEquity(double equity, ZeroCouponDebt debt, AssetDynamics dynamics)
    {
        var law = dynamics.At(debt.Maturity);
        var forward = law.ImpliedForward(Require.Positive(equity, "the equity") / debt.Discount, debt.Face);
        return new(forward / debt.Growth, debt, dynamics) { Law = law };
    }

    /// <summary>European puts on the equity, which expire before the debt is due.</summary>
    public double[] EquityPuts(double expiry, IReadOnlyList<double> strikes)
    {
        Require.That(expiry > 0 && expiry < debt.Maturity, "an option must expire after today and before the debt is due");
        return dynamics.EquityPuts(this, expiry, [.. strikes.Select(strike => Require.Positive(strike, "a strike"))]);
    }
}
