using RiskPipeline.Shared;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

public sealed class StartUpTests : DeskTest
{
    [Theory]
    [InlineData("ConnectionStrings:Postgress")]
    [InlineData("ConnectionString:Postgres")]
    [InlineData("ConnectionStrings_Postgres")]
    [InlineData("ConectionStrings:RabbitMq")]
    public async Task A_misspelt_connection_string_is_refused_and_its_value_is_not_shown(string key)
    {
        var result = await Desk.Try("import", Desk.File(Entities), "--set", $"{key}=Password=secret");

        Assert.Equal(1, result.Status);
        Assert.Contains("is no setting; expected ConnectionStrings__Postgres", result.Error);
        Assert.DoesNotContain("secret", result.Error);
        Assert.False(Directory.Exists(Desk.Data));
    }

    [Fact]
    public async Task A_calendar_must_be_built_in_or_imported_and_counters_start_at_zero()
    {
        Desk.Settings["Close:Cron"] = "0 30 22 ? * MON-FRI";
        Desk.Settings["Close:Calendar"] = "DESK";
        Assert.Contains("import its holidays first", (await Assert.ThrowsAsync<RefusedException>(() => Desk.Serve())).Message);

        await Desk.Import("calendar,holiday\nDESK,2025-12-24");
        await using var service = await Desk.Serve();

        Assert.Contains("riskpipe_requests_unavailable_total", (await service.Get("/metrics")).Body);
    }

    [Fact]
    public async Task An_absurd_notional_is_refused_and_the_largest_is_valued()
    {
        static string Swap(string notional) => Trades($"A,cds,ACME,sell,{notional},USD,2024-10-01,2029-12-20,100");

        Assert.Contains("up to 1e16", (await Desk.Try("import", Desk.File(Swap("1e300")))).Error);

        await Desk.Import(Entities, Market(), Swap("1e16"));
        Assert.True((await Desk.Close(Day))["A", "jump_to_default"] < -1e15);
        await Desk.Run("report", "--format", "html", "--out", Path.Combine(Desk.Folder, "report.html"));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_earlier_file_and_no_other()
    {
        var path = Desk.File("earlier");
        void FailHalfway(Stream file)
        {
            file.Write("half"u8);
            throw new IOException("The disk is full.");
        }

        Assert.Throws<RefusedException>(() => OutputFile.Write(path, FailHalfway));

        Assert.Equal("earlier\n", File.ReadAllText(Assert.Single(Directory.GetFiles(Desk.Folder))));
    }
}
