using RiskPipeline.Ingestion;
using RiskPipeline.Pipeline.Tests.Inputs;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using static RiskPipeline.Pipeline.Tests.Ore.OreBookFiles;
using static RiskPipeline.Pipeline.Tests.Ore.OrePortfolioTests;

namespace RiskPipeline.Pipeline.Tests.Ore;

/// <summary>
/// Tests the market, the netting sets and the models that a master file gives, and books that are run from one.
/// </summary>
public sealed class OreMasterTests : DeskTest
{
    private const string Netting = "netting.xml";
    private const string NoRisk = $"{Tables.FewPaths}\nsensitivities,none";

    [Fact]
    public void The_configuration_chooses_the_quotes_that_the_book_needs()
    {
        var quotes = Read(new OreBookFiles(Swap).WithCounterpartyRisk()).SelectMany(Reader.Lines).ToList();

        Assert.Equal(
            [
                "2025-02-11 EUR 5Y vs ois ois_rate_pct 2.2", "2025-02-11 EUR 5Y vs 6M swap_rate_pct 2.5",
                "2025-02-11 US 5Y cds_spread_bp 80", "2025-02-11 EUR-5Y 5Y swaption_normal_vol_bp 70",
                "2025-02-11 EUR 5Y borrowing_spread_bp 60", "2025-02-11 CLIENT 5Y hazard_rate_pct 2",
            ],
            quotes.Where(quote => quote.Contains(" 5Y ")));
        Assert.Contains("2025-02-11 EUR mean_reversion_pct 2", quotes);
        Assert.Contains("2024-11-11 EUR-EURIBOR-6M fixing_pct 2.8", quotes);
    }

    [Fact]
    public void The_simulation_gives_the_strip_and_every_correlation()
    {
        var rows = Rows(new OreBookFiles(Forward).WithCounterpartyRisk());

        HasCells("calibration_swaptions=1Yx9Y_3Yx7Y", rows.OfType<CalibrationStrip>().First());
        Assert.Equal(
            ["rates:EUR rates:USD 0", "rates:EUR fx:EURUSD 0.25", "rates:USD fx:EURUSD 0"],
            rows.OfType<Correlation>().Select(row => $"{row.First} {row.Second} {CellText.Text(row.Value!.Value)}"));
    }

    [Theory]
    [InlineData(
        "Bilateral>Bilateral",
        "Bilateral>Bilateral",
        "threshold_own=100 threshold_counterparty=200 minimum_transfer_own=10 minimum_transfer_counterparty=20 "
            + "independent_amount=5 margin_period_days=10 initial_margin= model=independent caveat=")]
    [InlineData("Bilateral>Bilateral", "Bilateral>CallOnly", "threshold_own=inf threshold_counterparty=200")]
    [InlineData("Frequency>1D", "Frequency>1W", "caveat=margin_is_called_daily,_and_not_at_its_MarginingFrequency")]
    public void A_CSA_keeps_its_terms(string term, string replacement, string cells)
    {
        var book = new OreBookFiles(Swap).WithCounterpartyRisk().With(Netting, "Flag>false", "Flag>true");

        HasCells(cells, Rows(book.With(Netting, term, replacement)).OfType<NettingSet>().Single());
    }

    [Theory]
    [InlineData("true", "initial_margin=dynamic initial_margin_held=700 collateral_balance=-40")]
    [InlineData("false", "initial_margin=hedge initial_margin_held= collateral_balance=-40")]
    public void Initial_margin_covers_exposure_only_where_the_CSA_applies_it(string isApplied, string cells)
    {
        var book = new OreBookFiles(Swap).WithCounterpartyRisk().With(Netting, "Flag>false", "Flag>true")
            .With(Netting, "Margin>false", $"Margin>{isApplied}")
            .With(Master, "'mva'>N<", "'mva'>Y</Parameter><Parameter name='collateralBalancesFile'>balances.xml<");
        var balance = OreXml.Terms("NettingSetId=NS Currency=EUR InitialMargin=700 VariationMargin=-40");
        book.Files["balances.xml"] = OreXml.Node("CollateralBalances", OreXml.Node("CollateralBalance", balance));

        HasCells(cells, Rows(book).OfType<NettingSet>().Single());
    }

