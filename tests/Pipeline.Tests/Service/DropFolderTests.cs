using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Service;

/// <summary>Tests how a running service stores the files that appear in its drop folder.</summary>
public sealed class DropFolderTests : ServiceTest
{
    public DropFolderTests()
    {
        Desk.Settings["Drop:Folder"] = InDropFolder("");
        Desk.Settings["Drop:Quiet"] = "00:00:00.1";
    }

    [Fact]
    public async Task A_file_is_stored_and_moved_with_its_receipt_and_one_of_the_same_name_does_not_replace_it()
    {
        await using var service = await ServeBook();

        await Drop("ticks.csv", $"{Tick(210)}\n{Day},share_price,ACME,,0\n", "done/ticks.csv");
        await Drop("ticks.csv", $"{Tick(220)}\n", "done/ticks-2.csv");

        Assert.Contains("line 3 is not used", await TextOf("done/ticks.csv.receipt.txt"));
        Assert.Equal(220, (await service.Settled())["A", "par_spread_bp"], 1e-6);
    }

    [Fact]
    public async Task A_file_that_cannot_be_read_is_moved_aside_with_its_reason()
    {
        await using var service = await ServeBook();
        await File.WriteAllTextAsync(InDropFolder("upload.csv.part"), "half a fi", Cancellation);

        await Drop("bad.csv", $"{Tick(210)}\n{Day},share_price,ACME,,cheap\n", "rejected/bad.csv");

        Assert.Contains("line 3: column value", await TextOf("rejected/bad.csv.reason.txt"));
        Assert.Equal((5, true), ((await service.Status()).QuotesStored, File.Exists(InDropFolder("upload.csv.part"))));
    }

    [Fact]
    public async Task A_file_that_ends_within_a_line_waits_longer()
    {
        var clock = new MovableClock();
        Desk.Settings["Drop:Quiet"] = "00:00:02";
        await using var service = await ServeBook(clock.Install);

        await File.WriteAllTextAsync(InDropFolder("a-slow.csv"), Tick(21), Cancellation);
        await Drop("b-whole.csv", $"{Tick(90, "ZETA")}\n", "done/b-whole.csv");
        await File.AppendAllTextAsync(InDropFolder("a-slow.csv"), "5", Cancellation);
        await Eventually.Holds(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(5));
            return File.Exists(InDropFolder("done/a-slow.csv"));
        });

        Assert.Equal(215, (await service.Settled())["A", "par_spread_bp"], 1e-6);
        Assert.Equal(7, (await service.Status()).QuotesStored);
    }

    [Fact]
    public async Task What_a_writer_adds_after_a_long_pause_is_not_lost()
    {
        await using var service = await ServeBook();
        await Drop("paused.csv", $"{Tick(210)}\n", "done/paused.csv");

        await File.AppendAllTextAsync(InDropFolder("done/paused.csv"), $"{Day},cds_spread_bp,ZETA,5Y,90\n", Cancellation);

        var live = await Eventually.Get(() => service.Settled(), now => now["Z", "par_spread_bp"] > 81);
        Assert.Equal(90, live["Z", "par_spread_bp"], 1e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_file_that_grows_does_not_undo_a_correction_of_its_first_rows(bool isDroppedAgain)
    {
        const string Added = $"{Day},cds_spread_bp,ZETA,5Y,90\n";
        await using var service = await ServeBook();
        await Drop("ticks.csv", $"{Tick(210)}\n", "done/ticks.csv");
        await service.Store("quotes", Tick(220));

        await (isDroppedAgain
            ? File.WriteAllTextAsync(InDropFolder("ticks.csv"), $"{Tick(210)}\n{Added}", Cancellation)
            : File.AppendAllTextAsync(InDropFolder("done/ticks.csv"), Added, Cancellation));
        await Eventually.Holds(() => File.Exists(InDropFolder("done/ticks-2.csv")));

        var live = await service.Settled();
        Assert.Equal((220, 90), (Math.Round(live["A", "par_spread_bp"], 6), Math.Round(live["Z", "par_spread_bp"], 6)));
    }

    [Fact]
    public async Task A_file_with_an_override_that_grows_loses_neither_a_quote_nor_an_override()
    {
        const string First = $"""
            date,kind,name,tenor,value,source,reason
            {Day},cds_spread_bp,ACME,5Y,210,,
            {Day},cds_spread_bp,BANK,5Y,150,override,a stale feed

            """;
        const string Added = $"{Day},cds_spread_bp,ZETA,5Y,90,,\n{Day},cds_spread_bp,ACME,5Y,220,override,a bad print\n";
        await using var service = await ServeBook();

        await Drop("ticks.csv", First, "done/ticks.csv");
        await Drop("ticks.csv", First + Added, "done/ticks-2.csv");

        var live = await service.Settled();
        Assert.Equal((220, 90), (Math.Round(live["A", "par_spread_bp"], 6), Math.Round(live["Z", "par_spread_bp"], 6)));
    }

    [Fact]
    public async Task A_file_that_is_dropped_again_after_another_counts_again()
    {
        await using var service = await ServeBook();

        await Drop("ticks.csv", $"{Tick(210)}\n", "done/ticks.csv");
        await Drop("ticks.csv", $"{Tick(220)}\n", "done/ticks-2.csv");
        await Drop("ticks.csv", $"{Tick(210)}\n", "done/ticks-3.csv");

        Assert.Equal(210, (await service.Settled())["A", "par_spread_bp"], 1e-6);
    }

    [Fact]
    public async Task Files_are_read_in_the_configured_encoding()
    {
        Desk.Settings["Drop:Encoding"] = "us-ascii";
        await using var service = await ServeBook();

        await Drop("accents.csv", $"{Tick(210, "Société")}\n", "rejected/accents.csv");

        Assert.Contains("not valid us-ascii", await TextOf("rejected/accents.csv.reason.txt"));
    }

    private string InDropFolder(string name) => Path.Combine(Desk.Folder, "drop", name);

    private Task<string> TextOf(string name) => File.ReadAllTextAsync(InDropFolder(name), Cancellation);

    private async Task Drop(string name, string content, string destination)
    {
        await File.WriteAllTextAsync(InDropFolder(name), content, Cancellation);
        await Eventually.Holds(() => File.Exists(InDropFolder(destination)));
    }
}
