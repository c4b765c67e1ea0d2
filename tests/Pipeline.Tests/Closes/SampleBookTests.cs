namespace RiskPipeline.Pipeline.Tests.Closes;

public sealed class SampleBookTests : DeskTest
{
    [Fact]
    public async Task The_demo_values_every_product_and_its_dates_can_be_closed_in_any_order()
    {
        using var reversed = new Desk();
        var demo = await Desk.Run("demo");
        await reversed.Run("import", Repository.SampleBook);
        foreach (var date in new[] { "2014-12-22", "2014-12-19", "2014-12-18" })
        {
            await reversed.Run("close", "--date", date);
        }

        string[] all = ["--from", "2014-12-18", "--all-models"];
        var report = await Desk.Report(all);
        Assert.Equal(report.Rows, (await reversed.Report(all)).Rows);
        Assert.DoesNotContain(report.Rows, row => row is { Official: true, Status: "failed" or "partial" });
        Assert.All(["CDS-1", "INDEX-5Y", "TRANCHE-0-3", "COCO-SHARES", "NS-LEHMAN"], id => Assert.Contains(id, demo.Output));
        Assert.Contains("NS-LEHMAN", await File.ReadAllTextAsync(Path.Combine(Desk.Data, "report.html"), Cancellation));
        Assert.Contains("agree to the bit", (await Desk.Run("verify")).Output);
    }
}
