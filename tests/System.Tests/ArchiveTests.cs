using static RiskPipeline.Tests.Support.TickedBook;

namespace RiskPipeline.SystemTests;

/// <summary>Tests an archive of a store in PostgreSQL.</summary>
public sealed class ArchiveTests(StartedServers servers) : SystemTest(servers)
{
    [Fact]
    public async Task Snapshots_read_back_from_the_archive_and_kept_ones_still_verify()
    {
        await Store(Desk);
        await Desk.Run("sign-off", "--date", Days[0], "--by", "ana", "--comment", "*=Checked");
        var folder = Path.Combine(Desk.Folder, "archive");
        string[] report = ["report", "--from", Days[0], "--to", Days[2], "--format", "csv"];
        var before = (await Desk.Run(report)).Output;

        var archived = await Desk.Run("archive", "--before", Days[3], "--out", folder);

        Assert.Contains("Removed 2 snapshots and 6 quotes", archived.Error);
        Assert.Equal(before, await ReadArchive(folder, report));
        Assert.Equal(3, (await ReadArchive(folder, "verify", "--from", Days[0])).Split("agree to the bit").Length - 1);
        await Desk.Run("verify", "--from", Days[2]);
        Assert.Contains(folder, (await Desk.Try(report)).Error);
    }
}
