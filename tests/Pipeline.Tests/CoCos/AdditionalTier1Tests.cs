using static RiskPipeline.Pipeline.Tests.CoCos.BankTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.CoCos;

/// <summary>Perpetual CoCos as a desk holds them: their features, their marks, and the two models of their risk.</summary>
public sealed class AdditionalTier1Tests : DeskTest
{
    private const string Terms = "trigger=accounting trigger_ratio_pct=5.125 conversion=write_down residual_pct=0 "
        + "first_call_date=2030-03-20 reset_spread_bp=600";

    private static readonly string Volatility = Quotes($"{Day},equity_vol_pct,BANK,1Y,30");

    [Fact]
    public async Task A_higher_threshold_or_point_of_non_viability_costs_and_the_distances_are_reported()
    {
        await Desk.Import(
            Bank, Accounts, Prices, Perpetual("NEITHER", "distribution_threshold_pct=0 non_viability_pct=0"), Perpetual("BASEL"),
            Perpetual("MDA", "distribution_threshold_pct=10.5"), Perpetual("PONV", "non_viability_pct=7"));

        var report = await Desk.Close(Day);

        double Price(string id) => report[id, "clean_price_pct"];
        Assert.InRange(Price("NEITHER") - Price("BASEL"), 1, 10);
        Assert.All(["MDA", "PONV"], id => Assert.InRange(Price("BASEL") - Price(id), 5, 30));
        Assert.Equal(12 - 5.125, report["MDA", "capital_to_trigger_pct"], 1e-12);
        Assert.Equal(12 - 10.5, report["MDA", "capital_to_threshold_pct"], 1e-12);
        Assert.True(report["MDA", "extension_probability_pct"] > report["BASEL", "extension_probability_pct"]);
    }

    [Fact]
    public async Task A_coupon_below_the_threshold_is_not_paid_and_neither_case_moves_the_holders_wealth()
    {
        const string Eve = "2025-03-19", CouponDay = "2025-03-20";
        await Desk.Import(
            Bank, Accounts, Prices, "setting,value\nsensitivities,none",
            Quotes([.. Market(Eve, spread: 100), .. Market(CouponDay, spread: 100)]),
            Perpetual("PAID", "distribution_threshold_pct=11.9"), Perpetual("CANCELLED", "distribution_threshold_pct=12.1"));

        var before = await Desk.Close(Eve);
        var after = await Desk.Close(CouponDay);

        Assert.InRange(after["PAID", "cash_flow"], 30_000, 80_000);
        Assert.Equal((0, "repaired"), (after["CANCELLED", "cash_flow"], after.Row("CANCELLED", "cash_flow").Status));
        Assert.All(["PAID", "CANCELLED"], id => Assert.Equal(before[id, "pv"], after[id, "pv"] + after[id, "cash_flow"], 1000.0));
    }

    [Fact]
    public async Task A_ratio_that_comes_alone_is_news_and_one_below_the_trigger_writes_the_bond_down()
    {
        await Desk.Import(
            Entities, Reported("2024-04-30", equity: 50), Reported("2024-07-30", equity: 51), Reported("2024-10-30", equity: 58),
            Accounts, Prices, Perpetual("A"), Quotes(Market(NextDay, spread: 100)),
            Quotes($"{NextDay},capital_ratio_pct,BANK,,8.5", $"{ThirdDay},capital_ratio_pct,BANK,,-1"));

        var before = await Desk.Close(Day);
        var lower = await Desk.Close(NextDay);
        var breached = await Desk.Close(ThirdDay);

        Assert.InRange(before["A", "clean_price_pct"] - lower["A", "clean_price_pct"], 10, 35);
        Assert.Equal("ok", lower.Row("A", "pv").Status);
        Assert.Equal((0, "partial"), (breached["A", "pv"], breached.Row("A", "pv").Status));
        Assert.DoesNotContain(breached.Rows, row => row is { Id: "A", Status: "failed" });
    }

    [Fact]
    public async Task Adding_the_tenors_of_a_steep_curve_moves_the_price_little()
    {
        await Desk.Import(Bank, Accounts, Prices, Perpetual("A"));
        var alone = await Desk.Close(Day);

        await Desk.Import(
            Quotes([.. "1Y,40 3Y,70 7Y,120 10Y,135".Split(' ').Select(cells => $"{Day},cds_spread_bp,BANK,{cells}")]));

        Assert.Equal(alone["A", "clean_price_pct"], (await Desk.Close(Day))["A", "clean_price_pct"], 2.0);
    }

