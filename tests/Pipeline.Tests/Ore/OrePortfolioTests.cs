using RiskPipeline.Pipeline.Tests.Inputs;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Pipeline.Tests.Ore.OreXml;

namespace RiskPipeline.Pipeline.Tests.Ore;

/// <summary>Tests the rows that ORE's trades become.</summary>
public sealed class OrePortfolioTests
{
    private const string Euribor = "EUR-EURIBOR-6M";
    private const string Exchanges = "<Exchanges><NotionalInitialExchange>Y</NotionalInitialExchange>"
        + "<NotionalFinalExchange>Y</NotionalFinalExchange></Exchanges>";

    private static readonly string Basket = Node(
        "BasketData",
        Node("Name", Terms("IssuerId=A CreditCurveId=ACME Notional=7500000 Currency=EUR")),
        Node("Name", Terms("IssuerId=C CreditCurveId=CLIENT Notional=2500000 Currency=EUR")));

    /// <summary>
    /// A trade of each type, with the cells that each of its rows must have. They are all valued in a book too.
    /// </summary>
    public static IReadOnlyList<(string Xml, string[] Rows)> EveryType { get; } =
    [
        (OreBookFiles.Swap, ["type=swap side=pay_fixed rate_pct=2.5 coupons_per_year=1 floating=6M counterparty=CLIENT"]),
        (Trade("O", "Swap", Floating("EUR-ESTER Lookback=2D", Rules("1Y"), "Payer=true"), Fixed("0.02", Rules("1Y"), "Payer=N")),
            ["name=EUR-ESTR side=receive_fixed floating=ois lookback_days=2 observation_shift=true"]),
        (Trade(
            "B",
            "Swap",
            Floating("EUR-EURIBOR-3M Spreads/Spread=0.001 HasSubPeriods=true", Rules("6M")),
            Floating(Euribor, Rules("6M"), "Payer=true")),
            ["type=basis_swap side=receive margin_bp=10 coupons_per_year=2 other_rate_index=EUR-EURIBOR-6M"]),
        (Trade(
            "X",
            "CrossCurrencySwap",
            Floating(
                "EUR-ESTER Spreads/Spread=-0.0012",
                Rules("3M", more: "Calendar=TARGET,US-FED"),
                "PaymentLag=2",
                Node("Notionals", "Notional=10000000", Exchanges)),
            Floating(
                "USD-SOFR",
                Rules("3M", more: "Calendar=TARGET,US-FED"),
                Terms("PaymentLag=2D Payer=true Currency=USD"),
                Node(
                    "Notionals",
                    "Notional=10500000",
                    Node("FXReset", Terms("ForeignCurrency=EUR ForeignAmount=10000000 FXIndex=FX-ECB-EUR-USD")),
                    Exchanges))),
            ["type=cross_currency_swap name=EURUSD margin_bp=-12 other_notional=10500000 resets=USD exchange=both"]),
        (Trade(
            "FRA",
            "ForwardRateAgreement",
            Terms($"StartDate=13/08/2025 EndDate=13.02.2026 Currency=EUR Index={Euribor}"),
            Terms("LongShort=Short Strike=0.02 Notional=5")),
            ["type=fra side=sell start_date=2025-08-13 maturity=2026-02-13 rate_pct=2"]),
        (Trade(
            "SO",
            "Swaption",
            Option("LongShort=Short Settlement=Cash ExerciseDates/ExerciseDate=2026-02-11 PremiumAmount=900 PremiumCurrency=EUR "
                + "PremiumPayDate=2025-02-13"),
            Fixed("0.025", Rules("1Y", "2026-02-13", "2031-02-13")),
            Floating(Euribor, Rules("6M", "2026-02-13", "2031-02-13"))),
            ["type=swaption side=sell option_type=payer settlement=cash expiry=2026-02-11 fee=-900 fee_date=2025-02-13"]),
        (Trade(
            "BERM",
            "Swaption",
            Node(
                "OptionData",
                Terms("LongShort=Long Style=Bermudan Settlement=Physical"),
                Node("ExerciseDates", "ExerciseDate=2028-02-10", "ExerciseDate=2029-02-09")),
            Fixed("0.025", Rules("1Y"), "Payer=false"),
            Floating(Euribor, Rules("6M"), "Payer=true")),
            ["option_type=receiver exercise_dates=2028-02-10_2029-02-09"]),
        (Trade("C", "CapFloor", Terms("LongShort=Long Caps/Cap=0.03 Floors/Floor=0.02"), Floating(Euribor, Rules("6M"))),
            ["id=C_cap type=cap side=buy rate_pct=3", "id=C_floor type=floor side=sell rate_pct=2"]),
        (OreBookFiles.Forward, ["type=fx_forward name=EURUSD side=buy notional=1066000 currency=USD strike=1.066"]),
        (Trade(
            "FS",
            "FxSwap",
            Terms("NearDate=2025-03-13 NearBoughtCurrency=EUR NearBoughtAmount=100 NearSoldCurrency=USD NearSoldAmount=105"),
            Terms("FarDate=2026-02-11 FarBoughtAmount=107 FarSoldAmount=100")),
            ["id=FS_near side=buy strike=1.05 maturity=2025-03-13", "id=FS_far name=EURUSD side=sell strike=1.07"]),
        (Trade(
            "FO",
            "FxOption",
            Option("OptionType=Put ExerciseDates/ExerciseDate=2026-02-11"),
            Terms("BoughtCurrency=EUR BoughtAmount=100 SoldCurrency=USD SoldAmount=107")),
            ["type=fx_option option_type=put expiry=2026-02-11 maturity=2026-02-11 strike=1.07"]),
        (Trade("EF", "EquityForward", Terms("LongShort=Short Maturity=2026-02-11 Name=SHARE Currency=EUR Strike=48 Quantity=10")),
            ["type=equity_forward side=sell notional=10 strike=48"]),
        (Trade(
            "EO",
            "EquityOption",
            Option("OptionType=Call ExerciseDates/ExerciseDate=2026-02-11"),
            Terms("Underlying/Name=SHARE Currency=EUR StrikeData/Value=52 Quantity=10")),
            ["type=equity_option name=SHARE model=black strike=52"]),
        (Trade("BOND", "Bond", Terms("CreditCurveId=ACME BondNotional=0.5"), Fixed("0.04", Rules("1Y", "2024-02-13"), "Payer=N")),
            ["type=bond name=ACME side=buy notional=5000000 coupon_bp=400 issue_date=2024-02-13"]),
        (Trade(
            "FRN",
            "Bond",
            "CreditCurveId=ACME",
            Floating($"{Euribor} Spreads/Spread=0.01", Rules("6M", "2024-11-13", "2029-11-13"))),
            ["type=bond floating_index=EUR-EURIBOR-6M margin_bp=100"]),

        // The buyer pays 2% of ten million, and is rebated the 54 days from 20 December to the day after the trade.
        (Trade("CDS", "CreditDefaultSwap", Terms("CreditCurveId=ACME TradeDate=2025-02-11 UpfrontFee=0.02"), Premium()),
            ["type=cds side=buy maturity=2029-12-20 coupon_bp=100 trade_date=2025-02-11 fee=185000 fee_date=2025-02-14"]),
        (Trade(
            "CO",
            "CreditDefaultSwapOption",
            Option("ExerciseDates/ExerciseDate=2025-08-20"),
            Node("CreditDefaultSwapData", "CreditCurveId=ACME", Premium("2025-08-20")),
            Terms("Strike=0.009 KnockOut=false")),
            ["type=cds_option option_type=payer strike_bp=90 knock_out=false"]),
        (Trade("IDX", "IndexCreditDefaultSwap", "CreditCurveId=POOL", Premium(), Basket),
            ["type=index_cds name=IDX_basket notional=10000000"]),
        (Trade("CDO", "SyntheticCDO", Terms("Qualifier=POOL AttachmentPoint=0 DetachmentPoint=0.3"), Premium(), Basket),
            ["type=tranche notional=3000000 attach_pct=0 detach_pct=30"]),
    ];

