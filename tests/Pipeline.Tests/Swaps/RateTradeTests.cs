using RiskPipeline.Quant.Options;
using static RiskPipeline.Pipeline.Tests.Swaps.RateTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Swaps;

public sealed class RateTradeTests : DeskTest
{
    [Fact]
    public async Task Swaps_at_their_quoted_rates_are_worth_nothing_on_two_curves()
    {
        await Desk.Import(
            Quotes($"{Day},ois_rate_pct,USD,2Y,2.5", $"{Day},ois_rate_pct,USD,5Y,3", $"{Day},swap_rate_pct,USD,5Y,3.4"),
            RateTrades("", Swap("OIS"), $"TERM,swap,USD-3M,receive_fixed,10000000,USD,{Day},2030-02-13,3M,3.4"));

        var report = await Desk.Close(Day);

        Assert.Equal(0, report["OIS", "pv"], 0.005);
        Assert.Equal(0, report["TERM", "pv"], 0.005);
        Assert.Equal(3.4, report["TERM", "par_rate_pct"], 1e-9);
        Assert.InRange(report["OIS", "ir01"], 4500, 4800);
        Assert.InRange(report["TERM", "ir01"], -4800, -4500);
    }

    [Fact]
    public async Task A_running_swap_needs_its_fixings_and_pays_on_them()
    {
        await Desk.Import(Market(), RateTrades("", "S,swap,USD-3M,pay_fixed,10000000,USD,2024-11-07,2026-11-11,3M,4"));

        // Veterans Day moves the start to the 12th.
        Assert.Equal("USD-3M has no fixing_pct of 2024-11-08", (await Desk.Close(Day)).Row("S", "pv").Reason);
        await Desk.Import(Quotes("2024-11-08,fixing_pct,USD-3M,,4.5", "2025-02-07,fixing_pct,USD-3M,,3.6"));

        var payday = await Desk.Close(Day);
        var next = await Desk.Close("2025-02-12");

        Assert.Equal(1e7 * 0.045 * 91 / 360, payday["S", "cash_flow"], 1e-6);
        Assert.Equal(1e7 * (0.036 - 0.04 * 90) / 360, next["S", "accrued"], 1e-6);
        Assert.Equal(0, next["S", "cash_flow"]);
    }

    [Fact]
    public async Task A_cap_that_amortises_or_starts_later_is_a_sum_of_quoted_caps()
    {
        await Desk.Import(
            Market(),
            Quotes($"{Day},cap_normal_vol_bp,USD,2Y,60", $"{Day},cap_normal_vol_bp,USD,5Y,110"),
            RateTrades(
                ",start_date,notionals",
                $"SHORT,cap,USD-3M,buy,10000000,USD,{Day},2027-08-13,3M,3,,",
                $"LONG,cap,USD-3M,buy,10000000,USD,{Day},2030-02-13,3M,3,,",
                $"LATER,cap,USD-3M,buy,10000000,USD,{Day},2030-02-13,3M,3,2027-08-13,",
                $"AMORTISING,cap,USD-3M,buy,10000000,USD,{Day},2030-02-13,3M,3,,2027-08-13:4000000"));

        var report = await Desk.Close(Day);

        var (shorter, longer) = (report["SHORT", "pv"], report["LONG", "pv"]);
        Assert.Equal(0.6 * shorter + 0.4 * longer, report["AMORTISING", "pv"], 0.01);

        // The periods before a later start are taken to be as long as its first, which they are within a day or two.
        Assert.Equal(longer - shorter, report["LATER", "pv"], 0.005 * (longer - shorter));
    }

    [Fact]
    public async Task A_cap_less_a_floor_is_the_swap_even_below_zero_where_Black_refuses()
    {
        const string Terms = "10000000,EUR,2024-06-03,2029-09-16";
        await Desk.Import(
            Quotes($"{Day},zero_rate_pct,EUR,1Y,-0.5", $"{Day},cap_vol_pct,EUR,5Y,40", "2024-09-12,fixing_pct,E6,,-0.1"),
            RateTrades(
                ",start_date,notionals,coupons_per_year,day_count",
                $"CAP,cap,E6,buy,{Terms},6M,-0.3,2024-09-16,2027-09-16:4000000,,",
                $"FLOOR,floor,E6,sell,{Terms},6M,-0.3,2024-09-16,2027-09-16:4000000,,",
                $"SWAP,swap,E6,pay_fixed,{Terms},6M,-0.3,2024-09-16,2027-09-16:4000000,2,act/360"));
        Assert.Contains("quote a normal volatility", (await Desk.Close(Day)).Row("CAP", "pv").Reason);
        await Desk.Import(Quotes($"{Day},cap_normal_vol_bp,EUR,5Y,40"));

        var report = await Desk.Close(Day);

        Assert.All(["pv", "accrued", "ir01"], measure =>
            Assert.Equal(report["SWAP", measure], report["CAP", measure] + report["FLOOR", measure], 1e-6));
    }