    [Fact]
    public async Task A_marked_bond_has_the_risk_of_a_bank_whose_spread_gives_its_price()
    {
        await Desk.Import(Bank, Accounts, Prices, Perpetual("A"), Quotes(Market(Day, spread: 130)));
        var wide = await Desk.Close(Day);
        var wideCrisis = await Desk.Ask("stress", "--scenario", "crisis", "--id", "A");

        await Desk.Import(Quotes(Market(Day, spread: 100)), Quotes($"{Day},clean_price_pct,A,,{wide["A", "clean_price_pct"]}"));
        var marked = await Desk.Close(Day);
        var crisis = await Desk.Ask("stress", "--scenario", "crisis", "--id", "A");

        Assert.Equal(1.3, marked["A", "implied_hazard_multiple"], 0.001);
        Assert.Equal(1.3, marked["A", "cs01"] / wide["A", "cs01"], 0.01);
        Assert.All(["equity_delta", "ir01"], measure => Assert.Equal(1, marked["A", measure] / wide["A", measure], 0.01));
        Assert.Equal(1, crisis[0]["change"] / wideCrisis[0]["change"], 0.01);
        Assert.InRange(crisis[0]["change"], -300_000, -50_000);
        Assert.Equal("ok", crisis[0].Text("status"));
    }

    [Fact]
    public async Task A_share_price_a_volatility_and_a_mark_give_a_bond_its_risk_and_its_stress()
    {
        await Desk.Import(
            Entities, Perpetual("A"), Volatility,
            Quotes($"{Day},zero_rate_pct,USD,1Y,1", $"{Day},share_price,BANK,,20", $"{Day},clean_price_pct,A,,100"));

        var report = await Desk.Close(Day);
        var stressed = (await Desk.Ask("stress", "--id", "A"))
            .ToDictionary(line => line.Text("scenario"), line => line["change"]);

        Assert.DoesNotContain(report.Rows, row => row.Status == "failed");
        Assert.Equal(("equity_barrier", "ok"), (report.Row("A", "equity_delta").Model, report.Row("A", "equity_delta").Status));
        Assert.InRange(report["A", "equity_delta"], 2000, 8000);
        Assert.InRange(report["A", "implied_trigger_price"], 4, 10);
        Assert.All(["cs01", "ir01", "equity_vega"], measure => Assert.True(report["A", measure] < -100));
        Assert.All(["spreads-up-50pct", "shares-down-30pct", "crisis"], name => Assert.InRange(stressed[name], -8e5, -1e5));
        Assert.Equal(8, report["A", "yield_to_call_pct"], 0.01);
        Assert.Equal(1e4 * (Math.Log(1.08) - 0.01), report["A", "spread_to_call_bp"], 2.0);
    }

    [Fact]
    public async Task The_range_of_a_marked_bonds_risk_runs_from_one_model_to_the_other()
    {
        await Desk.Import(
            Bank, Accounts, Prices, Volatility, Perpetual("A"), Perpetual("B", "model=equity_barrier"),
            Quotes($"{Day},clean_price_pct,A,,95", $"{Day},clean_price_pct,B,,95"));

        var report = await Desk.Close(Day);

        Assert.Equal(report["A", "equity_delta"], report["A", "equity_delta_model_low"], 1e-6);
        Assert.Equal(report["B", "equity_delta"], report["A", "equity_delta_model_high"], 1e-6);
        Assert.Equal(report["B", "equity_vega"], report["A", "equity_vega_model_low"], 1e-6);
        Assert.Equal(Math.Max(report["A", "cs01"], report["B", "cs01"]), report["B", "cs01_model_high"], 1e-6);
    }

    [Fact]
    public async Task The_barrier_stands_in_for_a_structural_model_that_cannot_reach_the_price()
    {
        await Desk.Import(
            Bank, Reported("2025-01-30", equity: 26), Prices, Volatility, Perpetual("A"), Quotes($"{Day},clean_price_pct,A,,60"));

        var delta = (await Desk.Close(Day)).Row("A", "equity_delta");

        Assert.Equal(("equity_barrier", "repaired"), (delta.Model, delta.Status));
        Assert.Contains("cannot reach the price", delta.Reason);
    }

    [Fact]
    public async Task A_marked_bond_that_neither_model_fits_keeps_its_value_and_says_what_each_needs()
    {
        await Desk.Import(
            Entities, Perpetual("A"),
            Quotes($"{Day},zero_rate_pct,USD,1Y,1", $"{Day},share_price,BANK,,20", $"{Day},clean_price_pct,A,,100"));

        var report = await Desk.Close(Day);

        Assert.Equal("ok", report.Row("A", "pv").Status);
        Assert.Matches("needs total_assets.*; or BANK has no equity_vol_pct", report.Row("A", "equity_delta").Reason);
    }

    private static string Perpetual(string id, string cells = "") => CoCo(id, $"{Terms} {cells}".Trim(), maturity: "");
}
