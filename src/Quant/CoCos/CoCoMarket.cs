using RiskPipeline.Quant.Curves;
using RiskPipeline.Quant.Structural.NoisyAssets;

namespace RiskPipeline.Quant.CoCos;

/// <summary>The market from which the CoCos of one bank are valued, on the discount curve's date.</summary>
/// <param name="Bank">The bank as fitted to today's quotes, so that its equity is the market cap.</param>
internal sealed record CoCoMarket(NoisyFirm Bank, DiscountCurve Rates)
{
    /// <summary>The bank's capital reports, which only a trigger on the capital ratio needs.</summary>
    public CapitalReporting? Reporting { get; init; }

    /// <summary>Today's share price, which is needed only if the terms state a share price.</summary>
    public double? SharePrice { get; init; }

    /// <summary>The probability of no sudden default by a time, which the bank's assets leave out.</summary>
    public Func<double, double> JumpSurvival { get; init; } = _ => 1;

    /// <summary>The simulation settings, which only a market trigger uses.</summary>
    public FilterSimulation Simulation { get; init; } = new(new FirmSettings().SignalStrength);

    internal CapitalReporting RequiredReporting =>
        Reporting ?? throw new OutOfDomainException("a trigger on the capital ratio needs the bank's reports");

    internal double RequiredSharePrice => Require.Positive(
        SharePrice ?? throw new OutOfDomainException("terms that state a share price need today's share price"),
        "the share price");

    /// <summary>The market cap at another share price.</summary>
    internal double EquityAt(double sharePrice) => Bank.Equity * sharePrice / RequiredSharePrice;
}
