using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Bonds;

public sealed class CreditOptionTests : DeskTest
{
    private const string CdsColumns = "option_type,expiry,strike_bp,knock_out,model";
    private const string OnCds = "cds_option,ACME,buy,10000000,USD,2025-01-02,2030-06-20,";
    private const string BondColumns = "coupons_per_year,isin,expiry,option_type,strike_pct,exercise,barrier,barrier_pct";
    private const string OnBond = "bond_option,ACME,buy,1000000,USD,2025-02-10,2028-05-15,500,2,XS1";

    [Fact]
    public async Task Every_model_prices_the_quoted_CDS_option_alike_and_only_one_without_knock_out_gains_on_default()
    {
        await Desk.Import(Entities, Market(), Quotes($"{Day},cds_vol_pct,ACME,2025-06-18,50"), TradesWith(
            CdsColumns,
            $"BLACK,{OnCds},payer,2025-06-18,200,,",
            $"CIR,{OnCds},payer,2025-06-18,200,,cir",
            $"BK,{OnCds},payer,2025-06-18,200,,black_karasinski",
            $"LASTING,{OnCds},payer,2025-06-18,200,false,"));

        var report = await Desk.Close(Day);

        // The forward is within a fraction of a basis point of the strike, where the intensities are fitted.
        Assert.Equal(200, report["BLACK", "forward_spread_bp"], 0.5);
        Assert.All(["CIR", "BK"], id => Assert.Equal(1, report[id, "pv"] / report["BLACK", "pv"], 1e-3));
        Assert.All(["BLACK", "CIR", "BK"], id => Assert.InRange(report[id, "cs01"], 1500, 3000));
        Assert.Equal(-report["BLACK", "pv"], report["BLACK", "jump_to_default"]);
        Assert.Equal(6e6 * Math.Exp(-0.03 * 127 / 365), report["LASTING", "pv"] + report["LASTING", "jump_to_default"], 0.005);
    }

    [Fact]
    public async Task The_spread_volatility_is_a_quote_else_the_entitys_else_its_history_else_missing()
    {
        async Task<Row> Volatility(params string[] tables)
        {
            await Desk.Import(tables);
            var report = await Desk.Close(Day);
            return report.Row("O", report.Row("O", "pv").Value is null ? "pv" : "black_vol_pct");
        }

        var history = Enumerable.Range(1, 25).Select(week =>
            $"{new DateOnly(2025, 2, 11).AddDays(-7 * week):yyyy-MM-dd},cds_spread_bp,ACME,5Y,{(week % 2 == 0 ? 200 : 210)}");

        var missing = await Volatility(Entities, Market(), TradesWith(CdsColumns, $"O,{OnCds},receiver,2025-06-18,200,,"));
        Assert.Contains("ACME has no cds_vol_pct up to 2025-02-11", missing.Reason);
        Assert.Equal(100 * Math.Log(1.05) * Math.Sqrt(365 / 7.0), (await Volatility(Quotes([.. history]))).Value!.Value, 1e-9);
        Assert.Equal(60, (await Volatility("name,currency,spread_vol_pct\nACME,USD,60")).Value!.Value, 1e-9);
        Assert.Equal(45, (await Volatility(Quotes($"{Day},cds_vol_pct,ACME,3M,45"))).Value!.Value, 1e-9);
    }

    [Fact]
    public async Task Options_pay_on_their_expiry_and_then_have_no_rows()
    {
        await Desk.Import(
            Entities,
            Market(),
            Quotes($"{Day},clean_price_pct,XS1,,97"),
            Trades("CDS,cds,ACME,buy,10000000,USD,2025-01-02,2030-06-20,150"),
            TradesWith(CdsColumns, $"PAYER,{OnCds},payer,{Day},150,,", $"RECEIVER,{OnCds},receiver,{Day},150,,"),
            TradesWith(BondColumns, $"PUT,{OnBond},{Day},put,99,,,"));

        var report = await Desk.Close(Day);

        // The two differ by three days' interest on the accrued premium: 22,500 × 3% × 3/365.
        Assert.Equal(report["CDS", "clean_pv"], report["PAYER", "cash_flow"], 6.0);
        Assert.Equal((0, 20_000), (report["RECEIVER", "cash_flow"], Math.Round(report["PUT", "cash_flow"], 2)));
        Assert.DoesNotContain((await Desk.Close("2025-02-12")).Rows, row => row.Id is "PAYER" or "PUT");
    }

    [Fact]
    public async Task Bond_options_follow_the_quoted_bond_and_remember_a_barrier_that_it_touched()
    {
        const string Put = $"{OnBond},2025-08-20,put,101";
        await Desk.Import(
            Entities,
            Market(),
            Quotes("2025-02-10,clean_price_pct,XS1,,102", $"{Day},clean_price_pct,XS1,,100", $"{Day},cap_vol_pct,USD,3Y,30"),
            TradesWith(
                BondColumns,
                $"EUROPEAN,{Put},,,", $"AMERICAN,{Put},american,,", $"IN,{Put},,down_in,99", $"OUT,{Put},,down_out,99",
                $"WAS-IN,{Put},,up_in,101.5", $"WAS-OUT,{Put},,up_out,101.5"));

        var report = await Desk.Close(Day);

        Assert.Equal(report["EUROPEAN", "pv"], report["IN", "pv"] + report["OUT", "pv"], 0.005);
        Assert.InRange(report["OUT", "pv"], 1, report["IN", "pv"]);
        Assert.True(report["AMERICAN", "pv"] > report["EUROPEAN", "pv"]);
        Assert.Equal((report["EUROPEAN", "pv"], 0), (report["WAS-IN", "pv"], report["WAS-OUT", "pv"]));
        Assert.Contains("touched on 2025-02-10", report.Row("WAS-OUT", "pv").Reason);
        Assert.Equal(610_000, report["AMERICAN", "pv"] + report["AMERICAN", "jump_to_default"], 0.005);
        Assert.Equal(-report["OUT", "pv"], report["OUT", "jump_to_default"]);
        Assert.True(report["EUROPEAN", "cs01"] > 0 && report["EUROPEAN", "ir01"] > 0);
    }

    [Theory]
    [InlineData("zero_rate_pct,USD,1Y,3", "USD has no cap_vol_pct or cap_normal_vol_bp up to 2025-02-11")]
    [InlineData("zero_rate_pct,USD,1Y,-0.2 cap_normal_vol_bp,USD,3Y,40", "the BDT tree needs forward rates above 0")]
    public async Task A_bond_option_says_why_it_has_no_tree(string quotes, string reason)
    {
        await Desk.Import(Entities, Market(), TradesWith(BondColumns, $"O,{OnBond},2025-08-20,call,101,,,"));
        await Desk.Import(Quotes([.. quotes.Split(' ').Select(quote => $"{Day},{quote}")]));

        Assert.Contains(reason, (await Desk.Close(Day)).Row("O", "pv").Reason);
    }
}
