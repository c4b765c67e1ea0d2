using RiskPipeline.Quant.Numerics;
using static System.FormattableString;

namespace RiskPipeline.Quant.Structural.FirmValue;

/// <summary>Lognormal assets (Merton, 1974). Options on their equity are those of Geske (1979).</summary>
public sealed record MertonAssets(double Volatility) : AssetDynamics
{
    public double Volatility { get; } = Require.Positive(Volatility, "the asset volatility");

    /// <summary>The firm whose equity has a value and a volatility.</summary>
    public static LeveredFirm Calibrate(double equity, double equityVolatility, ZeroCouponDebt debt)
    {
        var (call, root) = (Require.Positive(equity, "the equity") / debt.RisklessValue, Math.Sqrt(debt.Maturity));
        var highest = Require.Positive(equityVolatility, "the equity volatility");
        double Excess(double log) => Math.Exp(log) * Lognormal.Invert(call, Math.Exp(log) * root).Slope / (call * highest) - 1;

        // The equity is between 1 and (equity + debt) / equity times as volatile as the assets.
        var (low, high) = (Math.Log(highest * call / (1 + call)) - 0.01, Math.Log(highest) + 0.01);
        var volatility = Math.Exp(Root.Between(Excess, low, high, accuracy: 1e-13)
            ?? throw new CalibrationException(Invariant($"no asset volatility gives the equity one of {highest:0.#%}")));
        return LeveredFirm.FromEquity(equity, debt, new MertonAssets(volatility));
    }

    public double EquityVolatility(double assets, ZeroCouponDebt debt)
    {
        var firm = new LeveredFirm(assets, debt, this);
        var delta = Gaussian.Cdf(firm.DistanceToDefault + Volatility * Math.Sqrt(debt.Maturity));
        return Volatility * firm.Forward * debt.Discount * delta / firm.Equity;
    }

    public override double LogVariance(double time) => Volatility * Volatility * time;

    internal override TerminalLaw At(double time) => new LognormalMixture([(1, 1, Volatility * Math.Sqrt(time))]);

    internal override double[] EquityPuts(LeveredFirm firm, double expiry, IReadOnlyList<double> strikes) =>
        [.. strikes.Select(strike => new Geske(firm.Assets, firm.Debt, Volatility, expiry, strike).PutOnCall)];
}
