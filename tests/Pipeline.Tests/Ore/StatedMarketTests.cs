using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Ore;

/// <summary>Tests the quotes and columns of our own tables that let a book state its market as ORE's files do.</summary>
public sealed class StatedMarketTests : DeskTest
{
    private const string NoRisk = $"{FewPaths}\nsensitivities,none";
    private const string QuoteHeader = "date,kind,name,tenor,value,floating,currency";
    private const string SwapHeader = "id,type,name,side,notional,currency,trade_date,maturity,rate_pct,netting_set";

    private static readonly string Euros = Table(
        QuoteHeader,
        $"{Day},ois_rate_pct,EUR,10Y,2,,",
        $"{Day},swap_rate_pct,EUR,10Y,3,,",
        $"{Day},swaption_normal_vol_bp,EUR-1Y,1Y,50,,",
        $"{Day},swaption_normal_vol_bp,EUR-10Y,1Y,100,,",
        $"{Day},hazard_rate_pct,BANK,5Y,1,,EUR");

    [Fact]
    public async Task Hazard_rates_hold_up_to_their_tenors_and_move_as_spreads_do()
    {
        await Desk.Import(
            Quotes(
                $"{Day},zero_rate_pct,USD,1Y,3",
                $"{Day},hazard_rate_pct,ACME,2Y,1",
                $"{Day},hazard_rate_pct,ACME,10Y,4",
                $"{Day},hazard_rate_pct,SAFE,1Y,0",
                $"{Day},hazard_rate_pct,FLAT,5Y,2",
                $"{Day},cds_spread_bp,ZETA,5Y,119"),
            Trades(Cds("F", "FLAT"), Cds("Z", "ZETA")));

        var report = await Desk.Close(Day);

        Assert.Equal(100 * (1 - Math.Exp(-2 * 0.01 - 3 * 0.04)), report["ACME", "default_probability_5y_pct"], 0.01);
        Assert.Equal(0, report["SAFE", "default_probability_5y_pct"], 1e-5);
        Assert.Equal(1, report["F", "cs01"] / report["Z", "cs01"], 0.002);
    }

    [Fact]
    public async Task A_rate_that_discounts_keeps_the_curve_that_its_quotes_give()
    {
        // Floating coupons telescope on their own curve, so a swap that pays no fixed rate is worth 1 − P(10Y) of its notional.
        await Desk.Import(
            Euros,
            NoRisk,
            "rate_index,currency,floating,discounts\nEURIBOR,EUR,6M,true",
            Table(SwapHeader, $"S,swap,EUR-6M,pay_fixed,1000000,EUR,{Day},2035-02-13,0,"));

        // Two half-yearly coupons are worth the yearly 3% when the first grows at the overnight rate, and not at their own.
        var coupon = 0.03 / (1 + Math.Sqrt(1 + 0.02 * 365 / 360));
        Assert.Equal(1e6 * (1 - Math.Pow(1 + coupon, -20)), (await Desk.Close(Day))["S", "pv"], 100.0);
    }

    [Theory]
    [InlineData("EUR")]
    [InlineData("USD")]
    public async Task A_resetting_basis_swap_reprices_its_quote(string resets)
    {
        await Desk.Import(
            Table(
                QuoteHeader,
                $"{Day},ois_rate_pct,EUR,10Y,1,,",
                $"{Day},swap_rate_pct,EUR,10Y,1.5,3M,",
                $"{Day},ois_rate_pct,USD,10Y,5,,",
                $"{Day},swap_rate_pct,USD,10Y,5.8,3M,",
                $"{Day},fx_rate,EURUSD,,1.05,,",
                $"{Day},cross_currency_basis_bp,EURUSD,10Y,-30,3M,{resets}"),
            NoRisk,
            "id,type,name,side,notional,currency,trade_date,maturity,floating,margin_bp,other_notional,other_floating,resets\n"
            + $"X,cross_currency_swap,EURUSD,receive,10000000,EUR,{Day},2035-02-13,3M,-30,10500000,3M,{resets}");

        Assert.Equal(0, (await Desk.Close(Day))["X", "pv"], 0.01);
    }

    [Fact]
    public async Task Margin_on_a_hedge_costs_its_funding_and_covers_no_one()
    {
        var report = await CloseSets("borrowing_spread_bp,EUR,,-10,", "HEDGE,hedge,10,", "NONE,,10,", "BOTH,dynamic,10,");

        Assert.True(report["HEDGE", "mva"] < 0 && report["HEDGE", "fca"] < 0, "a negative spread gives a negative cost");
        Assert.Equal(report["BOTH", "mva"], report["HEDGE", "mva"], 1e-6);
        Assert.Equal(report["NONE", "cva"], report["HEDGE", "cva"], 1e-6);
    }

    [Fact]
    public async Task Funding_over_another_rate_adds_its_basis_and_a_caveat_makes_a_set_partial()
    {
        var report = await CloseSets("borrowing_spread_bp,EUR,,0,6M", "NS,,,the CSA is being signed");

        // The continuous rates are ln(1.03) and ln(1 + 0.02 × 365/360). CVA accrues at a hazard rate of 1% on a loss of 60%.
        var basis = Math.Log(1.03) - Math.Log(1 + 0.02 * 365 / 360);
        Assert.Equal(basis / 0.006, report["NS", "fca"] / report["NS", "cva"], 0.03);
        Assert.Equal("partial", report.Row("NS", "cva").Status);
        Assert.Contains("the CSA is being signed", report.Row("NS", "cva").Reason);
    }

    [Fact]
    public async Task A_stated_strip_replaces_the_netting_sets_own()
    {
        var own = await CloseSets("borrowing_spread_bp,EUR,,10,", "NS,,,");
        await Desk.Import("currency,calibration_swaptions\nEUR,1Yx10Y");

        // The set's own swaps of up to two years have about 50 bp, and the stated one has 100 bp.
        Assert.InRange((await Desk.Close(Day))["NS", "rate_vol_bp"] / own["NS", "rate_vol_bp"], 1.8, 2.6);
    }

    /// <summary>
    /// Closes netting sets that each hold the same swap. Each is given as its id, margin, margin period and caveat.
    /// </summary>
    private async Task<Report> CloseSets(string funding, params string[] sets)
    {
        var ids = sets.Select(set => set.Split(',')[0]);
        await Desk.Import(
            $"{Euros}\n{Day},{funding},\n{Day},lending_spread_bp,EUR,,10,,",
            NoRisk,
            Table(
                "netting_set,initial_margin,margin_period_days,caveat,counterparty,currency,collateral,model",
                [.. sets.Select(set => $"{set},BANK,EUR,none,independent")]),
            Table(SwapHeader, [.. ids.Select(id => $"S-{id},swap,EUR-6M,pay_fixed,1000000,EUR,{Day},2027-02-15,3,{id}")]));
        return await Desk.Close(Day);
    }
}
