using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Controls;

public sealed class OverrideTests : ControlTest
{
    private const string PriceHeader = "trade,date,pv,reason,expires";

    [Fact]
    public async Task An_override_beats_resends_and_later_quotes_of_every_kind_until_it_expires()
    {
        await ImportBook("setting,value\nsource_ranking,vendor");
        await ImportBy("tom", Override(250, expires: NextDay));
        await Desk.Import(
            $"date,kind,name,tenor,value,source,status\n{Day},cds_spread_bp,ACME,5Y,,,withdrawn\n"
                + $"{Day},cds_spread_bp,ACME,5Y,205,vendor,",
            Market(NextDay),
            $"date,kind,name,tenor,value,coupon_bp\n{NextDay},cds_upfront_pct,ACME,5Y,4,100",
            Market("2025-02-13"));

        var first = await Desk.Close(Day);
        var overrides = Assert.Single(await Desk.Ask("overrides"));
        var lineage = (await Desk.Ask("lineage", "--id", "A")).Single(line => line.Is("ACME", "cds_spread_bp"));
        var second = await Desk.Close(NextDay);
        var expired = await Desk.Close("2025-02-13");

        Assert.Equal(250, first["A", "par_spread_bp"], 0.01);
        Assert.Equal(250, second["A", "par_spread_bp"], 0.01);
        Assert.Equal(200, expired["A", "par_spread_bp"], 0.01);
        Assert.Equal("ok", second.Row("A", "pv").Status);
        Assert.Equal(
            $"override by tom: ACME 5Y cds_spread_bp set to 250 until {NextDay} (Broker run)", second.Row("A", "pv").Reason);
        Assert.Null(expired.Row("A", "pv").Reason);
        Assert.Equal((250, 205, "tom"), (overrides["value"], overrides["market_value"], overrides.Text("author")));
        Assert.Equal((250, "tom"), (lineage["value"], lineage.Text("actor")));
    }

    [Fact]
    public async Task An_override_without_an_expiry_turns_stale_and_stands_until_it_is_withdrawn()
    {
        const string Later = "2025-02-18";
        await ImportBook(Market(Later));
        await ImportBy("tom", Override(250));
        var forgotten = await Desk.Close(Later);

        await ImportBy("eve", Override(250));
        Assert.Empty(await Desk.Ask("corrections"));
        await ImportBy("ana", Table(OverrideHeader, $"{Later},cds_spread_bp,ACME,5Y,,override,It trades again,,withdrawn"));

        Assert.Equal(250, forgotten["A", "par_spread_bp"], 0.01);
        Assert.Equal("stale", forgotten.Row("A", "pv").Status);
        Assert.Equal(200, (await Desk.Close(Later))["A", "par_spread_bp"], 0.01);
        Assert.Equal(250, (await Desk.Close(Day))["A", "par_spread_bp"], 0.01);
        Assert.Equal(["tom override", "ana end_override"], await Actions());
    }

    [Fact]
    public async Task An_override_of_an_exchange_rate_beats_a_later_quote_of_its_inverse()
    {
        await ImportBook(
            "setting,value\nreporting_currency,EUR",
            Table(OverrideHeader, $"{Day},fx_rate,EURUSD,,1.25,override,Fixing,{NextDay},"),
            Market(NextDay),
            Quotes($"{NextDay},fx_rate,USDEUR,,0.9"));

        var report = await Desk.Close(NextDay);

        Assert.Equal(report["A", "pv"] / 1.25, report["flow", "pv"], 1e-6);
    }

    [Fact]
    public async Task An_overridden_price_is_the_mark_and_keeps_the_risk_and_the_stress_of_its_model()
    {
        var scenario = Desk.File("scenario,shift,kind,value\nwider,absolute,spreads,50");
        async Task<double> Stress() => (await Desk.Ask("stress", scenario)).Single(line => line.Is("A", "pv"))["change"];

        await ImportBook("setting,value\nsensitivities,parallel", TradesWith("cleared", $"{Cds("U", "UNQUOTED")},true"));
        var model = await Desk.Close(Day);
        var modelStress = await Stress();
        await ImportBy("tom", Table(PriceHeader, $"A,{Day},400000,Broker bid,{Day}", $"U,{Day},-5,No curve,"));
        var marked = await Desk.Close(Day);

        var adjustment = 400_000 - model["A", "pv"];
        Assert.Equal(400_000, marked["A", "pv"]);
        Assert.Equal(model["A", "cs01"], marked["A", "cs01"], 1e-6);
        Assert.Equal(model["A", "jump_to_default"] - adjustment, marked["A", "jump_to_default"], 1e-6);
        Assert.Equal(modelStress, await Stress(), 1e-6);
        Assert.Equal((-5, "partial"), (marked["U", "pv"], marked.Row("U", "pv").Status));
        var explained = (await Desk.Ask("explain", "--from-version", "1")).Single(line => line.Is("A", "pv"));
        Assert.Equal(adjustment, explained["prices"], 1e-6);
    }

    [Theory]
    [InlineData(OverrideHeader, $"{Day},cds_spread_bp,ACME,5Y,250,override,,,", "is needed for an override")]
    [InlineData(OverrideHeader, $"{Day},cds_spread_bp,ACME,5Y,250,override,r,2025-02-10,", "is before the override's date")]
    [InlineData(OverrideHeader, $"{Day},cds_spread_bp,ACME,5Y,-1,override,r,,", "must be above 0")]
    [InlineData(OverrideHeader, $"{Day},cds_spread_bp,ACME,5Y,250,broker,,{Day},", "whose source is override")]
    [InlineData(OverrideHeader, $"{Day},fixing_pct,SOFR,,4,override,r,{Day},", "its own date alone")]
    [InlineData($"{PriceHeader},author", $"A,{Day},1,r,,somebody else", "author")]
    [InlineData(PriceHeader, $"NOPE,{Day},1,r,", "there is no trade NOPE")]
    public async Task An_override_that_cannot_be_honoured_is_refused(string header, string row, string message) =>
        Assert.Contains(message, await Refusal("import", Desk.File(Table(header, row))));
}
