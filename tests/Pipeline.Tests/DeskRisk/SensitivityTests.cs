using static RiskPipeline.Pipeline.Tests.DeskRisk.RiskBook;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.DeskRisk;

/// <summary>Sensitivities agree with stresses, and add up by bucket, name, sector and book.</summary>
public sealed class SensitivityTests : DeskTest
{
    [Fact]
    public async Task Buckets_add_up_to_the_parallel_figure_for_every_product_of_the_sample_book()
    {
        await Desk.Run("import", Repository.SampleBook, Desk.File(FewPaths));
        var report = await Desk.Close("2025-06-30");

        string[] split = ["cs01", "ir01", "rate_vega", "cva_cs01", "dva_cs01", "cva_ir01", "cva_recovery01"];
        var risks = report.Rows.Where(row => row.Scope is "trade" or "netting_set" && split.Contains(row.Measure))
            .GroupBy(row => (row.Id, row.Measure), (key, rows) => (key, Rows: rows.ToLookup(row => row.RiskFactor is null)))
            .Where(risk => risk.key is not (not null, "rate_vega") || risk.Rows[false].Any()).ToList();
        Assert.True(risks.Count(risk => risk.Rows[false].Count() > 1) > 20);
        Assert.All(risks, risk => Assert.Equal(
            risk.Rows[true].Single().Value!.Value, risk.Rows[false].Sum(row => row.Value!.Value), 0.01));
    }

    [Fact]
    public async Task A_quoted_contract_has_its_cs01_in_its_own_bucket_alone()
    {
        await Desk.Import(Entities, MarketOn(Day), Trades(Cds("Q", maturity: "2027-12-20").Replace(",100", ",170")));

        var buckets = (await Desk.Close(Day)).Rows.Where(row => row is { Id: "Q", Measure: "cs01", Bucket: not null });

        var bucket = Assert.Single(buckets);
        Assert.Equal(("ACME", "3Y"), (bucket.RiskFactor, bucket.Bucket));
    }

    [Theory]
    [InlineData("absolute,spreads,,,,1", "cs01")]
    [InlineData("absolute,rates,,,,1", "ir01")]
    [InlineData("absolute,recovery_pct,,,,1", "recovery01")]
    public async Task A_sensitivity_is_what_shifting_the_quotes_does(string shift, string measure)
    {
        await Desk.Import([.. Book, MarketOn(Day)]);
        var report = await Desk.Close(Day);

        var stress = await Desk.Ask("stress", Desk.File(Scenarios($"s,{shift}")));

        Assert.All(["A", "A3", "Z", "E"], id => Assert.Equal(
            stress.Single(row => row.Is(id, "pv"))["change"], report[id, measure], 1e-6));
    }

    /// <remarks>A stress draws its paths anew, so it takes a wider shift to rise above the noise.</remarks>
    [Theory]
    [InlineData("spreads", "cva_cs01")]
    [InlineData("rates", "cva_ir01")]
    [InlineData("recovery_pct", "cva_recovery01")]
    public async Task A_sensitivity_of_cva_is_the_slope_between_two_stresses(string kind, string measure)
    {
        await Desk.Import([.. Book, MarketOn(Day)]);
        await Desk.Import("setting,value\nsimulation_paths,8192");
        var risk = (await Desk.Close(Day)).Row("NS", measure);

        var scenarios = Desk.File(Scenarios($"down,absolute,{kind},,,,-4", $"up,absolute,{kind},,,,5"));
        var stress = await Desk.Ask("stress", scenarios, "--id", "NS", "--measure", "cva");

        Assert.Equal(1, (stress[1]["change"] - stress[0]["change"]) / 9 / risk.Value!.Value, 0.02);
    }

    [Fact]
    public async Task The_members_jumps_of_an_index_agree_with_defaulting_each()
    {
        await Desk.Import([.. Book, MarketOn(Day)]);
        var rows = (await Desk.Close(Day)).Rows;

        var stress = await Desk.Ask("stress", Desk.File(Scenarios("ACME,default,,ACME,,,")), "--scope", "trade");

        var jump = rows.Single(row => row is { Id: "I", Measure: "member_jump_to_default", RiskFactor: "ACME" }).Value!.Value;
        Assert.Equal(stress.Single(row => row.Is("I", "pv"))["change"], jump, 0.01);
        Assert.Equal(
            stress.Sum(row => row["change"]),
            rows.Single(row => row is { Scope: "name", Id: "ACME", Measure: "jump_to_default" }).Value!.Value,
            0.01);
    }

    [Fact]
    public async Task Totals_by_name_sector_and_book_add_up_in_the_reporting_currency()
    {
        await Desk.Import([.. Book, MarketOn(Day)]);

        var report = await Desk.Close(Day);

        Assert.Equal(report["A", "cs01"] + report["A3", "cs01"], report["ACME", "cs01"], 1e-6);
        Assert.Equal(1.05 * report["E", "cs01"], report["EURO", "cs01"], 1e-6);
        Assert.Equal(report["ACME", "cs01"] + report["ZETA", "cs01"] + report["EURO", "cs01"], report["industry", "cs01"], 1e-6);
        Assert.Equal(report["industry", "cs01"] + report["IX", "cs01"], report["total", "cs01"], 1e-6);
        Assert.Equal(report["flow", "cs01"] + report["prop", "cs01"], report["total", "cs01"], 1e-6);
    }

    [Theory]
    [InlineData("ACME", "USD")]
    [InlineData("ZETA", "USD")]
    [InlineData("EURO", "EUR")]
    public async Task The_suggested_hedge_removes_a_names_cs01(string name, string currency)
    {
        await Desk.Import([.. Book, MarketOn(Day)]);
        var before = await Desk.Close(Day);
        var notional = before[name, "hedge_notional"];
        var coupon = before[name, "hedge_coupon_bp"];

        await Desk.Import(Trades(FormattableString.Invariant(
            $"H,cds,{name},{(notional > 0 ? "buy" : "sell")},{Math.Abs(notional):0},{currency},{Day},2029-12-20,{coupon}")));

        Assert.Equal(currency, before.Row(name, "hedge_notional").Currency);
        Assert.Equal(0, (await Desk.Close(Day))[name, "cs01"] / before[name, "cs01"], 1e-5);
    }

    [Theory]
    [InlineData("parallel", true, false)]
    [InlineData("none", false, false)]
    [InlineData("full", true, true)]
    public async Task A_setting_says_how_much_risk_is_worked_out(string detail, bool hasWholes, bool hasBuckets)
    {
        await Desk.Import([.. Book, MarketOn(Day), $"setting,value\nsensitivities,{detail}"]);

        var risks = (await Desk.Close(Day)).Rows.Where(row => row.Measure is "cs01" or "cva_cs01").ToList();

        Assert.Equal((hasWholes, hasBuckets), (risks.Count > 0, risks.Exists(row => row.Bucket is not null)));
    }
}
