using RiskPipeline.Pipeline.Tests.Controls;
using static RiskPipeline.Tests.Support.Tables;
using static RiskPipeline.Tests.Support.TickedBook;

namespace RiskPipeline.Pipeline.Tests.Retention;

/// <summary>Tests that an archive loses nothing and changes no figure.</summary>
public sealed class ArchiveTests : ControlTest
{
    private string Folder => Path.Combine(Desk.Folder, "archive");

    [Fact]
    public async Task Archived_snapshots_read_back_and_kept_ones_do_not_change()
    {
        await Store(Desk);
        await Desk.Run("sign-off", "--date", Days[0], "--by", "ana", "--comment", "*=Checked");
        string[] reportOld = ["report", "--from", Days[0], "--to", Days[2], "--format", "csv"];
        string[][] askKept =
        [
            ["report", "--from", Days[2], "--format", "csv"], ["explain", "--format", "csv"], ["var", "--format", "csv"],
            ["lineage", "--id", "Z", "--measure", "pv"],
        ];
        async Task<CommandResult[]> Kept() => await Task.WhenAll(askKept.Select(Desk.Try));
        var old = (await Desk.Run(reportOld)).Output;
        var kept = await Kept();

        var archived = await Archive(Days[3]);

        // These are two early ticks on each of two days, ACME's spread of 2012, and the rejected recovery.
        Assert.Contains("Removed 2 snapshots and 6 quotes", archived.Error);
        Assert.Equal(old, await ReadArchive(Folder, reportOld));
        Assert.Equal(3, (await ReadArchive(Folder, "verify", "--from", Days[0])).Split("agree to the bit").Length - 1);
        Assert.Contains("ana", await ReadArchive(Folder, "sign-offs"));
        Assert.Equal(kept, await Kept());
        await Desk.Run("verify", "--from", Days[2]);
        Assert.Equal(0, Desk.Number($"select count(*) from outcomes where run > 0 and run not in (select id from closes)"));
        foreach (var command in new[] { "report", "verify", "close", "risk" })
        {
            Assert.Contains($"--data \"{Folder}\"", await Refusal(command, "--date", Days[0]));
        }

        Assert.Contains(Folder, await Refusal("reopen", "--date", Days[0], "--by", "ana", "--reason", "Wrong"));
        Assert.Contains(Folder, await Refusal("explain", "--to", Days[2]));
        Assert.Contains(Folder, (await Desk.Try("var", "--backtest", "snapshots", "--format", "csv")).Output);
    }

    [Fact]
    public async Task A_quote_stays_if_a_kept_snapshot_or_a_later_withdrawal_or_review_can_need_it()
    {
        const string Header = "date,kind,name,tenor,value,time,status";
        await ImportBook(Table(
            Header,
            "2025-02-03,share_price,SEEN,,10,,",
            "2025-02-03,share_price,LATE,,11,16:00,",
            "2025-02-03,share_price,LATE,,,,withdrawn",
            "2025-02-03,share_price,LATE,,12,09:00,",
            "2025-02-03,share_price,JUMP,,13,,",
            "2025-02-03,share_price,JUMP,,1400,,",
            "2025-02-03,share_price,PLAIN,,15,,",
            "2025-02-03,share_price,PLAIN,,16,,"));
        await Desk.Close(Day);
        await Desk.Import(Table(Header, "2025-02-03,share_price,SEEN,,10.5,,"));

        await Archive(Day);

        using var store = Desk.OpenStore();
        Assert.Equal(
            [10, 10.5, 11, 12, 13, 16, 1400],
            store.Read(session => session.Query(
                $"select value from all_quotes where kind = 'share_price' order by value", row => row.Value<double>())));
    }

    [Fact]
    public async Task Nothing_is_removed_if_the_archive_is_refused()
    {
        await Store(Desk);
        await Desk.Run("sign-off", "--date", Days[0], "--by", "ana", "--comment", "*=Checked");
        var underAFile = Path.Combine(Desk.File("text"), "archive");

        Assert.Contains("exists already", await Refusal("archive", "--before", Days[3], "--out", Desk.Data));
        Assert.Contains("cannot be written", await Refusal("archive", "--before", Days[3], "--out", underAFile));
        Assert.Contains("the business date is", await Refusal("archive", "--before", "2025-03-01", "--out", Folder));
        Assert.Contains("nothing to archive", await Refusal("archive", "--before", "2001-01-01", "--out", Folder));
        await Desk.Import(Spread(205, date: Days[0]));
        Assert.Contains("a correction to it is pending", await Refusal("archive", "--before", Days[3], "--out", Folder));

        Assert.Empty(Directory.GetDirectories(Desk.Folder, "archive*"));
        Assert.Equal(4, Desk.Number($"select count(*) from closes"));
        Assert.Equal(20, Desk.Number($"select count(*) from quotes"));
    }

    [Fact]
    public async Task The_service_archives_the_months_that_it_is_told_to_and_each_date_is_found_in_its_own_archive()
    {
        await Store(Desk);
        await Archive(Days[2]);
        await Desk.Import(Market("2025-03-03"));
        Desk.Settings["Retention:Months"] = "1";
        Desk.Settings["Retention:Folder"] = Path.Combine(Desk.Folder, "monthly");

        await using (await Desk.Serve(new MovableClock(new(2025, 4, 2, 12, 0, 0, TimeSpan.Zero)).Install, Host.Roles.Reporting))
        {
            await Eventually.Holds(() => Desk.Number($"select count(*) from closes") == 1);
        }

        var monthly = Directory.GetDirectories(Desk.Settings["Retention:Folder"]!).Single();
        Assert.Contains(Folder, await Refusal("report", "--date", Days[0]));
        Assert.Contains(monthly, await Refusal("report", "--date", Days[1]));
        Assert.Equal(3, (await ReadArchive(monthly, "verify", "--from", Days[1])).Split("agree to the bit").Length - 1);
    }

    private Task<CommandResult> Archive(string before) => Desk.Run("archive", "--before", before, "--out", Folder);
}
