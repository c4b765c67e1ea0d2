using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Imports third-party files as they were published.</summary>
public sealed class MarketDataTests : DeskTest
{
    private const string FiveYears = "default_probability_5y_pct";

    [Theory]
    [InlineData("isda-rates", 357)]
    [InlineData("markit-style/2014-10-16", 80)]
    [InlineData("ore/credit-2025-02-10-market.csv", 1838)]
    [InlineData("ore/market_20160205.txt", 5620)]
    [InlineData("ore/fixings_20160205.txt", 5392)]
    [InlineData("cdx-history", 80_223, "--kind", "cds_spread_bp")]
    [InlineData(
        "us-financials/cds.csv", 62_706, "--kind", "cds_spread_bp", "--column", "RF=zero_rate_pct:USD:3M", "--scale", "RF=100")]
    [InlineData("us-financials/book-equity.csv", 904, "--kind", "book_equity", "--scale", "1e6")]
    public async Task A_file_imports_without_being_edited(string path, int quotes, params string[] options)
    {
        await Desk.Run(["import", Data(path), .. options]);

        Assert.Equal(quotes, Desk.Number($"select count(*) from quotes"));
    }

    [Fact]
    public async Task Every_name_of_CDX_HY_36_has_a_curve()
    {
        await Desk.Run(
            "import", Data("ore/cdx-hy36-2021-04-22-market.txt"), Data("ore/cdx-hy36-2021-04-22-weights.xml"),
            Desk.File("setting,value\nsensitivities,none"), "--coupon", "500", "--maturity-5y", "2026-06-20");

        var fits = (await Desk.Close("2021-04-22")).Rows.Where(row => row is { Scope: "name", Measure: "fit_error_bp" }).ToList();

        Assert.Equal(100, fits.Count);
        Assert.All(fits, row => Assert.True(row is { Status: "ok", Value: < 1e-6 }, row.ToString()));
    }

    // The upfronts were made on rates near -0.5%, not on the file's own: the 1Y one implies an annuity of 1.1388, and without
    // discounting or default there are only 1.1361 years of coupon. A flat -0.5% is within 3 bp of what they imply to five years.
    [Fact]
    public async Task Par_spreads_conventional_spreads_and_upfronts_give_one_curve()
    {
        string[] forms = ["CREDIT_SPREAD", "CONV_CREDIT_SPREAD", "PRICE"];
        var lines = await File.ReadAllLinesAsync(Data("ore/single-name-2020-11-06-market.txt"), Cancellation);
        var oneNamePerForm = forms.SelectMany(form => lines.Where(line => !line.Contains("CDS/") || line.Contains($"CDS/{form}/"))
            .Select(line => line.Replace("8B69AP", form)));
        await Desk.Import(string.Join('\n', oneNamePerForm));

        var onFileRates = await Desk.Close("2020-11-06");
        await Desk.Import(Quotes("2020-11-06,zero_rate_pct,USD,1Y,-0.5"));
        var onNegativeRates = await Desk.Close("2020-11-06");

        static double RelativeDifference(Report report, string form) =>
            report[form, FiveYears] / report["CREDIT_SPREAD", FiveYears] - 1;
        Assert.Equal(0, RelativeDifference(onFileRates, "CONV_CREDIT_SPREAD"), 2e-4);
        Assert.Equal(0, RelativeDifference(onFileRates, "PRICE"), 0.04);
        Assert.Equal(0, RelativeDifference(onNegativeRates, "CONV_CREDIT_SPREAD"), 1e-5);
        Assert.Equal(0, RelativeDifference(onNegativeRates, "PRICE"), 1e-3);
    }

    private static string Data(string path)
    {
        var data = Repository.MarketData("data");
        Assert.SkipWhen(data is null, "There are no vendors' files under RISKPIPE_MARKET_DATA.");
        return Path.Combine(data, path);
    }
}
