using RiskPipeline.Ingestion;
using static RiskPipeline.Pipeline.Tests.Inputs.Reader;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Tests the readers of vendors' formats and of histories.</summary>
public sealed class VendorTests : DeskTest
{
    [Theory]
    [InlineData(VendorFiles.SingleNames, "ACM 1Y cds_spread_bp 75", "ACM 5Y cds_spread_bp 125", "ACM recovery_pct 35")]
    [InlineData(VendorFiles.Indices, "9Z8Y7X 2029-12-20 index_spread_bp 66", "9Z8Y7X 2029-12-20 index_price_pct 101.5")]
    [InlineData(VendorFiles.YieldCurve, "USD 3M deposit_rate_pct 4.31", "USD 5Y swap_rate_pct 4.07")]
    [InlineData(VendorFiles.RateXml, "USD 3M deposit_rate_pct 4.31", "USD 5Y swap_rate_pct 4.07")]
    [InlineData(
        VendorFiles.OreMarket, "USD 5Y ois_rate_pct 4", "0A1B2C recovery_pct 35", "0A1B2C 5Y cds_spread_bp 125",
        "3D4E5F 5Y cds_upfront_pct -3.1", "9Z8Y7X 5Y cds_spread_bp 270", "9Z8Y7X 5Y 0-3% base_correlation_pct 45")]
    public void A_format_is_recognised_and_put_in_our_units(string file, params string[] quotes) =>
        Assert.Equal(quotes.Select(quote => $"{Day} {quote}"), Read(file).Lines());

    [Theory]
    [InlineData("Date,Name,1Y,5 Yr\n11-Feb-25,ACME,75,1.25%", "ACME 1Y cds_spread_bp 75", "ACME 5Y cds_spread_bp 125")]
    [InlineData("Date,ACME,ZETA,Share Price Inc\n11-Feb-25,75,-,#N/A N/A", "ACME 5Y cds_spread_bp 75")]
    public void A_history_has_a_column_for_each_tenor_or_name(string file, params string[] quotes) => Assert.Equal(
        quotes.Select(quote => $"{Day} {quote}"), Read(file, Options((ReadOptions.Kind, "cds_spread_bp"))).Lines());

    [Theory]
    [InlineData("IR_SWAP/RATE/EUR/2D/6M/5Y 0.025", "EUR 5Y swap_rate_pct 2.5")]
    [InlineData("IR_SWAP/RATE/EUR/2D/3M/5Y 0.024", "EUR 5Y vs 3M swap_rate_pct 2.4")]
    [InlineData("FRA/RATE/EUR/1Y/3M 0.02", "EUR 15M vs 3M fra_rate_pct 2")]
    [InlineData("BASIS_SWAP/BASIS_SPREAD/3M/1D/USD/5Y 0.0026", "USD 5Y vs ois/3M tenor_basis_bp 26")]
    [InlineData("CC_BASIS_SWAP/BASIS_SPREAD/USD/3M/JPY/6M/5Y -0.007", "JPYUSD 5Y vs 6M/3M cross_currency_basis_bp -70")]
    [InlineData("FXFWD/RATE/EUR/USD/1Y 140.5", "EURUSD 1Y fx_forward_points 140.5")]
    [InlineData("FX_OPTION/RATE_LNVOL/EUR/USD/1Y/ATM 0.09", "EURUSD 1Y fx_vol_pct 9")]
    public void OREs_rates_keep_their_floating_term(string line, string expected)
    {
        var quote = Assert.Single(Read($"20250211 {line}").Quotes).Value;

        Assert.Equal(expected, FormattableString.Invariant($"{quote.Key} {quote.Value}"));
    }

    [Fact]
    public void Lines_of_no_use_are_counted()
    {
        var fixings = Read(VendorFiles.OreFixings);

        Assert.Equal(["2025-02-10 USD-SOFR fixing_pct 4.35"], fixings.Lines());
        Assert.Equal(["lines not used: 1 fixings that are no interest rate (line 2)"], fixings.Warnings);
        Assert.Equal(["lines not used: 1 COMMODITY (line 3)"], Read(VendorFiles.OreMarket).Warnings);
    }