    [Theory]
    [InlineData("Y", "break_dates=2027-02-15")]
    [InlineData("N", "break_dates=")]
    public void A_break_counts_only_if_it_is_to_be_exercised(string isExercised, string cells)
    {
        var action = OreXml.Node("TradeActions", OreXml.Node("TradeAction", "Type=Break", OreXml.Rules("3Y", "2024-02-13")));
        var swap = Swap.Replace("<SwapData>", action.Replace("ScheduleData", "Schedule") + "<SwapData>");

        HasCells(cells, Rows(new OreBookFiles(swap).With(Master, "Break'>N", $"Break'>{isExercised}")).OfType<Trade>().Single());
    }

    [Theory]
    [InlineData(
        "</CurveId><Currency>EUR</Currency><DiscountCurve>ESTR",
        "</CurveId><InterpolationMethod>Cubic</InterpolationMethod><Currency>EUR</Currency><DiscountCurve>ESTR",
        "curve E6: it is log-linear in discount factors, and not Cubic in Discount")]
    [InlineData("2D/6M/*", "2D/6M/7Y", "curve E6: the market has no IR_SWAP/RATE/EUR/2D/6M/7Y")]
    [InlineData("<Type>Swap<", "<Type>Average OIS<", "a segment is left out, since Type 'Average OIS' is not supported")]
    public void A_curve_that_is_not_as_configured_gives_its_trades_a_caveat(string term, string replacement, string caveat)
    {
        var swap = Rows(new OreBookFiles(Swap).With("curves.xml", term, replacement)).OfType<Trade>().Single();

        Assert.Contains(caveat, swap.Cells.Text(BookRow.CaveatColumn));
    }

    [Theory]
    [InlineData(Master, "market.txt", "gone.txt", "line 1: marketDataFile: ")]
    [InlineData(Master, "2025-02-11", "2025-02-12", "a marketDataFile with quotes of 2025-02-12")]
    [InlineData(Master, "2025-02-11", "soon", "line 1: Parameter is 'soon'; expected a date")]
    [InlineData("today.xml", "TodaysMarket", "Portfolio", "the root is 'Portfolio'; expected TodaysMarket")]
    public void An_unreadable_book_is_refused_with_the_cause(string file, string text, string replacement, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<RefusedException>(() => Read(new OreBookFiles(Swap).With(file, text, replacement))).Problems[0]);

    [Theory]
    [InlineData("2026-08-13", "dividend_yield_pct=2.5")]
    [InlineData("2030-02-11", "dividend_yield_pct=3")]
    public void A_dividend_yield_is_linear_between_its_quotes_and_flat_beyond(string maturity, string cells)
    {
        var terms = OreXml.Terms($"LongShort=Long Maturity={maturity} Name=SHARE Currency=EUR Strike=48 Quantity=10");
        var book = new OreBookFiles(OreXml.Trade("E", "EquityForward", terms));
        book.Files["market.txt"] += "\n11/02/2025 EQUITY_DIVIDEND/RATE/SHARE/EUR/2027-02-12 0.03";

        HasCells(cells, Rows(book).OfType<Entity>().Single());
    }

    [Fact]
    public void Only_a_command_makes_a_master_file_read_other_files() => Assert.Contains(
        "read only if a command names it", Reader.Refusal(new OreBookFiles(Swap).Files[Master], ReadOptions.None));

    [Fact]
    public async Task Each_file_is_explained_alone()
    {
        var folder = Path.GetDirectoryName(new OreBookFiles(Swap).Write(Desk.Folder))!;
        File.Delete(Path.Combine(folder, Master));

        var check = (await Desk.Run("check", folder)).Output;

        Assert.Contains("netting.xml: 1 row (ORE's netting sets, as netting sets)", check);
        Assert.Contains("conventions.xml: 3 rows (ORE's conventions, as conventions)", check);
        Assert.Contains("simulation.xml: 3 rows (ORE's simulation, as correlations)", check);
        Assert.Contains("curves.xml: it lists the quotes of each curve, and counts only through a master file", check);
    }

