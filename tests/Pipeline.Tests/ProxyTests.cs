using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests;

public sealed class ProxyTests : DeskTest
{
    private const string Header = "name,currency,sector,proxy,proxy_name,proxy_multiplier";

    [Theory]
    [InlineData("name,ZETA,1.875", "1.875 times ZETA")]
    [InlineData("index,IG,1.5", "1.5 times index IG")]
    [InlineData("index,POOL,", "the average of index POOL")]
    [InlineData("sector,,", "the average of sector banks")]
    public async Task A_proxy_costs_what_a_name_quoted_at_its_spread_does_and_says_what_it_is(string proxy, string source)
    {
        await Import(proxy);

        var report = await Desk.Close(Day);

        Assert.Equal(1, report["PROXIED", "cva"] / report["QUOTED", "cva"], 0.005);
        Assert.Equal("repaired", report.Row("PROXIED", "cva").Status);
        Assert.Equal($"FUND has no CDS quotes, so its curve is a proxy: {source}", report.Row("PROXIED", "cva").Reason);
        Assert.DoesNotContain(report.Rows, row => row.Status is "failed" or "partial");
    }

    [Fact]
    public async Task A_names_own_quotes_take_over_from_its_proxy()
    {
        await Import("name,ZETA,", Quotes($"{Day},cds_spread_bp,FUND,5Y,150"));

        var report = await Desk.Close(Day);

        Assert.Equal((report["QUOTED", "cva"], "ok"), (report["PROXIED", "cva"], report.Row("PROXIED", "cva").Status));
    }

    [Fact]
    public async Task An_average_goes_on_without_a_defaulted_or_broken_member()
    {
        await Import(
            "sector,,",
            Table(Header, "BAD,USD,banks,,,", "ACME,USD,banks,,,"),
            Quotes($"{Day},cds_spread_bp,BAD,1Y,3000", $"{Day},cds_spread_bp,BAD,5Y,10", $"{Day},default,ACME,,"),
            TradesWith("netting_set", $"{Cds("PZ", "ZETA")},PROXIED"));

        var cva = (await Desk.Close(Day)).Row("PROXIED", "cva");

        Assert.True(cva.Value > 0);
        Assert.Contains("the average of sector banks leaves out BAD", cva.Reason);
    }

    [Theory]
    [InlineData("name,FUND,", "FUND's proxy is FUND, which has no CDS quotes")]
    [InlineData("index,NONE,", "the average of index NONE, but that has no living name")]
    [InlineData(",,", "FUND has no CDS quotes")]
    public async Task A_proxy_without_a_curve_fails_its_own_netting_set_alone(string proxy, string reason)
    {
        await Import(proxy);

        var report = await Desk.Close(Day);

        Assert.Equal(("failed", "ok"), (report.Row("PROXIED", "cva").Status, report.Row("QUOTED", "cva").Status));
        Assert.Contains(reason, report.Row("PROXIED", "cva").Reason);
    }

    [Theory]
    [InlineData("name,,", "column proxy_name is blank")]
    [InlineData("sector,ZETA,", "column proxy_name does not apply")]
    [InlineData(",,2", "column proxy is blank")]
    public async Task Columns_that_contradict_each_other_are_refused(string proxy, string error) =>
        Assert.Contains(error, (await Desk.Try("import", Desk.File(Table(Header, $"FUND,USD,,{proxy}")))).Error);

    // BANK is quoted at 150 bp, which is also the mean of LOW and HIGH.
    private Task<CommandResult> Import(string proxy, params string[] more) => Desk.Import(
    [
        Market(),
        Quotes($"{Day},cds_spread_bp,LOW,5Y,100", $"{Day},cds_spread_bp,HIGH,5Y,200", $"{Day},index_spread_bp,IG,2029-12-20,100"),
        Table(Header, $"FUND,USD,banks,{proxy}", "LOW,USD,banks,,,", "HIGH,USD,banks,,,"),
        Table("index,name", "IG,LOW", "POOL,LOW", "POOL,HIGH", "POOL,FUND"),
        Table("netting_set,counterparty,currency,collateral", "PROXIED,FUND,USD,none", "QUOTED,BANK,USD,none"),
        TradesWith("netting_set", $"{Cds("P")},PROXIED", $"{Cds("Q")},QUOTED"),
        .. more,
    ]);
}
