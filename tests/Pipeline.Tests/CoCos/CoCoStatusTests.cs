using static RiskPipeline.Pipeline.Tests.CoCos.BankTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.CoCos;

public sealed class CoCoStatusTests : DeskTest
{
    private const string WriteDown = "trigger=accounting trigger_ratio_pct=5.125 conversion=write_down residual_pct=0";

    [Fact]
    public async Task A_model_that_is_far_from_the_price_gives_no_ok_risk_or_stress()
    {
        await Desk.Import(Bank, Accounts, Prices, CoCo("NEAR", WriteDown), CoCo("FAR", WriteDown));
        var price = Math.Round((await Desk.Close(Day))["NEAR", "clean_price_pct"]);
        await Desk.Import(Quotes($"{Day},clean_price_pct,NEAR,,{price}", $"{Day},clean_price_pct,FAR,,{price - 25}"));

        var report = await Desk.Close(Day);
        var stressed = await Desk.Ask("stress", "--scenario", "spreads-up-50pct", "--scope", "trade");

        Assert.Equal(("ok", "ok"), (report.Row("FAR", "pv").Status, report.Row("NEAR", "cs01").Status));
        Assert.All(
            ["cs01", "equity_delta", "model_gap_pct"], measure => Assert.Equal("partial", report.Row("FAR", measure).Status));
        Assert.Equal("ok", stressed.Single(line => line.Is("NEAR", "pv")).Text("status"));
        Assert.Contains("points from its price", stressed.Single(line => line.Is("FAR", "pv")).Text("reason"));
    }

    [Fact]
    public async Task A_conversion_that_pays_more_than_the_bond_is_worth_has_partial_risk_and_stress()
    {
        await Desk.Import(
            Bank, Accounts, Prices, CoCo("C", "trigger=asset trigger_ratio_pct=7 conversion=shares_fixed conversion_price=4"));

        var report = await Desk.Close(Day);
        var stressed = await Desk.Ask("stress", "--scenario", "spreads-up-50pct", "--id", "C");

        Assert.True(report["C", "cs01"] > 0 && stressed[0]["change"] > 0);
        Assert.Contains("wrong sign", report.Row("C", "cs01").Reason);
        Assert.Contains("raises its price on bad news", stressed[0].Text("reason"));
        Assert.Equal(("partial", "partial"), (report.Row("C", "cs01").Status, stressed[0].Text("status")));
    }

    [Fact]
    public async Task Without_an_earlier_share_price_only_a_marked_bond_has_an_equity_delta()
    {
        await Desk.Import(Bank, Accounts, Quotes(Market(Day, spread: 100)), CoCo("MODEL", WriteDown), CoCo("MARKED", WriteDown));
        await Desk.Import(Quotes($"{Day},clean_price_pct,MARKED,,{(await Desk.Close(Day))["MODEL", "clean_price_pct"]}"));
        var blind = await Desk.Close(Day);

        await Desk.Import(Prices);

        Assert.Contains("no earlier share_price", blind.Row("MODEL", "equity_delta").Reason);
        Assert.Equal("ok", blind.Row("MARKED", "equity_delta").Status);
        Assert.Equal(1, blind["MARKED", "equity_delta"] / (await Desk.Close(Day))["MODEL", "equity_delta"], 0.05);
    }

    [Fact]
    public async Task Past_its_first_call_a_bond_without_a_reset_is_callable_on_each_coupon_date()
    {
        await Desk.Import(
            Bank,
            Accounts,
            Prices,
            CoCo("PAST", $"{WriteDown} first_call_date=2024-03-20", maturity: "2028-03-20"),
            CoCo("YEARLY", $"{WriteDown} first_call_date=2024-03-20 call_every_months=12", maturity: "2028-03-20"));

        var report = await Desk.Close(Day);

        Assert.Equal(report["YEARLY", "clean_price_pct"], report["PAST", "clean_price_pct"]);
        Assert.Contains("give its call_every_months", report.Row("PAST", "pv").Reason);
    }

    [Fact]
    public async Task Earlier_reports_that_the_regression_misses_are_not_ok()
    {
        await Desk.Import(
            Bank, Accounts, Prices, CoCo("C", WriteDown), Reported("2024-01-30", equity: 60).Replace(",12", ",9"));

        Assert.Contains("regression misses its reports by", (await Desk.Close(Day)).Row("C", "pv").Reason);
    }
}
