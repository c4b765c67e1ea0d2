using System.Text.Json;
using RiskPipeline.Reporting.Analysis;
using RiskPipeline.Shared.Results;
using RiskPipeline.Shared.Web;
using static System.FormattableString;
using static RiskPipeline.Pipeline.Tests.Counterparty.CrossAssetTables;
using static RiskPipeline.Pipeline.Tests.Counterparty.NettingTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Counterparty;

public sealed class ClientQuoteTests : DeskTest
{
    private const string Limits = "limit,scope,id,measure,max";

    [Fact]
    public async Task A_quote_gives_the_costs_capital_hedges_and_limits_that_booking_the_trade_would()
    {
        await Import(
            Set(), Swap("OLD", 4.0),
            Table(Limits, "pfe,netting_set,,pfe_95,1e6", "cva,book,total,cva,1e5", "ir,book,total,ir01,1e4"),
            Table(Limits, "capital,book,total,ba_cva_reduced,1e7"));
        await Desk.Close(Today);

        var quote = await Quote(Swap("NEW", 4.2));
        await Desk.Import(Swap("NEW", 4.2));
        var booked = await Desk.Close(Today);

        ChangeRow Row(string measure, string? factor = null) =>
            quote.Single(row => row.Measure == measure && row.RiskFactor == factor);
        Assert.All(
            ["fca", "fba", "kva", "xva", "ead", "cva_cs01", "cva_ir01"],
            measure => Assert.Equal(1, Row(measure).After!.Value / booked["NS", measure], 1e-3));
        var hedge = booked.Rows.Single(row => row is { Id: "CLIENT", Measure: "cva_hedge_notional", Bucket: null });
        Assert.Equal(1, Row("cva_hedge_notional", "CLIENT").After!.Value / hedge.Value!.Value, 1e-3);
        Assert.DoesNotContain(quote, row => row is { Measure: "cva_hedge_notional", RiskFactor: "US" });
        foreach (var (limit, factor) in new[] { ("pfe", "pfe NS"), ("cva", "cva"), ("ir", "ir") })
        {
            var usage = booked.Rows.Single(row => row.Id == limit && row.Measure == "limit_usage_pct").Value!.Value;
            Assert.Equal(usage, Row("limit_usage_pct", factor).After!.Value, 0.1);
        }

        Assert.Contains("above 1,000,000", Row("limit_headroom", "pfe NS").Reason);
        Assert.Equal(Status.Failed, Row("limit_usage_pct", "capital").Status);
    }

    [Fact]
    public async Task Charging_the_running_spread_earns_the_total_while_both_parties_are_alive()
    {
        await Import(Set());

        var quote = await Quote(Swap("NEW", 4.2));
        var xva = quote.Single(row => row.Measure == "xva");
        var charged = await Quote(Swap("NEW", 4.2 - xva.RunningBp!.Value / 100));

        // Discounted at 4.2% over five years, the mean survival is (1 - exp(-5 (r + h))) / (r + h) over the same without h.
        static double Annuity(double rate) => (1 - Math.Exp(-5 * rate)) / rate;
        var meanSurvival = Annuity(0.042 + 0.027 / 0.6) / Annuity(0.042);
        Assert.Equal(1, (charged[0].Change - quote[0].Change)!.Value * meanSurvival / xva.Change!.Value, 0.005);
        Assert.Contains("NEW: pay_fixed swap on USD-SOFR, 20,000,000 USD", xva.Terms);
        Assert.EndsWith("With CLIENT: collateral none", xva.Terms);
    }

    [Fact]
    public async Task A_ranking_compares_sets_in_one_currency_and_puts_one_that_fails_last()
    {
        await Import(
            Table(Sets, "NS,CLIENT,USD,none", "YEN,CLIENT,JPY,market_value", "BROKEN,NOBODY,USD,none"),
            Quotes($"{Today},fx_rate,USDJPY,,150"));

        var totals = (await Quote(Swap("NEW", 4.2), "--rank", "BROKEN,NS,YEN"))
            .FindAll(row => row.Measure == "xva" || row.Status == Status.Failed);

        Assert.Equal([("YEN", 1), ("NS", 2), ("BROKEN", (int?)null)], totals.Select(row => (row.NettingSet, row.Rank)));
        Assert.True(totals[0].Change > totals[1].Change, "the yen amount is the larger number");
    }

    [Fact]
    public async Task Doubling_a_position_doubles_a_dynamic_margin_that_is_stated()
    {
        await Import(
            $"{Sets},initial_margin,initial_margin_posted\nNS,CLIENT,USD,market_value,dynamic,400000", Swap("OLD", 4.2));

        var quote = await Quote(Swap("NEW", 4.2));

        Assert.All(
            quote.FindAll(row => row.Measure is "initial_margin_posted" or "mva"),
            row => Assert.Equal(2, row.After!.Value / row.Before!.Value, 1e-3));
        Assert.Equal(400_000, quote.Single(row => row.Measure == "initial_margin_posted").Before);
    }

    private static string Swap(string id, double ratePct) =>
        OvernightSwaps(Invariant($"{id},USD-SOFR,pay_fixed,20000000,USD,2030-02-12,{ratePct}"));

    private Task<CommandResult> Import(params string[] tables) =>
        Desk.Import([Parties, Spreads(), Dollars, Funding(), $"{FewPaths}\ncost_of_capital_pct,10", .. tables]);

    [Theory]
    [InlineData("none,hedge,", "mva")]
    [InlineData("threshold,,5000000", "cva")]
    public async Task Both_sides_of_a_quote_keep_the_margin_on_a_hedge_and_the_reported_balance(string terms, string measure)
    {
        var balance = $"netting_set,date,collateral_balance\nNS,{Today},{(measure == "cva" ? -3_000_000 : 0)}";
        await Import($"{Sets},initial_margin,threshold_counterparty\nNS,CLIENT,USD,{terms}", Swap("OLD", 4.0), balance);
        var before = await Desk.Close(Today);

        var quote = await Quote(Swap("NEW", 4.2));
        await Desk.Import(Swap("NEW", 4.2));
        var after = await Desk.Close(Today);

        Assert.All([measure, "ead"], figure =>
        {
            var row = quote.Single(change => change.Measure == figure && change.RiskFactor is null);
            Assert.Equal(1, row.Before!.Value / before["NS", figure], 1e-3);
            Assert.Equal(1, row.After!.Value / after["NS", figure], 1e-3);
        });
    }

    private async Task<List<ChangeRow>> Quote(string trades, params string[] options)
    {
        var result = await Desk.Run(["what-if", Desk.File(trades), "--format", "json", .. options]);
        return JsonSerializer.Deserialize<List<ChangeRow>>(result.Output, PublicJson.Options)!;
    }
}
