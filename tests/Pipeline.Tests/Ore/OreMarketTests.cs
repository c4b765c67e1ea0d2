using static RiskPipeline.Pipeline.Tests.Inputs.Reader;

namespace RiskPipeline.Pipeline.Tests.Ore;

/// <summary>Tests ORE's market data where no master file names it.</summary>
public sealed class OreMarketTests
{
    private const string Spot = "20250211 FX/RATE/EUR/USD 1.05";

    [Theory]
    [InlineData("HAZARD_RATE/RATE/ACME/SR/USD/5Y 0.02", "ACME 5Y hazard_rate_pct 2")]
    [InlineData("ZERO/RATE/PLN/CURVE/A360/5Y 0.036", "PLN 5Y zero_rate_pct 3.65")]
    [InlineData("DISCOUNT/RATE/PLN/CURVE/2026-02-11 0.96078943915232", "PLN 2026-02-11 zero_rate_pct 4")]
    [InlineData("SWAPTION/RATE_NVOL/USD/SOFR/1Y/10Y/ATM 0.0095", "USD-10Y 1Y swaption_normal_vol_bp 95")]
    [InlineData("CAPFLOOR/RATE_NVOL/EUR/5Y/6M/0/0/0.02 0.007", "EUR 5Y cap_normal_vol_bp 70")]
    [InlineData("EQUITY_OPTION/RATE_LNVOL/ACME/USD/6M/ATMF 0.3", "ACME 6M equity_vol_pct 30")]
    [InlineData("ASSUMED_RECOVERY_RATE/RATE/ACME/SNRFOR/USD 0.25", "ACME recovery_pct 25")]
    [InlineData("INDEX_CDS_TRANCHE/PRICE/IG/5Y/0.03/0.07 0.041", "IG 5Y 3-7% tranche_upfront_pct 4.1")]
    public void A_key_becomes_a_quote_in_our_units(string line, string expected)
    {
        var quote = Read($"20250211 {line}", Options((Ingestion.ReadOptions.Coupon, line.Contains("PRICE") ? "100" : null)))
            .Quotes.Single().Value;

        Assert.Equal(expected, FormattableString.Invariant($"{quote.Key} {quote.Value:0.######}"));
    }

    [Theory]
    [InlineData("20250211 FX/RATE/EUR/GBP high", "that cannot be read")]
    [InlineData("20250211 FX/RATE/EUR/GBP", "that cannot be read")]
    [InlineData("20250231 FX/RATE/EUR/GBP 0.8", "that cannot be read")]
    [InlineData("20250211 IR_SWAP/RATE/EUR/2D/6M/long 0.02", "whose key is malformed")]
    [InlineData("20250211 CDS/PRICE/ACME/SNRFOR/USD/5Y 0.02", "upfronts without a coupon, which --coupon BP gives")]
    [InlineData("20250211 FXFWD/RATE/EUR/USD/TN 0.4", "rates for less than a week")]
    public void One_odd_line_is_counted_and_the_others_are_read(string line, string reason)
    {
        var submission = Read($"{Spot}\n{line}\n{Spot.Replace("USD", "CHF")}");

        Assert.Equal(2, submission.Quotes.Count);
        Assert.Equal([$"lines not used: 1 {reason} (line 2)"], submission.Warnings);
    }

    [Fact]
    public void The_day_comes_first() =>
        Assert.Equal(["2025-02-03 EURUSD fx_rate 1.05"], Read(Spot.Replace("20250211", "03/02/2025")).Lines());

    [Fact]
    public void A_currency_takes_one_surface_and_its_swaps_before_a_zero_curve_of_unknown_use()
    {
        var submission = Read("""
            20250211 SWAPTION/RATE_NVOL/USD/1Y/10Y/ATM 0.008
            20250211 SWAPTION/RATE_NVOL/USD/SOFR/1Y/10Y/ATM 0.009
            20250211 IR_SWAP/RATE/USD/2D/1D/5Y 0.04
            20250211 ZERO/RATE/USD/FUNDING/A365/5Y 0.05
            """);

        Assert.Equal(["2025-02-11 USD-10Y 1Y swaption_normal_vol_bp 90", "2025-02-11 USD 5Y ois_rate_pct 4"], submission.Lines());
    }

    [Fact]
    public void A_basis_is_named_the_way_round_that_its_forwards_are() => Assert.Equal(
        "2025-02-11 USDJPY 5Y vs 3M/6M cross_currency_basis_bp -70",
        Read("20250211 FXFWD/RATE/USD/JPY/1Y -500\n20250211 CC_BASIS_SWAP/BASIS_SPREAD/USD/3M/JPY/6M/5Y -0.007").Lines()[1]);
}