    /// <remarks>The basis swap compounds, the cross-currency swap resets, and the forward's spot rate is for today.</remarks>
    [Fact]
    public async Task Every_type_is_valued_quotes_reprice_and_the_written_tables_give_the_same_figures()
    {
        var master = new OreBookFiles([.. EveryType.Select(trade => trade.Xml)]).Write(Desk.Folder);
        var settings = Desk.File(NoRisk);
        var tables = Path.Combine(Desk.Folder, "tables");
        using var other = new Desk();

        var report = await Run(Desk, master, settings);
        await Desk.Run("check", master, settings, "--tables", tables);
        await other.Run("import", tables);

        var values = report.Rows.Where(row => row is { Scope: "trade", Measure: "pv", Official: true }).ToList();
        Assert.Equal(EveryType.Sum(trade => trade.Rows.Length), values.Count);
        Assert.All(values, row => Assert.True(row.Status is "ok" or "repaired", row.ToString()));
        Assert.All((string[])["S", "B", "F"], id => Assert.Equal(0, report[id, "pv"], 0.01));

        // Our basis is fitted under dollar collateral, and this book is discounted under euros.
        Assert.Equal(-12, report["X", "par_margin_bp"], 0.05);
        Assert.Equal(report.Figures, (await other.Close(Tables.Day)).Figures);
    }

    [Fact]
    public async Task A_trade_that_cannot_be_valued_makes_its_netting_set_partial()
    {
        var book = new OreBookFiles(Swap, OreXml.Trade("GOLD", "CommodityForward")).WithCounterpartyRisk();

        var run = await Desk.Run("run", book.Write(Desk.Folder), Desk.File(NoRisk));
        var report = await Desk.Report();
        var cva = report.Row("NS", "cva_unilateral");

        Assert.Contains("GOLD cannot be valued: TradeType 'CommodityForward' is not supported", run.Error);
        Assert.Contains("Sealed 1 snapshot", run.Error);
        Assert.Contains(FormattableString.Invariant($"{cva.Value:N0}"), run.Output.Split("To compare with ORE's xva.csv")[1]);
        Assert.Equal("partial", cva.Status);
        Assert.Contains("leaves out GOLD", cva.Reason);
        Assert.Equal("partial", report.Row("NS", "ead").Status);
    }

    [Fact]
    public async Task A_master_file_supersedes_an_earlier_one_and_can_be_run_again()
    {
        var first = new OreBookFiles(Swap, Forward);
        var second = new OreBookFiles(Forward).With(Master, "'pricing'>default", "'pricing'>euribor");
        using var fresh = new Desk();

        var before = await Run(Desk, first.Write(Desk.Folder));
        var after = await Run(Desk, second.Write(Desk.Folder));
        var alone = await Run(fresh, second.Write(fresh.Folder));
        var again = await Run(Desk, first.Write(Desk.Folder));
        var repeated = await Desk.Run("run", first.Write(Desk.Folder));

        Assert.False(after.Has("S"));
        Assert.NotEqual(0, after["F", "pv"], 10.0);
        Assert.Equal(alone["F", "pv"], after["F", "pv"]);
        Assert.Equal(before.Figures, again.Figures);
        Assert.Contains("Nothing had changed", repeated.Error);
    }

    private static async Task<Report> Run(Desk desk, params string[] paths) =>
        Report.Parse((await desk.Run(["run", .. paths, "--format", "json"])).Output);

    private IReadOnlyList<Submission> Read(OreBookFiles book) => Reader.ReadFile(book.Write(Desk.Folder));

    private List<BookRow> Rows(OreBookFiles book) => [.. Read(book).SelectMany(table => table.Rows, (_, row) => row.Value)];
}
