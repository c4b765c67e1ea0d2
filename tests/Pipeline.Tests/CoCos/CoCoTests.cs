using static RiskPipeline.Pipeline.Tests.CoCos.BankTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.CoCos;

public sealed class CoCoTests : DeskTest
{
    private const string At7 = "trigger=accounting trigger_ratio_pct=7";
    private const string WrittenOff = $"{At7} conversion=write_down residual_pct=0";

    [Fact]
    public async Task A_move_in_the_quotes_lasts_and_the_sensitivities_foretell_it()
    {
        await Desk.Import(
            Bank, Accounts, Prices, CoCo("A", WrittenOff),
            Quotes([.. Market(NextDay, 102, 19.8), .. Market(ThirdDay, 150, 14), .. Market("2025-02-14", 150, 14)]));

        var first = await Desk.Close(Day);
        var nudged = await Desk.Close(NextDay);
        var shocked = await Desk.Close(ThirdDay);
        var after = await Desk.Close("2025-02-14");

        var foretold = 2 * first["A", "cs01"] - first["A", "equity_delta"];
        Assert.Equal(1, (nudged["A", "clean_pv"] - first["A", "clean_pv"]) / foretold, 0.1);
        Assert.InRange(first["A", "clean_price_pct"] - shocked["A", "clean_price_pct"], 5, 20);
        Assert.Equal(shocked["A", "clean_price_pct"], after["A", "clean_price_pct"], 0.05);
        Assert.All(
            ["asset_vega", "trigger_sensitivity", "report_noise_sensitivity"], measure => Assert.True(first["A", measure] < 0));
        await Desk.Run("verify", "--date", ThirdDay);
    }

    [Fact]
    public async Task A_report_day_keeps_its_delta_and_the_rate_risk_is_a_bonds_duration()
    {
        await Desk.Import(Bank, Prices, Reported(Day, equity: 60), CoCo("A", WrittenOff));

        var reported = await Desk.Close(Day);
        var next = await Desk.Close(NextDay);

        Assert.InRange(reported["A", "equity_delta"] / next["A", "equity_delta"], 0.9, 1.1);
        Assert.InRange(-1e4 * reported["A", "ir01"] / reported["A", "pv"], 3, 5);
        Assert.Equal(1, reported["A", "ir01"] / reported["A", "discount_ir01"], 0.01);
    }

    [Fact]
    public async Task A_report_and_a_cut_dividend_move_the_price_on_their_days_and_not_again()
    {
        await Desk.Import(
            Bank, Accounts, Prices, CoCo("A", WrittenOff), Reported(NextDay, equity: 52),
            Quotes("2024-11-14,dividend,BANK,,0.2", "2025-02-14,dividend,BANK,,0"));
        async Task<double> Price(string date) => (await Desk.Close(date))["A", "clean_price_pct"];

        var before = await Price(Day);
        var reported = await Price(NextDay);
        var next = await Price(ThirdDay);
        var cut = await Price("2025-02-14");
        var later = await Price("2025-02-17");

        Assert.InRange(before - reported, 3, 20);
        Assert.Equal(reported, next, 0.05);
        Assert.True(cut < next);
        Assert.Equal(cut, later, 0.15);
    }

    [Fact]
    public async Task The_asset_distribution_and_the_curve_are_published_for_the_name()
    {
        await Desk.Import(
            Bank, Accounts, Prices, CoCo("A", WrittenOff),
            Quotes($"{Day},cds_spread_bp,BANK,1Y,45", $"{Day},cds_spread_bp,BANK,10Y,130"));

        var report = await Desk.Close(Day, "--all-models");

        Assert.Equal(94, report["BANK", "leverage_pct"], 0.3);
        Assert.InRange(report["BANK", "default_intensity_bp"], 40, 100);
        Assert.Equal(100 * (1 - 0.94 / 0.965), report["BANK", "distance_to_trigger_pct"], 0.3);
        var ofTheModel = report.Rows.Where(row => row.Model == "noisy_assets");
        double[] Curve(string measure) =>
            [.. ofTheModel.Where(row => row.Measure == measure).Select(row => row.Value!.Value).Order()];
        Assert.Equal([45, 100, 130], Curve("market_spread_bp").Select(spread => Math.Round(spread, 6)));
        Assert.All(Curve("model_spread_bp").Zip([45, 100, 130]), pair => Assert.Equal(1, pair.First / pair.Second, 0.03));
    }

    [Fact]
    public async Task A_curve_that_cannot_be_fitted_is_published_with_its_error()
    {
        await Desk.Import(Bank, Accounts, Prices, CoCo("A", WrittenOff), Quotes($"{Day},cds_spread_bp,BANK,1Y,900"));

        var report = await Desk.Close(Day, "--all-models");

        Assert.Equal("repaired", report.Row("A", "pv").Status);
        Assert.Contains("misses the", report.Row("A", "pv").Reason);
        var fitError = report.Rows.Single(row => row is { Measure: "fit_error_bp", Model: "noisy_assets" });
        Assert.InRange(fitError.Value!.Value, 25, 900);
    }

