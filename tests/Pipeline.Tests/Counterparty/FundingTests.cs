using RiskPipeline.Quant.Dates;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Pipeline.Tests.Counterparty.CrossAssetTables;
using static RiskPipeline.Pipeline.Tests.Counterparty.NettingTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Counterparty;

/// <summary>
/// Funding, collateral, margin and capital. Figures that are not worked by hand are from a plain simulation of 131,072 paths.
/// </summary>
public sealed class FundingTests : DeskTest
{
    private const string DynamicSet = $"{Sets},model,initial_margin\nNS,CLIENT,USD,market_value,independent,dynamic";

    // This is the 99% quantile of a normal move over ten business days, for each unit of volatility a year.
    private static readonly double TenDayQuantile = 2.3263 * Math.Sqrt(14.0 / 365);

    private static readonly string MillionInAYear =
        InSet("id,type,name,side,notional,currency,maturity,strike,status,fee,fee_date",
            "FEE,fx_forward,EURUSD,buy,1,USD,2030-02-12,1,terminated,-1000000,2026-02-10");

    [Fact]
    public async Task A_forward_has_its_funding_with_risk_allocation_stress_and_explain()
    {
        var report = await Close(Set(), EuroForward, Funding());

        Assert.Equal(15_131.6, report["NS", "fca"], 378.0);
        Assert.Equal(5377.6, report["NS", "fba"], 134.0);
        Assert.Equal(report["NS", "fca"] - report["NS", "fba"], report["total", "fva"], 1e-6);
        Assert.Equal(report["NS", "cva"] + report["NS", "fca"] - report["NS", "dva"], report["NS", "xva"], 1e-6);
        Assert.Equal(report["NS", "fva"], report["FWD", "allocated_fva"], 1e-6);
        Assert.Equal(report["NS", "fca"] / 80 - report["NS", "fba"] / 30, report["NS", "fva_funding01"], 0.01);
        var stress = await Desk.Ask("stress", "--scenario", "spreads-up-50pct");
        Assert.True(stress.Single(line => line.Is("NS", "fca"))["change"] < 0, "wider spreads shorten the funding");

        await Desk.Import(Funding(borrowingBp: 100));
        await Desk.Close(Today);
        var explained = (await Desk.Ask("explain", "--from-version", "1")).Where(line => line.Is("NS", "fca")).ToList();
        Assert.Equal(report["NS", "fca"] / 4, Assert.Single(explained)["funding"], 0.01);
    }

    [Fact]
    public async Task Our_own_credit_counts_once_as_the_larger_of_DVA_and_the_funding_benefit()
    {
        var report = await Close(Set(), EuroForward, Funding(borrowingBp: 200, lendingBp: 200), NoSensitivities);

        Assert.True(report["NS", "fba"] > report["NS", "dva"]);
        Assert.Equal(report["NS", "cva"] + report["NS", "fva"], report["NS", "xva"], 1e-6);
    }

    // Under contagion and the copula the name and the parties tend to survive together, which the closed form leaves out.
    [Theory]
    [InlineData("independent", 0.03)]
    [InlineData("intensity", 0.03)]
    [InlineData("contagion", 0.15)]
    [InlineData("copula", 0.15)]
    public async Task A_CDS_far_from_par_is_funded_as_its_value_runs_off(string model, double tolerance)
    {
        var cds = TradesWith("netting_set", $"C,cds,WIDE,buy,10000000,USD,{Today},2029-12-20,100,NS");
        var spread = Quotes($"{Today},cds_spread_bp,WIDE,5Y,600");

        var report = await Close(Set(model: model), cds, spread, Funding(borrowingBp: 80, lendingBp: 80), NoSensitivities);

        // On flat curves the mean discounted value is pv (exp(-k t) - exp(-k T)) / (1 - exp(-k T)), with k = rate + hazard.
        var maturity = Date(Today).YearsUntil(new(2029, 12, 20));
        var decay = 0.042 + 0.06 / 0.6;
        var partiesHazard = (0.02 + 0.007) / 0.6;
        double Annuity(double rate) => (1 - Math.Exp(-rate * maturity)) / rate;
        var atMaturity = Math.Exp(-decay * maturity);
        var yearsFunded = (Annuity(decay + partiesHazard) - atMaturity * Annuity(partiesHazard)) / (1 - atMaturity);
        Assert.Equal(1, report["NS", "fva"] / (0.008 * report["NS", "pv"] * yearsFunded), tolerance);
    }