    [Fact]
    public async Task A_swaption_names_the_volatility_that_it_lacks_and_interpolates_those_it_has()
    {
        await Desk.Import(Market(), RateTrades(",option_type,expiry", $"{Swaption("O")},payer,2027-02-11"));
        Assert.Contains("quote USD-5Y with the tenor 2027-02-11", (await Desk.Close(Day)).Row("O", "pv").Reason);
        await Desk.Import(Volatilities);

        Assert.Equal(95, (await Desk.Close(Day))["O", "normal_vol_bp"], 1e-9);
    }

    [Fact]
    public async Task At_its_expiry_a_swaption_pays_or_becomes_its_swap_and_later_the_row_should_say_which()
    {
        const string Columns = ",option_type,expiry,settlement,exercised";
        var later = Quotes($"{Day},fixing_pct,USD-3M,,3", "2025-02-12,zero_rate_pct,USD,1Y,3");
        await Desk.Import(Market(), later, RateTrades(
            Columns, $"{Swaption("CASH")},receiver,{Day},cash,", $"{Swaption("SWAP")},receiver,{Day},,",
            $"{Swaption("OUT")},payer,{Day},,"));

        var expiry = await Desk.Close(Day);
        var after = await Desk.Close("2025-02-12");
        await Desk.Import(
            RateTrades(Columns, $"{Swaption("SWAP")},receiver,{Day},,true", $"{Swaption("OUT")},payer,{Day},,false"));
        var told = await Desk.Close("2025-02-12");

        Assert.InRange(expiry["CASH", "cash_flow"], 5e4, 2e5);
        Assert.Equal((0, 0), (expiry["CASH", "pv"], expiry["OUT", "pv"]));
        Assert.Equal(expiry["CASH", "cash_flow"], expiry["SWAP", "pv"], 1e-6);
        Assert.Contains("set exercised to true or false", after.Row("SWAP", "pv").Reason);
        Assert.Equal((told["SWAP", "pv"], 0), (after["SWAP", "pv"], after["OUT", "pv"]));
        Assert.Equal(("repaired", "repaired"), (after.Row("SWAP", "pv").Status, after.Row("OUT", "pv").Status));
        Assert.Equal("ok", told.Row("SWAP", "pv").Status);
        Assert.Equal(1, told["SWAP", "pv"] / expiry["SWAP", "pv"], 0.001);
        Assert.False(told.Has("OUT") || told.Has("CASH"));
    }

    [Theory]
    [InlineData(Day)]
    [InlineData("2025-02-10")]
    [InlineData("2025-02-12")]
    public async Task An_expired_swaption_is_decided_on_the_rates_nearest_to_its_expiry(string quotedOn)
    {
        const string Later = "2025-02-20";
        await Desk.Import(
            Quotes($"{quotedOn},zero_rate_pct,USD,1Y,3", $"{Later},zero_rate_pct,USD,1Y,3.6"),
            Quotes($"{Day},fixing_pct,USD-3M,,3", "2025-02-14,fixing_pct,USD-3M,,3"),
            RateTrades(",option_type,expiry", $"{Swaption("IN")},receiver,{Day}", $"{Swaption("OUT")},payer,{Day}"),
            RateTrades("", $"SWAP,swap,USD-3M,receive_fixed,10000000,USD,{Day},2032-02-15,3M,3.2"));

        var report = await Desk.Close(Later);

        Assert.True(report["SWAP", "pv"] < 0);
        Assert.Equal((report["SWAP", "pv"], report["SWAP", "ir01"]), (report["IN", "pv"], report["IN", "ir01"]));
        Assert.Equal(0, report["OUT", "pv"]);
    }

