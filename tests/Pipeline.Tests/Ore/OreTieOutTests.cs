using System.Globalization;
using System.Xml.Linq;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Pipeline.Tests.Ore;

/// <summary>
/// Runs ORE's own examples from their master files. Values are compared with those that ORE publishes, and adjustments with
/// converged values of ORE's model, since its published ones are mostly from 50 paths. docs/ore.md has the results.
/// </summary>
public sealed class OreTieOutTests : DeskTest
{
    private const double AdjustmentTolerance = 0.05;
    private const string Set = "CPTY_A";
    private const string Notebook = "ORE-Python/Notebooks/Example_2/Input";
    private const string NoRisk = "setting,value\nsensitivities,none";

    private static readonly Dictionary<string, string> Measures = new()
    {
        ["CVA"] = "cva_unilateral",
        ["DVA"] = "dva_unilateral",
        ["FCA"] = "fca",
        ["FBA"] = "fba",
        ["MVA"] = "mva",
    };

    private static string Data
    {
        get
        {
            var folder = Repository.MarketData("data/ore-examples");
            Assert.SkipWhen(folder is null, "There are no examples of ORE's under RISKPIPE_MARKET_DATA.");
            return folder;
        }
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("Legacy/Example_1/Input/ore_swaption.xml", "swap-fva/expected/swaption_npv.csv")]
    [InlineData("CurveBuilding/Input/ore_consistency_ois.xml", "curves-basis/expected/ois/npv.csv")]
    [InlineData("CurveBuilding/Input/ore_consistency_xoiseur.xml", "curves-basis/expected/xoiseur/npv.csv")]
    public async Task Values_agree(string master, string published) => AssertValues(await Run(master), published);

    [Theory]
    [InlineData("Legacy/Example_1/Input/ore.xml", "swap-fva")]
    [InlineData("Legacy/Example_7/Input/ore.xml", "fx-forward-option", Traits = ["Category", "Slow"])]
    [InlineData("Legacy/Example_9/Input/ore.xml", "xccy-reset", Traits = ["Category", "Slow"])]
    [InlineData("Legacy/Example_13/Input/ore_D2.xml", "dim-mva")]
    public async Task Values_and_adjustments_agree_without_collateral(string master, string example)
    {
        var report = await Run(master);

        AssertValues(report, $"{example}/expected/npv.csv");
        Assert.All(References(example, "xva.csv", trade: ""), row => AssertClose(row, report[Set, Measures[row.Measure]]));
    }

    /// <remarks>The references are of each swap alone, so each is moved to a netting set of its own without collateral.</remarks>
    [Fact]
    [Trait("Category", "Slow")]
    public async Task Three_currencies_agree()
    {
        const string Example = "three-currency-1000-paths";
        const double PublishedMva = -13_569.57;
        string[] swaps = ["Swap_1", "Swap_2", "Swap_3"];

        var netted = await Run($"{Notebook}/ore_dim.xml");
        AssertValues(netted, $"{Example}/expected/npv.csv");
        AssertClose(("MVA", PublishedMva), netted[Set, "mva"]);

        var folder = Path.Combine(Desk.Folder, "Examples", Notebook);
        var portfolio = XElement.Load(Path.Combine(folder, "portfolio.xml"));
        foreach (var trade in portfolio.Elements())
        {
            trade.Descendants("NettingSetId").Single().Value = $"{trade.Attribute("id")?.Value}-set";
        }

        portfolio.Save(Path.Combine(folder, "portfolio.xml"));
        await Desk.Run("import", Path.Combine(folder, "ore_dim.xml"));
        await Desk.Import(Tables.Table(
            "netting_set,counterparty,currency,collateral,model",
            [.. swaps.Select(id => $"{id}-set,{Set},EUR,none,independent")]));
        var alone = await Desk.Close("2016-02-05");

        foreach (var id in swaps)
        {
            Assert.All(References(Example, "xva.csv", id), row => AssertClose(row, alone[$"{id}-set", Measures[row.Measure]]));
        }
    }

    /// <remarks>The references are of a fortnightly close-out grid, whose margin period is the same as ours.</remarks>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("ore_closeout.xml", 147_575, 207_254)]
    [InlineData("ore_closeout_mpor.xml", 14_816, 24_606)]
    public async Task Adjustments_agree_on_a_close_out_grid(string master, double cva, double dva)
    {
        var report = await Run($"ExposureWithCollateral/Input/{master}");

        AssertClose(("CVA", cva), report[Set, "cva_unilateral"]);
        AssertClose(("DVA", dva), report[Set, "dva_unilateral"]);
    }