    [Fact]
    public async Task A_cross_currency_swap_is_funded_until_its_final_exchange()
    {
        var swap = InSet(
            "id,type,name,side,currency,notional,rate_pct,other_currency,other_notional,other_rate_pct,other_coupons_per_year,"
            + "other_day_count,start_date,maturity,coupons_per_year,day_count,payment_lag_days",
            "X,cross_currency_swap,EURUSD,receive,EUR,10000000,2.3,USD,10300000,4.2,1,act/360,2025-02-12,2035-02-12,1,act/360,0");

        var report = await Close(Set(), swap, Funding(), NoSensitivities);

        Assert.Equal(60_423.2, report["NS", "fca"], 1510.0);
        Assert.Equal(6208.3, report["NS", "fba"], 155.0);
    }

    [Fact]
    public async Task Without_funding_quotes_there_are_no_funding_rows_and_one_spread_serves_for_both()
    {
        var without = await Close(Set(), EuroForward, FastSettings);
        Assert.DoesNotContain(without.Rows, row => row.Measure is "fca" or "fva" or "mva" or "fva_netted");

        await Desk.Import(Quotes($"{Today},borrowing_spread_bp,USD,,80"));
        var report = await Desk.Close(Today);

        Assert.Equal(("repaired", "ok"), (report.Row("NS", "fva").Status, report.Row("NS", "cva").Status));
        Assert.Equal(1, report["NS", "fba"] / (5377.6 * 80 / 30), 0.1);
    }

    [Fact]
    public async Task Dynamic_margin_costs_its_funding_and_lowers_the_exposure()
    {
        var report = await Close(DynamicSet, EuroForward, Funding(), NoSensitivities);

        Assert.Equal(11_940.5, report["NS", "mva"], 716.0);
        Assert.InRange(report["NS", "cva"], 0, 5164 * 0.05);

        // MVA is the borrowing spread on the margin's profile, discounted and weighted by both parties' survival.
        var profile = ProfileOf("expected_initial_margin", report).Prepend((Years: 0, Mean: report["NS", "initial_margin_model"]))
            .Select(point => (point.Years, Cost: 0.008 * point.Mean * Math.Exp(-(0.042 + 0.027 / 0.6) * point.Years))).ToList();
        var integral = profile.Zip(profile.Skip(1), (from, to) => (to.Years - from.Years) * (from.Cost + to.Cost) / 2).Sum();
        Assert.Equal(1, integral / report["NS", "mva"], 0.03);

        var stated = 2 * Math.Round(report["NS", "initial_margin_model"]);
        await Desk.Import(
            $"{Sets},model,initial_margin,initial_margin_posted\nNS,CLIENT,USD,market_value,independent,dynamic,{stated}");
        Assert.Equal(2, (await Desk.Close(Today))["NS", "mva"] / report["NS", "mva"], 0.01);
    }

    [Fact]
    public async Task The_margin_of_an_option_follows_its_delta()
    {
        var option = InSet(
            "id,type,name,side,notional,currency,maturity,strike,expiry,option_type",
            "OPT,fx_option,EURUSD,buy,10000000,EUR,2025-08-12,1.04,2025-08-12,call");

        var report = await Close(DynamicSet, option, Quotes($"{Today},fx_vol_pct,EURUSD,2025-08-12,8"), FewPaths);

        var delta = 100 * report["total", "fx_delta"];
        Assert.Equal(1, report["NS", "initial_margin_model"] / (TenDayQuantile * 0.08 * delta), 0.08);
    }

    [Fact]
    public async Task A_spread_on_collateral_costs_that_spread_on_the_discounted_balance()
    {
        var set = $"{Sets},collateral_spread_bp\nNS,CLIENT,USD,market_value,25";

        var report = await Close(set, MillionInAYear, NoSensitivities);

        Assert.Equal(0.0025 * report["NS", "pv"], report["NS", "colva"], 0.01);
    }

