using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Options;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>A European option on a lognormal forward, settled in cash. It keeps its volatility, and rates are certain.</summary>
public sealed record BlackTrade(
    MarketFactor Factor, DiscountCurve Rates, bool IsCall, double Forward, double Strike, double Volatility, double Expiry)
    : MarketTrade(Factor, Rates)
{
    public double Value => Price(Forward, Expiry);

    internal override IEnumerable<double> Breaks => [Expiry];

    /// <summary>At the volatility that gives it a price.</summary>
    public BlackTrade Worth(double price)
    {
        var call = price / Rates.Factor(Expiry) + (IsCall ? 0 : Forward - Strike);
        return this with { Volatility = Black.ImpliedVolatility(call, Forward, Strike, Expiry) };
    }

    internal override void AddTo(ValueTable table)
    {
        if (table.Time < Expiry)
        {
            var window = Math.Min(table.Window, Expiry - table.Time);
            var forward = new Lognormal(Forward, Volatility * Math.Sqrt(table.Time), Volatility * Math.Sqrt(window));
            table.Add((level, shock) => Price(forward.At(level, shock), Expiry - table.Time));
        }
    }

    private double Price(double forward, double years) => Rates.Factor(Expiry)
        * (IsCall ? Black.Call(forward, Strike, Volatility, years) : Black.Put(forward, Strike, Volatility, years));
}
