using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Options;

namespace RiskPipeline.Quant.Counterparty.Market;

/// <summary>A European option on one lognormal share, settled in cash. It keeps its own volatility, and rates are certain.</summary>
/// <param name="Forward">Of the share, for the expiry.</param>
public sealed record ShareOptionTrade(
    string Share, DiscountCurve Rates, bool IsCall, double Forward, double Strike, double Volatility, double Expiry)
    : MarketTrade(new($"share {Share}", Speed: 0, IsRate: false), Rates)
{
    public double Value => Price(Forward, Expiry);

    internal override IEnumerable<double> Breaks => [Expiry];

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