    [Fact]
    public void Each_type_of_trade_keeps_its_terms() => Assert.All(EveryType, trade =>
    {
        var rows = Trades(trade.Xml);

        Assert.Equal(trade.Rows.Length, rows.Count);
        Assert.All(trade.Rows.Zip(rows), pair => HasCells($"{pair.First} caveat=", pair.Second));
    });

    [Theory]
    [InlineData("2030-05-13", "Rule=Forward", "last_coupon_date=2030-02-13 first_coupon_date=")]
    [InlineData("2030-05-13", "Rule=Backward", "last_coupon_date= first_coupon_date=")]
    [InlineData("2030-05-13", "Rule=Backward FirstDate=2025-11-13", "last_coupon_date= first_coupon_date=2025-11-13")]
    [InlineData("2030-02-13", "Calendar=US,UK", "calendar=USD+USFRIDAYS+GBP")]
    public void A_schedule_keeps_its_stubs_and_its_calendar(string end, string rules, string cells)
    {
        var schedule = Rules("6M", end: end, more: rules);

        HasCells($"{cells} caveat=", Trades(Trade("S", "Swap", Fixed("0.02", schedule), Floating(Euribor, schedule))).Single());
    }

    [Fact]
    public void A_list_of_dates_is_read_as_the_rule_that_gives_it()
    {
        string[] dates = ["2025-02-13", "2025-08-13", "2026-02-13", "2026-08-13", "2026-10-13"];
        var schedule = Node("ScheduleData", Node("Dates", Node("Dates", [.. dates.Select(date => $"Date={date}")])));

        var swap = Trades(Trade("S", "Swap", Fixed("0.02", schedule), Floating(Euribor, schedule))).Single();

        HasCells("coupons_per_year=2 maturity=2026-10-13 last_coupon_date=2026-08-13 caveat=", swap);
    }