    [Fact]
    public async Task Any_name_has_share_options_under_Black()
    {
        await Desk.Import(
            Market(),
            Table("name,currency,dividend_yield_pct", "ACME,USD,2"),
            Quotes($"{Day},share_price,ACME,,50", $"{Day},equity_vol_pct,ACME,1Y,30", $"{Day},equity_vol_pct,ACME,3Y,20"),
            TradesWith("model,option_type,strike", $"P,equity_option,ACME,sell,1000,USD,{Day},2027-02-11,,black,put,45"));

        var report = await Desk.Close(Day);

        var volatility = Math.Sqrt((0.09 + 3 * 0.04) / 2 / 2);
        Assert.Equal(-1000 * Math.Exp(-0.06) * Black.Put(50 * Math.Exp(0.02), 45, volatility, 2), report["P", "pv"], 1e-6);
        Assert.Equal(-45_000 * Math.Exp(-0.06), report["P", "pv"] + report["P", "jump_to_default"], 1e-6);
    }

    [Theory]
    [InlineData("", "S,swap,R,buy,1,USD,2025-02-11,2030-02-13,3M,3", "expected pay_fixed or receive_fixed")]
    [InlineData("", "S,cap,R,pay_fixed,1,USD,2025-02-11,2030-02-13,3M,3", "expected buy or sell")]
    [InlineData("", "S,swap,EURIBOR-3M,pay_fixed,1,EUR,2025-02-11,2030-02-13,6M,3", "not the term of EURIBOR-3M")]
    [InlineData(",floor_pct,cap_pct", "S,swap,R,pay_fixed,1,USD,2025-02-11,2030-02-13,3M,3,2,1", "cap_pct is below the floor")]
    [InlineData(",observation_shift", "S,swap,SOFR,pay_fixed,1,USD,2025-02-11,2030-02-13,,3,true", "lookback_days")]
    [InlineData(",first_coupon_date", "S,swap,SOFR,pay_fixed,1,USD,2025-02-11,2030-02-13,,3,2025-12-01", "not a roll date")]
    [InlineData(",break_dates", "S,swap,SOFR,pay_fixed,1,USD,2025-02-11,2030-02-13,,3,2031-01-01", "must lie between")]
    [InlineData(",day_count", "S,swap,SOFR,pay_fixed,1,USD,2025-02-11,2030-02-13,,3,bus/252", "expected one of 30/360")]
    [InlineData(",start_date", "S,fra,R,buy,1,USD,2025-02-11,2025-11-13,3M,3,2025-05-13", "is not 3M after the start_date")]
    [InlineData(",start_date", "S,fra,SOFR,buy,1,USD,2025-02-11,2025-08-13,,3,2025-05-13", "must be a term rate")]
    [InlineData("", "S,basis_swap,USD-3M,pay,1,USD,2025-02-11,2030-02-13,,", "must give the second leg's rate")]
    [InlineData(
        ",option_type,exercise_dates",
        "S,swaption,EUR-6M,buy,1,EUR,2025-02-11,2030-02-13,,3,payer,2026-02-11 2026-08-11",
        "has 2026-08-11, after which")]
    [InlineData("", "S,swap,R,pay_fixed,1,USD,2025-02-11,2030-02-13,3M,", "rate_pct or coupon_bp")]
    [InlineData(",notionals", "S,swap,R,pay_fixed,1,USD,2025-02-11,2030-02-13,3M,3,2026-05-13:2", "when no period starts")]
    [InlineData(",option_type,expiry", "S,swaption,R,buy,1,USD,2025-02-11,2030-02-13,3M,3,put,2026-02-11", "payer or receiver")]
    public async Task Terms_that_do_not_fit_are_refused(string columns, string row, string cause)
    {
        var result = await Desk.Try("import", Desk.File(RateTrades(columns, row)));

        Assert.Equal(1, result.Status);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("swaption_vol_pct,USD,1Y,20,", "such as USD-10Y")]
    [InlineData("fx_vol_pct,EUR,1Y,9,", "a pair such as EURUSD")]
    [InlineData("cds_spread_bp,ACME,1Y,20,3M", "does not apply to cds_spread_bp")]
    [InlineData("ois_rate_pct,USD,1Y,3,3M", "is a term rate")]
    [InlineData("fra_rate_pct,EUR,3M,3,6M", "a FRA's tenor is its end")]
    [InlineData("swap_rate_pct,EUR,5Y,3,5M", "expected ois, a term such as 3M")]
    public async Task A_quote_that_cannot_be_honoured_is_refused(string row, string cause) => Assert.Contains(
        cause, (await Desk.Try("import", Desk.File(Table("date,kind,name,tenor,value,floating", $"{Day},{row}")))).Error);
}