    [Theory]
    [InlineData(VendorFiles.SingleNames, "1.25%", "125", "column Spread5y is '125'; expected a number with %")]
    [InlineData(VendorFiles.RateXml, "30/360", "ACT/360", "its conventions are not standard ones for USD")]
    [InlineData(VendorFiles.OreWeights, "0.6", "60", "line 2: Weight is '60'; expected a decimal from 0 to 1")]
    public void A_file_that_would_be_misread_is_refused(string file, string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(file.Replace(right, wrong)));

    [Fact]
    public void A_history_needs_its_kind_and_takes_no_row_of_units_for_its_names()
    {
        Assert.Contains("say what its columns hold with --kind", Refusal($"Date,ACME,ZETA\n{Day},1,2"));
        Assert.Contains(
            "line 2: column ACME is 'USD'",
            Refusal($"Date,ACME,ZETA\n,USD,EUR\n{Day},1,2", Options((ReadOptions.Kind, "share_price"))));
    }

    [Fact]
    public async Task An_option_that_fits_no_column_is_refused()
    {
        var history = Desk.File($"Date,RF,ACME\n{Day},0.04,200");

        var result = await Desk.Try("import", history, "--kind", "cds_spread_bp", "--column", "FR=skip");

        Assert.Equal((1, "error: --column FR fits no column of the files"), (result.Status, result.Error.Trim()));
    }

    [Fact]
    public async Task An_alias_that_comes_later_takes_effect_when_the_file_is_imported_again()
    {
        await Desk.Import(VendorFiles.SingleNames, VendorFiles.YieldCurve, Trades(Cds("A")));
        var before = await Desk.Close(Day);
        await Desk.Import("name,currency,alias\nACME,USD,0a1b2c");
        await Desk.Import(VendorFiles.SingleNames);

        Assert.Equal("failed", before.Row("A", "pv").Status);
        Assert.Equal(125, (await Desk.Close(Day))["A", "par_spread_bp"], 1e-6);
        Assert.Contains("would stand for both", (await Desk.Try("import", Desk.File("name,currency,alias\nB,USD,0A1B2C"))).Error);
    }

    [Fact]
    public async Task An_index_of_ORE_is_marked_to_its_quote_and_a_member_takes_its_only_tier()
    {
        string[] tables = [VendorFiles.OreMarket, VendorFiles.OreWeights, Trades(Cds("I", "9Z8Y7X").Replace("cds", "index_cds"))];
        await Desk.Run(["import", .. tables.Select(table => Desk.File(table)), "--coupon", "100", "--maturity-5y", "2029-12-20"]);

        var report = await Desk.Close(Day);
        await Desk.Import("name,currency\n3D4E5F,USD");

        Assert.Equal(270, report["I", "par_spread_bp"], 1e-4);
        Assert.Equal("3D4E5F is quoted only as SECDOM", report.Row("3D4E5F", "default_probability_5y_pct").Reason);
        Assert.Contains(
            "of the tier SNRFOR, only of SECDOM; set tier",
            (await Desk.Close(Day)).Row("3D4E5F", "default_probability_5y_pct").Reason);
    }

    [Theory]
    [InlineData("GBp 300")]
    [InlineData("GBX 300")]
    [InlineData("GBP 3")]
    public async Task A_share_that_ORE_quotes_in_pence_is_valued_in_pounds(string price)
    {
        const string Call = """
            id,type,name,side,notional,currency,trade_date,maturity,option_type,strike,model
            CALL,equity_option,BARC,buy,1000,GBP,2025-02-10,2026-02-10,call,3,black
            """;
        var market = $"2025-02-10 IR_SWAP/RATE/GBP/0D/1D/5Y 0.04\n2025-02-10 EQUITY/PRICE/BARC/{price}";
        await Desk.Import("name,currency\nBARC,GBP", market, Quotes("2025-02-10,equity_vol_pct,BARC,1Y,30"), Call);

        Assert.Equal(411, (await Desk.Close("2025-02-10"))["CALL", "pv"], 3.0);
    }

    [Theory]
    [InlineData("GBp")]
    [InlineData("GBX")]
    [InlineData("gbx")]
    public async Task Pence_in_a_table_are_refused_rather_than_read_as_pounds(string currency)
    {
        var file = Desk.File($"date,kind,name,currency,value\n2025-02-10,share_price,BARC,{currency},300");

        Assert.Contains("in whole units", (await Desk.Try("import", file)).Error);
    }
}
