using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Pipeline.Tests.Laws.Books;
using RiskPipeline.Quant.Dates;
using RiskPipeline.Quant.Numerics;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Valuation.Capital.SaCcr;
using static RiskPipeline.Pipeline.Tests.Counterparty.NettingTables;
using static RiskPipeline.Pipeline.Tests.Swaps.RateTables;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Capital;

/// <summary>Each product's add-on under SA-CCR, against the formulas of CRE52 written out.</summary>
public sealed class SupervisoryTradeTests : CapitalTest
{
    private const string Header = "id,type,name,side,notional,currency,trade_date,maturity,netting_set";
    private const string Ratings = "name,currency,own,rating\nUS,USD,true,\nACME,USD,,BB+\nZETA,USD,,Baa3";

    private List<Figure> _figures = [];

    [Fact]
    public void Every_product_has_a_classifier() => Assert.Equal(
        StoredBook.Services.GetServices<ITradeType>().Select(type => type.Type).Except([Trade.Unsupported]).Order(),
        SupervisoryTrades.ByType.Keys.Order());

    [Fact]
    public async Task Every_generated_trade_has_an_add_on_that_its_opposite_cancels()
    {
        var book = new BookGenerator(seed: 1).EveryProduct;
        static string Opposite(string side) => side switch
        {
            "buy" => "sell",
            "sell" => "buy",
            "pay" => "receive",
            "receive" => "pay",
            _ => side == "pay_fixed" ? "receive_fixed" : "pay_fixed",
        };
        var template = new BookGenerator(seed: 1).Netted().NettingSets[0];
        TradeRow[] trades =
        [
            .. book.Trades.SelectMany(trade => new[]
            {
                trade with { NettingSet = $"ONE-{trade.Id}" },
                trade with { Id = $"SAME-{trade.Id}", NettingSet = $"BOTH-{trade.Id}" },
                trade with { Id = $"BACK-{trade.Id}", NettingSet = $"BOTH-{trade.Id}", Side = Opposite(trade.Side) },
            }),
        ];
        var sets = trades.Select(trade => trade.NettingSet!).Distinct().Select(id => template with { NettingSet = id });
        using var stored = new StoredBook(book with { Trades = [.. trades], NettingSets = [.. sets] });
        await stored.Desk.Import(stored.Book.Tables());

        Assert.All(book.Trades, trade =>
        {
            Figure AddOn(string set) => stored.OfUnit("netting-set-ead", set).Whole(set, CapitalMeasure.AddOn);
            var alone = AddOn($"ONE-{trade.Id}");
            Assert.True(alone.Value > 0, $"{alone}");
            Assert.DoesNotContain("leaves out", alone.Reason ?? "");

            Assert.Equal(0, AddOn($"BOTH-{trade.Id}").Value!.Value, 1e-6);
        });
    }

    [Fact]
    public async Task Linear_rate_trades_follow_their_dates_and_notionals()
    {
        await Evaluate(Table(
            $"{Header},floating,rate_pct,start_date,notionals,break_dates,other_floating",
            $"A,swap,USD-SOFR,pay_fixed,1e7,USD,{Day},2035-02-13,PLAIN,ois,3,2026-02-13,,,",
            $"B,swap,USD-SOFR,receive_fixed,1e7,USD,{Day},2029-02-13,PLAIN,ois,3,2025-02-13,,,",
            $"C,swap,USD-SOFR,pay_fixed,1e7,USD,{Day},2029-02-13,AMORTISING,ois,3,2025-02-13,2026-02-13:2000000,,",
            $"D,swap,USD-SOFR,pay_fixed,1e7,USD,{Day},2029-02-13,BREAK,ois,3,2025-02-13,,2025-08-13,",
            $"E,fra,USD-3M,buy,1e7,USD,{Day},2025-11-13,FRA,3M,3,2025-08-13,,,",
            $"F,basis_swap,USD-3M,receive,1e7,USD,{Day},2029-02-13,BASIS,3M,,2025-02-13,,,ois",
            $"G,basis_swap,USD-SOFR,receive,4e6,USD,{Day},2029-02-13,BASIS,ois,,2025-02-13,,,3M"));

        var tenYears = 1e7 * Duration("2026-02-13", "2035-02-13");
        var fourYears = 1e7 * Duration("2025-02-13", "2029-02-13");
        var average = (365 + 0.2 * 1096) / 1461;
        var halfYear = Math.Sqrt(Years("2025-08-13"));
        AssertAddOn(0.005 * Math.Sqrt(tenYears * tenYears + fourYears * fourYears - 1.4 * tenYears * fourYears), "PLAIN");
        AssertAddOn(0.005 * average * fourYears, "AMORTISING");
        AssertAddOn(0.005 * halfYear * fourYears, "BREAK");
        AssertAddOn(0.005 * halfYear * 1e7 * Duration("2025-08-13", "2025-11-13"), "FRA");
        AssertAddOn(0.0025 * 0.6 * fourYears, "BASIS", "basis:USD-3M/USD-OIS");
    }

