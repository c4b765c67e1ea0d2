using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Closes;

/// <summary>Snapshots are versioned, never change, and can be verified and backed up.</summary>
public sealed class SnapshotTests : DeskTest
{
    [Fact]
    public async Task A_correction_makes_version_2_and_leaves_version_1()
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        var first = await Desk.Close(Day);
        await Desk.Import(Quotes($"{Day},cds_spread_bp,ACME,5Y,210"));
        var warned = await Desk.Run("report");

        var second = await Desk.Close(Day);

        Assert.Contains("is outdated (changed: cds quotes of ACME)", warned.Error);
        Assert.Equal((2, 210), (second.Rows[0].Version, Math.Round(second["A", "par_spread_bp"], 6)));
        Assert.Equal(first.Rows, (await Desk.Report("--version", "1")).Rows);
        await Desk.Run("verify", "--date", Day, "--version", "1");
    }

    [Fact]
    public async Task What_changes_nothing_for_a_date_makes_no_version()
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        await Desk.Close(Day);

        var again = await Desk.Import(Market());
        await Desk.Import(Market("2025-02-12"), Quotes($"{Day},cds_spread_bp,ACME,5Y,200"), Trades(Cds("A"), Cds("A")));

        Assert.Contains("had been stored before", again.Error);
        Assert.Equal(1, (await Desk.Close(Day)).Rows[0].Version);
    }

    [Theory]
    [InlineData("figures = replace(figures, '\"value\":-15000', '\"value\":-15001')", "trade A accrued: stored -15001")]
    [InlineData("figures = null", "trade A pv: stored nothing")]
    [InlineData("fit = replace(fit, '0.4', '0.5')", "fit credit-curve/ACME")]
    public async Task Verify_finds_a_result_that_was_tampered_with(string change, string finding)
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        await Desk.Close(Day);
        Assert.Contains("agree to the bit", (await Desk.Run("verify", "--date", Day)).Output);

        Desk.Execute($"update outcomes set {new Shared.Store.Sql(change)}");
        var result = await Desk.Try("verify", "--date", Day);

        Assert.Equal(1, result.Status);
        Assert.Contains(finding, result.Output);
    }

    [Fact]
    public async Task Verify_finds_a_quote_that_was_tampered_with_even_on_another_processor()
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        await Desk.Close(Day);
        Desk.Execute($"update closes set processor = 'another'");
        Assert.Contains("within the tolerance", (await Desk.Run("verify")).Output);

        Desk.Execute($"update quotes set value = 200.01 where value = 200");

        Assert.Equal(1, (await Desk.Try("verify")).Status);
    }

    [Theory]
    [InlineData("'0.9.0+abcdef'", "sealed by release 0.9.0, and this is release ")]
    [InlineData("build || 'x'", "x, and this is build ")]
    public async Task Verify_says_that_another_release_or_build_sealed_a_snapshot(string build, string origin)
    {
        await Desk.Import(Market(), Trades(Cds("A")));
        await Desk.Close(Day);
        Desk.Execute($"update closes set build = {new Shared.Store.Sql(build)}");
        var agreeing = await Desk.Run("verify");

        Desk.Execute($"update quotes set value = 201 where value = 200");
        var differing = await Desk.Try("verify");

        Assert.Contains(origin, agreeing.Output);
        Assert.DoesNotContain("cannot be verified", agreeing.Error);
        Assert.Equal(1, differing.Status);
        Assert.Contains(origin, differing.Output.Split('\n')[0]);
        Assert.Contains("trade A pv: stored", differing.Output);
        Assert.Contains("cannot be verified here", differing.Error);
    }

    [Fact]
    public async Task The_view_holds_what_the_report_prints()
    {
        await Desk.Import(Market(), Trades(Cds("A")));

        var report = await Desk.Close(Day, "--all-models");

        Assert.Equal(report.Rows.Count, Desk.Number($"select count(*) from all_results"));
        Assert.Equal(1, Desk.Number($"select count(*) from results where id = 'A' and abs(value - {report["A", "pv"]}) < 1e-9"));
    }

    [Fact]
    public async Task A_backup_is_a_store_that_goes_on_where_it_was_taken()
    {
        using var restored = new Desk();
        await Desk.Import(Market(), Trades(Cds("A")));
        var first = await Desk.Close(Day);
        await using (await Desk.Serve())
        {
            await Desk.Run("backup", restored.Data);
        }

        await restored.Import(Market("2025-02-12"));
        await restored.Close("2025-02-12");

        Assert.Equal(first.Rows, (await restored.Report("--date", Day)).Rows);
        await restored.Run("verify", "--from", Day);
        Assert.Contains("holds a store already", (await Desk.Try("backup", restored.Data)).Error);
    }
}
