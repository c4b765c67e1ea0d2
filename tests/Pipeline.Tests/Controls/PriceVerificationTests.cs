using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Controls;

public sealed class PriceVerificationTests : ControlTest
{
    [Fact]
    public async Task The_differences_are_those_of_a_close_on_the_independent_quotes_and_add_up()
    {
        var independent = Quotes(
            $"{Day},cds_spread_bp,ACME,3Y,170", $"{Day},cds_spread_bp,ACME,5Y,220", $"{Day},zero_rate_pct,USD,1Y,3.5",
            $"{Day},fx_rate,USDEUR,,0.82", $"{Day},cds_spread_bp,UNHELD,5Y,10");
        await ImportBook(
            "setting,value\nreporting_currency,EUR", Quotes($"{Day},cds_spread_bp,ACME,3Y,150", $"{Day},fx_rate,EURUSD,,1.25"));
        var desk = await Desk.Close(Day);
        await Desk.Import("level,id,tolerance\nname,,10000\nname,USD,1\nbook,,1000000");

        var lines = await Desk.Ask("verify-prices", Desk.File(independent), "--by", "ana");
        Assert.Empty(await Desk.Ask("corrections"));
        Assert.Equal(lines.Select(line => $"{line}"), (await Desk.Ask("price-differences")).Select(line => $"{line}"));
        await Desk.Import(independent);
        var closed = await Desk.Close(Day);

        Line Of(string level, string id) => lines.Single(line => line.Text("level") == level && line.Is(id, "pv"));
        double Sum(string level, string? id = null) => lines
            .Where(line => line.Text("level") == level && line.Text("id") == (id ?? line.Text("id")))
            .Where(line => line.Text("difference") != "")
            .Sum(line => line["difference"]);
        Assert.All(
            ["flow", "prop", "total"], id => Assert.Equal(closed[id, "pv"] - desk[id, "pv"], Of("book", id)["difference"], 1e-6));
        Assert.Equal(Of("book", "total")["difference"], Sum("name"), 1e-6);
        Assert.Equal(Of("name", "ACME")["difference"], Sum("quote", "ACME"), 1e-6);
        Assert.Equal(desk["total", "pv"] * (0.82 * 1.25 - 1), Of("name", "USDEUR")["difference"], 1e-6);
        Assert.Equal(
            ["breach", "breach", "within", "unverified", "within"],
            new[] { Of("name", "ACME"), Of("name", "USD"), Of("name", "USDEUR"), Of("name", "ZETA"), Of("book", "total") }
                .Select(line => line.Text("result")));
        Assert.Equal("unverified quotes of ZETA", Of("book", "total").Text("reason"));
        Assert.DoesNotContain(lines, line => line.Text("id") == "UNHELD");
        Assert.Equal(["ana verify_prices"], await Actions());
    }

    [Fact]
    public async Task The_reserve_is_half_the_bid_ask_spread_times_the_net_risk()
    {
        await ImportBook(
            "setting,value\nsensitivities,parallel",
            TradesWith("cleared", "B,cds,ACME,sell,6000000,USD,2024-10-01,2029-12-20,100,true"),
            $"date,kind,name,tenor,bid,ask\n{Day},cds_spread_bp,ACME,5Y,197,203");
        var report = await Desk.Close(Day);

        var reserve = (await Desk.Ask("verify-prices")).Single(line => line.Is("total", "bid_offer_reserve"));

        // CS01 is a one-sided difference, which convexity takes about 0.04% from the slope.
        Assert.Equal(1, reserve["reserve"] / (3 * (report["A", "cs01"] + report["B", "cs01"])), 1e-3);
        Assert.Equal(("partial", "no usable bid and ask for USD, ZETA"), (reserve.Text("status"), reserve.Text("reason")));
    }

    [Fact]
    public async Task A_stored_source_verifies_overrides_but_not_the_marks_that_it_gave()
    {
        await ImportBook($"date,kind,name,tenor,value,source\n{Day},cds_spread_bp,ACME,5Y,200,vendor");
        var market = await Desk.Close(Day);
        Assert.Contains("not independent", await Refusal("verify-prices", "--source", "vendor"));
        Assert.Contains($"no price of {Day}", await Refusal("verify-prices", Desk.File(Market(NextDay))));
        await Desk.Import(Override(250), $"trade,date,pv,reason\nZ,{Day},0,Disputed");
        var marked = await Desk.Close(Day);

        var lines = await Desk.Ask("verify-prices", "--source", "vendor");

        Assert.Equal(
            market["total", "pv"] - marked["total", "pv"], lines.Single(line => line.Is("total", "pv"))["difference"], 1e-6);
        Assert.Equal(market["Z", "pv"], lines.Single(line => line.Is("Z", "pv"))["difference"], 1e-6);
    }
}