    [Fact]
    public async Task A_quoted_price_is_the_value_and_the_model_gives_its_gap_and_its_trigger()
    {
        await Desk.Import(
            Bank, Accounts, Prices, CoCo("MODEL", WrittenOff), CoCo("MARKED", $"{WrittenOff} isin=XS1"),
            Quotes($"{Day},clean_price_pct,XS1,,70"));

        var report = await Desk.Close(Day);

        Assert.Equal(700_000 + report["MODEL", "accrued"], report["MARKED", "pv"], 1e-6);
        Assert.Equal(report["MODEL", "clean_price_pct"] - 70, report["MARKED", "model_gap_pct"], 1e-9);
        Assert.Equal(-report["MARKED", "pv"], report["MARKED", "jump_to_default"]);
        await Desk.Import(CoCo("MODEL", WrittenOff.Replace("=7", $"={report["MARKED", "implied_trigger_ratio_pct"]}")));
        Assert.Equal(70, (await Desk.Close(Day))["MODEL", "clean_price_pct"], 1e-3);
    }

    [Fact]
    public async Task A_breach_is_flagged_until_it_is_confirmed_or_waived()
    {
        await Desk.Import(
            Bank, Accounts, Prices, Reported(Day, equity: 34), Reported(NextDay, equity: 50),
            CoCo("SHARES", $"{At7} conversion=shares_fixed conversion_price=40"),
            CoCo("DOWN", $"{At7} conversion=write_down residual_pct=25"),
            CoCo("PART", $"{At7} conversion=write_down_partial absorbing_capital_pct=2"),
            CoCo("WAIVED", WrittenOff),
            Quotes("2025-02-10,clean_price_pct,SHARES,,95"),
            Quotes(
                [.. "SHARES,,100 DOWN,,75 PART,,10 WAIVED,,0".Split(' ').Select(cells => $"{ThirdDay},converted_pct,{cells}")]));

        var pending = await Desk.Close(NextDay);
        var confirmed = await Desk.Close(ThirdDay);

        Assert.Equal((500_000, "partial"), (Math.Round(pending["SHARES", "pv"], 6), pending.Row("total", "pv").Status));
        Assert.StartsWith("TRIGGER BREACHED: BANK capital_ratio_pct was 6.8 on 2025-02-11", pending.Row("DOWN", "pv").Reason);
        Assert.Equal(0, pending["WAIVED", "pv"]);
        Assert.Equal((0, 500_000), (confirmed["SHARES", "pv"], confirmed["SHARES", "cash_flow"]));
        Assert.DoesNotContain(confirmed.Rows, row => row.Reason?.Contains("TRIGGER BREACHED") == true);
        Assert.All(["DOWN", "PART"], id => Assert.Equal(1, confirmed[id, "pv"] / pending[id, "pv"], 0.04));
        Assert.InRange(confirmed["WAIVED", "clean_price_pct"], 50, 100);
        Assert.False((await Desk.Close("2025-02-14")).Has("SHARES"));
    }

    [Fact]
    public async Task A_bond_bought_after_a_report_below_its_trigger_is_breached()
    {
        await Desk.Import(Bank, Reported("2025-01-30", equity: 34), Prices, CoCo("A", WrittenOff).Replace("2024-10-01", Day));

        Assert.StartsWith("TRIGGER BREACHED", (await Desk.Close(Day)).Row("A", "pv").Reason);
        Assert.Matches("CoCo triggers\n.*\n +A +(BANK +)?breached +partial +TRIGGER", (await Desk.Run("report")).Output);
    }

    [Fact]
    public async Task A_default_before_the_trigger_pays_the_cash_only_if_the_terms_say_so()
    {
        const string Cash = "trigger=accounting trigger_ratio_pct=1 conversion=cash residual_pct=50";
        await Desk.Import(
            Bank, Accounts, Prices, CoCo("PLAIN", Cash), CoCo("PAID", $"{Cash} paid_at_default=true"),
            Quotes($"{NextDay},default,BANK,,", $"{ThirdDay},auction_recovery_pct,BANK,,10"));

        var alive = await Desk.Close(Day);
        var defaulted = await Desk.Close(NextDay);
        var settled = await Desk.Close(ThirdDay);

        var undiscounted = 500_000 * alive["PAID", "default_first_probability_pct"] / 100;
        Assert.InRange((alive["PAID", "pv"] - alive["PLAIN", "pv"]) / undiscounted, Math.Exp(-0.01 * 5), 1);
        Assert.Equal(500_000 * Math.Exp(-0.01 * 30 / 365), defaulted["PAID", "pv"], 1e-6);
        Assert.Equal(defaulted["PAID", "pv"], alive["PAID", "pv"] + alive["PAID", "jump_to_default"], 1e-6);
        Assert.Equal((0, 0, 500_000), (defaulted["PLAIN", "pv"], settled["PAID", "pv"], settled["PAID", "cash_flow"]));
    }