    /// <remarks>
    /// ORE funds the exposure that it puts at risk, so its FCA and FBA are our first-to-default CVA and DVA at the funding
    /// spread. In these runs its collateral lags by one date, and payments within the margin period are made and so are at risk.
    /// For us they stay unpaid. So some figures miss the tolerance, by the gap between the references of the two conventions.
    /// </remarks>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("mpor", "CVA DVA FCA FBA")]
    [InlineData("mta", "CVA DVA FCA FBA")]
    [InlineData("threshold", "")]
    [InlineData("threshold_dim", "DVA FBA")]
    public async Task Adjustments_agree_under_collateral_but_for_payments_in_the_margin_period(string run, string misses)
    {
        const double BorrowingOverTheirSpread = -0.001 / (0.01 * 0.6);
        const double LendingOverOurSpread = 0.005 / (0.01 * 365 / 360);
        var report = await Run($"Legacy/Example_10/Input/ore_{run}.xml");
        double Ours(string measure) => measure switch
        {
            "FCA" => BorrowingOverTheirSpread * report[Set, "cva"],
            "FBA" => LendingOverOurSpread * report[Set, "dva"],
            _ => report[Set, Measures[measure]],
        };

        AssertValues(report, "collateral-colva-mva/expected/npv.csv");
        foreach (var row in References("collateral-colva-mva", $"collateral_{run}/xva.csv", trade: ""))
        {
            var closeOutOverLagged = row.Measure is "CVA" or "FCA" ? 14_816 / 15_787.0 : 24_606 / 26_443.0;
            AssertClose(row, Ours(row.Measure), expectedRatio: misses.Contains(row.Measure) ? closeOutOverLagged : 1);
        }
    }

    /// <remarks>ORE's add-ons start at the first payment. This is its exposure at default with the swaps' real start.</remarks>
    [Fact]
    [Trait("Category", "Slow")]
    public async Task Exposure_at_default_agrees()
    {
        var report = await Run("XvaRisk/Input/ore_bacva.xml");

        AssertClose(("EAD", 1_740_508), report[Set, "ead"]);
        Assert.Equal(5, (await Desk.Report())[Set, "capital_risk_weight_pct"]);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Table(string path)
    {
        var lines = File.ReadAllLines(Path.Combine(Data, path)).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private static List<(string Measure, double Value)> References(string example, string file, string trade)
    {
        List<(string, double)> rows =
        [
            .. from row in Table("reference.csv")
               where (row["case"], row["expected_file"], row["trade"]) == (example, file, trade)
               where Measures.ContainsKey(row["measure"])
               select (row["measure"], Number(row["reference"])),
        ];
        Assert.NotEmpty(rows);
        return rows;
    }

    private static void AssertClose((string Measure, double Value) reference, double ours, double expectedRatio = 1)
    {
        Log($"{reference.Measure} {ours:N0} against {reference.Value:N0}: {ours / reference.Value - 1:0.0%}");
        Assert.Equal(expectedRatio, ours / reference.Value, AdjustmentTolerance);
    }

    /// <summary>Each value must be within 0.1 bp of rate on its notional and life, or 1% for an option.</summary>
    private static void AssertValues(Report report, string published)
    {
        var spots = File.ReadLines(Path.Combine(Data, "market", "market_20160205.txt")).Select(line => line.Split(' ', '/'))
            .Where(parts => parts is [_, "FX", "RATE", "EUR", _, _]).ToDictionary(parts => parts[4], parts => Number(parts[5]));
        var shares = Table(published).ConvertAll(row =>
        {
            // ORE's value holds a payment of today, which for us is a cash flow.
            var pv = report.Row(row["#TradeId"], "pv");
            var paidToday = row["Maturity"] == "2016-02-05" ? report[pv.Id, "cash_flow"] : 0;
            var theirs = Number(row["NPV(Base)"]);
            var gap = (report[pv.Id, "pv"] + paidToday) / spots.GetValueOrDefault(pv.Currency!, 1) - theirs;
            var tolerance = row["TradeType"].EndsWith("ption", StringComparison.Ordinal)
                ? 0.01 * Math.Abs(theirs)
                : Math.Max(1e-5 * Number(row["Notional(Base)"]) * Number(row["MaturityTime"]), 0.01);
            Assert.True(
                pv.Status is "ok" or "repaired" && Math.Abs(gap) <= tolerance, $"{pv} is {CellText.Text(gap)} from ORE's");
            return Math.Abs(gap) / tolerance;
        });
        Log($"{shares.Count} values: the largest gap is {shares.Max():0.0%} of its tolerance");
    }

    private static void Log(FormattableString line) =>
        TestContext.Current.TestOutputHelper!.WriteLine(FormattableString.Invariant(line));

    /// <summary>Lays the examples out as ORE does, and runs one. The notebook's market is the same as the main one.</summary>
    private async Task<Report> Run(string master)
    {
        (string File, string Name)[] ofNotebook =
        [
            ("market_20160205.txt", "market.txt"), ("fixings_20160205.txt", "fixings.txt"),
            ("curveconfig.xml", "curveconfig.xml"), ("conventions.xml", "conventions.xml"),
            ("pricingengine.xml", "pricingengine.xml"),
        ];
        var copies = Table("sources.csv").Select(row => (From: row["file"], To: row["source_path"]))
            .Concat(ofNotebook.Select(copy => (From: $"market/{copy.File}", To: $"Examples/{Notebook}/{copy.Name}")));
        foreach (var (from, to) in copies.Where(copy => copy.To.Contains("/Input/", StringComparison.Ordinal)))
        {
            var path = Path.Combine(Desk.Folder, to);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var content = await File.ReadAllBytesAsync(Path.Combine(Data, from), Cancellation);
            await File.WriteAllBytesAsync(path, content, Cancellation);
        }

        var run = await Desk.Run("run", Path.Combine(Desk.Folder, "Examples", master), Desk.File(NoRisk), "--format", "json");

        // The counterparty has the netting set's name, and its totals would be taken for the set's own figures.
        return new([.. Report.Parse(run.Output).Rows.Where(row => row.Scope != "counterparty")]);
    }
}