    [Fact]
    public async Task Swaptions_follow_their_settlement_and_exercise()
    {
        await Evaluate(Table(
            $"{Header},floating,rate_pct,start_date,option_type,expiry,settlement,exercise_dates,exercised",
            $"A,swaption,USD-SOFR,buy,1e7,USD,{Day},2030-08-13,PHYSICAL,ois,3.5,2025-08-13,receiver,2025-08-11,,,",
            $"B,swaption,USD-SOFR,buy,1e7,USD,{Day},2030-08-13,CASH,ois,3.5,2025-08-13,receiver,2025-08-11,cash,,",
            $"C,swaption,USD-SOFR,buy,1e7,USD,{Day},2030-08-13,BERMUDAN,ois,3.5,2025-08-13,payer,,,2025-08-11 2027-08-11,",
            "D,swaption,USD-SOFR,sell,1e7,USD,2025-01-02,2030-08-13,EXERCISED,ois,3.5,2025-08-13,receiver,2025-02-10,,,true",
            $"E,swap,USD-SOFR,receive_fixed,4e6,USD,{Day},2030-08-13,EXERCISED,ois,3.5,2025-08-13,,,,,"));

        var swap = 0.005 * 1e7 * Duration("2025-08-13", "2030-08-13");
        var put = 1 - CallDelta(Value("A", Measure.ParRate) / 3.5, 0.5, "2025-08-11");
        AssertAddOn(put * swap, "PHYSICAL");
        AssertAddOn(put * swap * Math.Sqrt(Years("2025-08-11")), "CASH");
        AssertAddOn(CallDelta(Value("C", Measure.ParRate) / 3.5, 0.5, "2027-08-11") * swap, "BERMUDAN");
        AssertAddOn(0.6 * swap, "EXERCISED");
    }

    [Fact]
    public async Task A_cap_is_its_caplets_whether_it_stands_alone_or_limits_a_swap()
    {
        await Evaluate(Table(
            $"{Header},floating,rate_pct,start_date,cap_pct",
            $"A,cap,USD-3M,buy,1e7,USD,{Day},2029-05-14,COLLAR,3M,3.2,2026-05-14,",
            $"B,floor,USD-3M,sell,1e7,USD,{Day},2029-05-14,COLLAR,3M,3.2,2026-05-14,",
            $"C,cap,USD-3M,buy,1e7,USD,{Day},2029-05-14,CAP,3M,3.2,2026-05-14,",
            $"D,swap,USD-3M,pay_fixed,1e7,USD,{Day},2029-05-14,CAPPED,3M,3,2026-05-14,3.2"));

        var swap = 0.005 * 1e7 * Duration("2026-05-14", "2029-05-14");
        AssertAddOn(swap, "COLLAR");
        AssertAddOn(swap - Value("CAP", CapitalMeasure.AddOn), "CAPPED");
        Assert.InRange(Value("CAP", CapitalMeasure.AddOn) / swap, 0.55, 0.7);
        Assert.Equal(Years("2029-05-14"), Value("CAP", Measure.EffectiveMaturity), 1e-9);
    }

    [Fact]
    public async Task FX_trades_count_their_foreign_leg_however_they_name_the_pair()
    {
        await Evaluate(Table(
            $"{Header},strike,option_type,expiry,rate_pct,other_rate_pct,other_notional",
            $"A,fx_forward,EURUSD,buy,13000000,USD,{Day},2025-08-13,FORWARD,1.3,,,,,",
            $"B,fx_forward,EURGBP,buy,1e7,EUR,{Day},2027-02-16,CROSS,0.9,,,,,",
            $"C,fx_option,EURUSD,buy,1e7,EUR,{Day},2027-02-16,CALL,1.25,call,2027-02-11,,,",
            $"D,fx_option,USDEUR,buy,1e7,EUR,{Day},2027-02-16,PUT,0.8,put,2027-02-11,,,",
            $"E,cross_currency_swap,EURUSD,pay,12000000,USD,{Day},2030-02-13,SWAP,,,,3,3,1e7",
            $"F,fx_forward,EURUSD,sell,4e6,EUR,{Day},2027-02-16,SWAP,1.3,,,,,"));

        var call = 0.04 * 12.5e6 * CallDelta(1, 0.15, "2027-02-11");
        AssertAddOn(0.04 * 12.5e6 * Math.Sqrt(Years("2025-08-13")), "FORWARD", "fx:EURUSD");
        AssertAddOn(0.04 * 9e6 * 1.5, "CROSS", "fx:EURGBP");
        AssertAddOn(call, "CALL", "fx:EURUSD");
        AssertAddOn(call, "PUT", "fx:EURUSD");
        AssertAddOn(0.04 * 1.25 * 6e6, "SWAP", "fx:EURUSD");
    }