    [Fact]
    public async Task Capital_against_a_certain_claim_costs_its_return_while_both_parties_are_alive()
    {
        var report = await Close(Set(), MillionInAYear, $"{NoSensitivities}\ncost_of_capital_pct,10");

        // The discounted claim is constant, and so is its capital: 8% of a weight of 100%, and 0.65 of the stand-alone charge.
        var capital = 0.08 * report["NS", "ead"] + 0.65 * report["CLIENT", "scva"];
        var hazard = (0.02 + 0.007) / 0.6;
        Assert.Equal(1, report["NS", "kva"] / (0.1 * capital * (1 - Math.Exp(-hazard)) / hazard), 0.002);
        Assert.NotEmpty(ProfileOf("expected_capital", report));
        Assert.All(ProfileOf("expected_capital", report), point => Assert.InRange(point.Mean / capital, 1, 1.05));
    }

    [Theory]
    [InlineData("buy", 1)]
    [InlineData("sell", 0)]
    public async Task Funding_nets_across_sets_only_where_their_needs_offset(string side, double fractionLeft)
    {
        var other = Table(
            "id,type,name,side,notional,currency,maturity,strike,trade_date,netting_set",
            $"OTHER,fx_forward,EURUSD,{side},10000000,EUR,2030-02-12,1.13,{Today},NB");

        var report = await Close(Set(), $"{Sets}\nNB,CLIENT,EUR,none", EuroForward, other, Funding(), NoSensitivities);

        Assert.True(report["total", "fva"] > 15_000);
        Assert.Equal(fractionLeft, report["total", "fva_netted"] / report["total", "fva"], 0.02);
    }

    [Fact]
    public async Task The_net_view_takes_the_hedges_held_from_the_risk_of_CVA_and_never_hedges_our_own_name()
    {
        var hedge = TradesWith("cleared,hedges_cva_of", $"H,cds,CLIENT,buy,300000,USD,{Today},2029-12-20,100,true,CLIENT");
        var flow = TradesWith("cleared", $"F,cds,CLIENT,sell,5000000,USD,{Today},2029-12-20,100,true");

        var report = await Close(Set(), EuroForward, hedge, flow, FewPaths);

        double OfName(string name, string measure) =>
            report.Rows.Single(row => row is { Scope: "name", Bucket: null } && row.Id == name && row.Measure == measure)
                .Value!.Value;
        Assert.Equal(report["H", "cs01"] - OfName("CLIENT", "cva_cs01"), OfName("CLIENT", "net_cs01"), 1e-9);
        Assert.Equal(OfName("CLIENT", "cva_hedge_notional") - 300_000, OfName("CLIENT", "net_hedge_notional"), 1.0);

        // The hedge of the trades buys back what F sold, whole or by tenor, and leaves the hedge of CVA alone.
        var ofTrades = report.Rows.Where(row => row is { Id: "CLIENT", Measure: "hedge_notional" }).ToList();
        Assert.Equal([null, "5Y"], ofTrades.Select(row => row.Bucket));
        Assert.All(ofTrades, row => Assert.Equal(5_000_000, row.Value!.Value, 1.0));
        Assert.Equal(-report["NS", "cva_fx_delta"], report["total", "net_fx_delta"], 1e-9);
        Assert.DoesNotContain(report.Rows, row => row.Id == "US" && row.Measure.EndsWith("notional", StringComparison.Ordinal));
    }

    private async Task<Report> Close(params string[] tables)
    {
        await Desk.Import([Parties, Spreads(), Dollars, Euros, EuroDollar, EuroCorrelations, .. tables]);
        return await Desk.Close(Today);
    }

    private static IEnumerable<(double Years, double Mean)> ProfileOf(string measure, Report report) =>
        from row in report.Rows
        where row.Measure == measure
        orderby row.Bucket
        select (Date(Today).YearsUntil(Date(row.Bucket!)), row.Value!.Value);

    private static DateOnly Date(string text) => CellText.Date(text)!.Value;
}
