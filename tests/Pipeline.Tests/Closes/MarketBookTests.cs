using System.Globalization;
using RiskPipeline.Pipeline.Tests.DeskRisk;

namespace RiskPipeline.Pipeline.Tests.Closes;

/// <summary>Whole books of third-party quotes, against an independent calculation.</summary>
public sealed class MarketBookTests : DeskTest
{
    [Theory]
    [InlineData("crisis-2008", "2008-09-02", 44, "2008-09-15")]
    [InlineData("cdx-ig-2025", "2025-02-10", 1, "2025-02-10")]
    public async Task A_book_agrees_with_its_expected_figures(string book, string from, int closes, string verified)
    {
        var books = Repository.MarketData("books");
        Assert.SkipWhen(books is null, "There are no books under RISKPIPE_MARKET_DATA.");

        await Desk.Import("setting,value\nsensitivities,parallel");
        await Desk.Run("run", Path.Combine(books, book), "--from", from);

        var report = await Desk.Report("--from", from);
        var values = report.Rows.Where(row => row is { Bucket: null })
            .ToLookup(row => $"{row.Date:O},{row.Scope},{row.Id},{row.Measure}".ToUpperInvariant());
        var expected = File.ReadLines(Path.Combine(books, "expected", $"{book}.csv")).Skip(1)
            .Select(line => line.Split(',')).ToList();
        Assert.Equal(closes, report.Rows.DistinctBy(row => row.Date).Count());
        Assert.DoesNotContain(report.Rows, row => row.Status == "failed");

        // In a crisis the CoCos are near their triggers, where some of their figures are doubtful. Both books have trades
        // outside any netting set, and sensitivities of CVA that are mostly noise. Nothing else is left out.
        Assert.All(report.Rows.Where(row => row.Status == "partial"), row => Assert.Matches(
            "COCO|no netting_set|within two standard errors|^partial: NS-",
            row.Model == "noisy_assets" ? $"{row.Id} {row.RiskFactor}" : row.Reason));
        Assert.NotEmpty(expected);
        Assert.All(expected, cells => Assert.Equal(
            double.Parse(cells[4], CultureInfo.InvariantCulture),
            values[string.Join(',', cells[..4]).ToUpperInvariant()].MinBy(row => row.RiskFactor is not null)?.Value ?? double.NaN,
            double.Parse(cells[5], CultureInfo.InvariantCulture)));
        await Desk.Run("verify", "--date", verified);
        foreach (var date in report.Rows.Select(row => $"{row.Date:O}").Distinct().Skip(1))
        {
            var lines = await Desk.Ask("explain", "--to", date);
            ExplainTests.AssertAddsUp(lines);
            if (date == verified)
            {
                // Lehman's default pays on the protection that we hold on it, and costs what it owed us.
                var bought = lines.Single(line => line.Is("CDS-016", "pv"));
                var cva = lines.Single(line => line.Is("NS-LEH", "cva"));
                Assert.All([bought, cva], line => Assert.InRange(line["credit_events"] / line["change"], 0.95, 1));
            }
        }
    }
}