    [Fact]
    public async Task Credit_trades_follow_ratings_strikes_and_defaults()
    {
        await Evaluate(
            Table(
                $"{Header},coupon_bp,attach_pct,detach_pct,option_type,expiry,strike_bp,coupons_per_year",
                $"A,cds,ACME,buy,1e7,USD,{Day},2029-12-20,NAMES,100,,,,,,",
                $"B,cds,ZETA,sell,1e7,USD,{Day},2029-12-20,NAMES,100,,,,,,",
                $"C,index_cds,IX,buy,1e7,USD,{Day},2029-12-20,INDEX,100,,,,,,",
                $"D,tranche,IX,buy,1e7,USD,{Day},2029-12-20,TRANCHE,100,5,30,,,,",
                $"E,cds_option,ACME,buy,1e7,USD,{Day},2029-12-20,OPTION,,,,payer,2025-08-11,250,",
                $"F,bond,ACME,buy,1e7,USD,{Day},2029-12-20,BOND,500,,,,,,2",
                $"G,cds,ACME,buy,4e6,USD,{Day},2029-12-20,BOND,100,,,,,,"),
            "index,name,weight_pct\nIX,ACME,30\nIX,ZETA,60\nIX,GONE,10",
            Quotes($"{Day},cds_vol_pct,ACME,6M,50", "2024-06-03,default,GONE,,", "2024-06-28,auction_recovery_pct,GONE,,20"),
            Table("date,kind,name,tenor,value,attach_pct,detach_pct", $"{Day},base_correlation_pct,IX,2029-12-20,30,0,30"));

        var notional = 1e7 * Duration(Day, "2029-12-20");
        var (bought, sold) = (0.0106 * notional, -0.0054 * notional);
        var option = CallDelta(Value("E", Measure.ForwardSpread) / 250, 1, "2025-08-11") * Math.Sqrt(Years("2025-08-11"));
        AssertAddOn(Math.Sqrt(bought * bought + sold * sold + 2 * 0.25 * bought * sold), "NAMES", "credit");
        AssertAddOn(0.0038 * 0.9 * notional, "INDEX", "credit");
        AssertAddOn(0.0106 * option * 1e7 * Duration("2025-08-11", "2029-12-20"), "OPTION", "credit");
        AssertAddOn(0.6 * bought, "BOND", "credit");
        AssertAddOn(0.005 * notional, "BOND");

        // The pool has lost 8%, which leaves 22 of the tranche's 25 points at the bottom of the remaining 90.
        AssertAddOn(0.0038 * 15 / (1 + 14 * 22.0 / 90) * 22 / 25 * notional, "TRANCHE", "credit");
    }

    [Fact]
    public async Task A_share_index_has_its_own_factor_and_correlation()
    {
        await Evaluate(
            Table(
                $"{Header},strike",
                $"A,equity_forward,ACME,buy,1000,USD,{Day},2027-02-11,NS,90",
                $"B,equity_forward,SPX,sell,1000,USD,{Day},2027-02-11,NS,90"),
            Shares("ACME"), Shares("SPX"), "name,currency,equity_bucket\nSPX,USD,12");

        AssertAddOn(1e5 * Math.Sqrt(0.32 * 0.32 + 0.2 * 0.2 - 2 * 0.5 * 0.8 * 0.32 * 0.2), "NS", "equity");
    }

    private static double Years(string date) => Today.YearsUntil(DateOnly.ParseExact(date, "O"));

    private static double Duration(string start, string end) =>
        (Math.Exp(-0.05 * Years(start)) - Math.Exp(-0.05 * Years(end))) / 0.05;

    private static double CallDelta(double forwardOverStrike, double volatility, string expiry) => Gaussian.Cdf(
        (Math.Log(forwardOverStrike) + 0.5 * volatility * volatility * Years(expiry)) / (volatility * Math.Sqrt(Years(expiry))));

    /// <summary>Values a table of trades, and the uncollateralised netting sets that it names.</summary>
    private async Task Evaluate(string trades, params string[] tables)
    {
        var column = Header.Split(',').Length - 1;
        string[] sets = [.. trades.Split('\n').Skip(1).Select(row => row.Split(',')[column]).Distinct()];
        var nettingSets = Table(Sets, [.. sets.Select(id => $"{id},BANK,USD,none")]);
        _figures = await AtClose(
            [Ratings, Market(), Currencies, Volatilities, nettingSets, trades, .. tables],
            inputs => inputs.ValueUnits(Scope.Trade).Concat(sets.Select(id => new Shared.Steps.UnitId("netting-set-ead", id)))
                .SelectMany(inputs.Figures));
    }

    private double Value(string id, string measure, string? riskFactor = null)
    {
        var figure = _figures.Find(figure => figure.Id == id && figure.Measure == measure && figure.RiskFactor == riskFactor);
        Assert.True(figure?.Value is not null, string.Join('\n', _figures.Where(other => other.Id == id)));
        return figure.Value.Value;
    }

    private void AssertAddOn(double expected, string set, string hedgingSet = "rates:USD") =>
        Assert.Equal(expected, Value(set, CapitalMeasure.AddOn, hedgingSet), 0.01);
}