    [Theory]
    [InlineData(WrittenOff)]
    [InlineData("trigger=asset trigger_ratio_pct=7 conversion=shares_fixed conversion_price=25")]
    public async Task A_live_tick_moves_the_price_as_far_as_the_next_days_fit_and_no_further(string terms)
    {
        await Desk.Import(Bank, Accounts, Prices, CoCo("A", terms), Quotes($"{Day},cds_spread_bp,BANK,1Y,45"));
        await using var service = await Desk.Serve();
        async Task<double> Price() => (await service.Settled())["A", "clean_price_pct"];
        var before = await Price();

        await service.Store("quotes", Quotes(Market(Day, spread: 125, share: 16)));
        var ticked = await Price();
        await service.Store("quotes", Quotes(Market(NextDay, spread: 125, share: 16)));

        Assert.InRange(before - ticked, 2, 20);
        Assert.Equal(ticked, await Price(), 0.05);
    }

    [Fact]
    public async Task A_market_trigger_is_simulated_on_fixed_paths_and_a_low_share_price_breaches_it()
    {
        await Desk.Import(
            Bank, Accounts, Prices, Quotes([.. Market(NextDay, spread: 105), .. Market(ThirdDay, share: 8)]),
            CoCo("M", "trigger=market trigger_price=10 conversion=shares_at_trigger floor_price=16"));

        var first = await Desk.Close(Day);
        var wider = await Desk.Close(NextDay);
        var breached = await Desk.Close(ThirdDay);

        Assert.InRange(first.Row("M", "pv").StdError!.Value, 1, 10_000);
        Assert.Equal(10, first["M", "share_price_at_conversion"], 1e-9);
        Assert.Equal(1, (wider["M", "clean_pv"] - first["M", "clean_pv"]) / (5 * first["M", "cs01"]), 0.25);
        Assert.Equal(500_000, breached["M", "pv"], 1e-6);
        Assert.Contains("TRIGGER BREACHED", breached.Row("M", "pv").Reason);
    }

    [Fact]
    public async Task A_perpetual_that_is_sure_to_be_called_is_a_dated_bond_and_one_asks_for_a_past_reset()
    {
        const string Plain = "distribution_threshold_pct=0 non_viability_pct=0";
        await Desk.Import(
            Entity(",report_dates", ",2025-04-24 2025-07-24"), Accounts, Prices, CoCo("DATED", WrittenOff),
            CoCo("PERPETUAL", $"{WrittenOff} {Plain} first_call_date=2030-03-20 reset_spread_bp=90000", maturity: ""),
            CoCo("RESET", $"{WrittenOff} first_call_date=2025-01-20 reset_spread_bp=400 day_count=act/act", maturity: ""));

        var report = await Desk.Close(Day);

        Assert.Equal(report["DATED", "pv"], report["PERPETUAL", "pv"], 0.5);
        Assert.Equal(0, report["PERPETUAL", "extension_probability_pct"], 1e-3);
        Assert.Equal("ok", report.Row("PERPETUAL", "pv").Status);
        Assert.Contains("coupon was reset on 2025-01-20", report.Row("RESET", "pv").Reason);
        Assert.Equal(1e6 * (Math.Exp(0.01) - 1 + 0.04) * 22 / 365, report["RESET", "accrued"], 1.0);
    }

    [Theory]
    [InlineData("total_assets", "needs total_assets")]
    [InlineData("capital_ratio_pct", "no capital_ratio_pct")]
    [InlineData("market_cap", "no market_cap")]
    [InlineData("cds_spread_bp", "no CDS quotes")]
    public async Task A_missing_input_fails_the_bond_with_what_to_supply(string missing, string reason)
    {
        string Without(string table) => string.Join('\n', table.Split('\n').Where(line => !line.Contains(missing)));
        await Desk.Import(Bank, Without(Accounts), Without(Prices), CoCo("A", WrittenOff));

        var pv = (await Desk.Close(Day)).Row("A", "pv");

        Assert.Equal("failed", pv.Status);
        Assert.Contains(reason, pv.Reason);
    }

    [Theory]
    [InlineData(WrittenOff, "", "first_call_date")]
    [InlineData($"{WrittenOff} reset_spread_bp=400", "2030-03-20", "needs a first_call_date")]
    [InlineData($"{WrittenOff} first_call_date=2027-03-20 call_every_months=6", "", "between coupon dates")]
    [InlineData($"{WrittenOff} floor_price=5", "2030-03-20", "does not apply to write_down")]
    [InlineData($"{WrittenOff} paid_at_default=true", "2030-03-20", "does not apply to write_down")]
    [InlineData($"{WrittenOff} trigger_price=5", "2030-03-20", "does not apply to accounting")]
    [InlineData("trigger=market trigger_price=5 conversion=shares_at_trigger non_viability_pct=6", "2030-03-20", "to market")]
    [InlineData("trigger=market conversion=shares_at_trigger", "2030-03-20", "trigger_price")]
    public async Task Terms_that_contradict_each_other_are_refused(string terms, string maturity, string problem)
    {
        var result = await Desk.Try("import", Desk.File(CoCo("A", terms, maturity)));

        Assert.Equal(1, result.Status);
        Assert.Contains(problem, result.Error);
    }
}