    [Theory]
    [InlineData("<Notionals><Notional>10</Notional><Notional startDate='2028-02-01'>6</Notional></Notionals>", "2028-02-14:6")]
    [InlineData(
        "<Notionals><Notional>10</Notional></Notionals><Amortizations><AmortizationData><Type>FixedAmount</Type><Value>4</Value>"
            + "<StartDate>2027-02-01</StartDate><Frequency>2Y</Frequency></AmortizationData></Amortizations>",
        "2027-02-15:6_2029-02-13:2")]
    public void Notionals_step_by_date_or_by_rule(string notionals, string steps) => HasCells(
        $"notional=10 notionals={steps}",
        Trades(Trade("S", "Swap", Fixed("0.02", Rules("1Y"), notionals), Floating(Euribor, Rules("6M"), notionals))).Single());

    [Theory]
    [InlineData("<TradeType>Swap", "<TradeType>CommoditySwap", "TradeType 'CommoditySwap' is not supported")]
    [InlineData("<LegType>Floating", "<LegType>CMS", "LegType 'CMS' is not supported")]
    [InlineData("</Index>", "</Index><IsInArrears>true</IsInArrears>", "IsInArrears is not supported")]
    [InlineData("</Index>", "</Index><IsAveraged>true</IsAveraged>", "FloatingLegData/IsAveraged is not supported")]
    [InlineData("</Index>", "</Index><Gearings><Gearing>2</Gearing></Gearings>", "a Gearing is not supported")]
    [InlineData("</Rate>", "</Rate><Rate>0.03</Rate>", "its Rate changes from period to period")]
    [InlineData("<Tenor>6M", "<Tenor>1Y", "EUR-EURIBOR-6M is paid every 12 months, which is not supported")]
    [InlineData("0.025", "2.5%", "Rate is '2.5%'; expected a number")]
    public void A_term_that_cannot_be_honoured_is_named_and_the_trade_is_kept(string term, string replacement, string reason)
    {
        var submission = Reader.Read(Portfolio(OreBookFiles.Swap.Replace(term, replacement)));

        HasCells("type=unsupported netting_set=NS", submission.Rows.Single().Value);
        Assert.Equal(reason, submission.Rows[0].Value.Cells.Text(BookRow.CaveatColumn));
        Assert.Equal([$"line 1: S cannot be valued: {reason}"], submission.Warnings);
    }

    // 1 May 2026 is a holiday of TARGET's, and 3 May 2027 one of London's.
    [Fact]
    public void Legs_on_calendars_that_give_other_dates_are_partial()
    {
        string Dates(string tenor, string calendar) => Rules(tenor, "2025-05-01", "2027-05-01", $"Calendar={calendar}");

        var swap =
            Trades(Trade("S", "Swap", Fixed("0.02", Dates("1Y", "UK")), Floating(Euribor, Dates("6M", "TARGET")))).Single();

        Assert.Equal("swap", swap.Type);
        Assert.Contains("moves 2 of its periods by up to 3 days", swap.Cells.Text(BookRow.CaveatColumn));
    }

    [Fact]
    public void A_repeated_id_counts_once_and_one_with_other_terms_is_not_lost()
    {
        var trades = Trades(OreBookFiles.Swap, OreBookFiles.Swap, OreBookFiles.Swap.Replace("0.025", "0.03"));

        Assert.Equal([("S", "swap"), ("S (2)", "unsupported")], trades.Select(trade => (trade.Id, trade.Type)));
    }

    /// <summary>Asserts cells that are written as <c>column=text</c>, where no text is a blank and _ is a space.</summary>
    internal static void HasCells(string cells, BookRow row)
    {
        var actual = row.Cells.ToDictionary();
        Assert.Equal(
            cells,
            string.Join(
                ' ',
                from cell in cells.Split(' ')
                let column = cell.Split('=')[0]
                select $"{column}={actual.GetValueOrDefault(column)?.Replace(' ', '_')}"));
    }

    private static List<Trade> Trades(params string[] trades) =>
    [
        .. Reader.Read(Reader.Bytes(Portfolio(trades))).SelectMany(table => table.Rows, (_, row) => row.Value).OfType<Trade>(),
    ];
}
