using System.Globalization;
using RiskPipeline.Reporting.Closing;
using RiskPipeline.Reporting.Controls;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Store;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Controls;

public sealed class SignOffTests : ControlTest
{
    [Fact]
    public async Task A_correction_to_a_signed_date_is_pending_with_its_effect_until_the_date_is_reopened()
    {
        await ImportBook();
        var signed = await Desk.Close(Day);
        await Desk.Run("sign-off", "--date", Day, "--by", "ana");
        await ImportBy("vendor", Spread(230));

        Assert.Contains("signed off by ana", await Refusal("close", "--date", Day));
        Assert.Equal(signed.Rows, (await Desk.Report()).Rows);
        Assert.Contains("signed off by ana", (await Desk.Run("report")).Output.Split('\n')[0]);
        var pending = await Desk.Ask("corrections");
        Assert.Equal(pending.Count, Desk.Number($"select count(*) from pending_corrections"));

        await Desk.Run("reopen", "--date", Day, "--by", "ben", "--reason", "ACME was wrong");
        var corrected = await Desk.Close(Day);

        var effect = corrected["A", "pv"] - signed["A", "pv"];
        Assert.InRange(effect, 100_000, 150_000);
        Assert.All(["A", "flow", "total"], id => Assert.Equal(effect, pending.Single(line => line.Is(id, "pv"))["effect"], 1e-6));
        Assert.DoesNotContain(pending, line => line.Text("id") is "Z" or "prop");
        Assert.Equal(["reopened", "open"], (await Desk.Ask("sign-offs")).Select(line => line.Text("state")));
        Assert.Equal(["ana sign_off", "ben reopen"], await Actions());
        Assert.Equal(0, Desk.Number($"select count(*) from pending_corrections"));
    }

    [Fact]
    public async Task Each_subject_that_is_not_ok_needs_a_comment()
    {
        await ImportBook(TradesWith("cleared", $"{Cds("U", "UNQUOTED")},true"));
        await Desk.Close(Day);
        string[] signOff = ["sign-off", "--date", Day, "--by", "ana"];

        Assert.Contains("trade U needs a comment: failed in", await Refusal(signOff));
        Assert.Contains("book total needs a comment", await Refusal([.. signOff, "--comment", "U=No quote yet"]));
        Assert.Contains("A has a comment, but no figure", await Refusal([.. signOff, "--comment", "A=x", "--comment", "*=y"]));
        await Desk.Run([.. signOff, "--comments", Desk.File("id,comment\nu,No quote yet"), "--comment", "*=Leaves out U"]);

        var comments = (await Desk.Ask("audit", "--action", "comment")).ToDictionary(line => line.Text("subject"));
        Assert.Equal("No quote yet", comments["trade U"].Text("reason"));
        Assert.Equal("Leaves out U", comments["book total"].Text("reason"));
        Assert.Contains("No quote yet", (await Desk.Run("report")).Output);
    }

    [Fact]
    public async Task Only_the_newest_version_is_signed_and_not_by_accident_when_it_is_outdated()
    {
        await ImportBook();
        await Desk.Close(Day);
        await Desk.Import(Spread(210));
        await Desk.Close(Day);
        await Desk.Import(Spread(220));
        string[] signOff = ["sign-off", "--date", Day, "--by", "ana"];

        Assert.Contains("only the newest", await Refusal([.. signOff, "--version", "1"]));
        Assert.Contains("is outdated", await Refusal(signOff));
        await Desk.Run([.. signOff, "--allow-outdated"]);

        Assert.Contains("already signed off", await Refusal(signOff));
        Assert.Contains(
            "reopen the date first", await Refusal("void", "--date", Day, "--version", "2", "--by", "a", "--reason", "r"));
        Assert.Equal(2, Desk.Number($"select distinct version from results where state = 'signed'"));
    }

    [Fact]
    public async Task A_void_version_leaves_the_reports_and_stays_on_record()
    {
        await ImportBook();
        var first = await Desk.Close(Day);
        await Desk.Import(Spread(210));
        var mistaken = await Desk.Close(Day);

        await Desk.Run("void", "--date", Day, "--version", "2", "--by", "ana", "--reason", "A test file");

        Assert.Equal(first.Rows, (await Desk.Report()).Rows);
        Assert.Equal(mistaken.Rows, (await Desk.Report("--date", Day, "--version", "2")).Rows);
        Assert.Contains("VOID", (await Desk.Run("report", "--date", Day, "--version", "2")).Output);
        Assert.Equal(1, Desk.Number($"select distinct version from trades"));
        Assert.Equal(1, Desk.Number($"select version from snapshots where newest"));
        Assert.Equal(3, (await Desk.Close(Day)).Rows[0].Version);
    }

    [Fact]
    public async Task A_run_passes_over_the_earlier_dates_that_are_signed()
    {
        await ImportBook();
        await Desk.Close(Day);
        await Desk.Run("sign-off", "--date", Day, "--by", "ana");

        var run = await Desk.Run("run", Desk.File(Spread(210)), Desk.File(Market(NextDay)));

        Assert.Contains($"not closed again: {Day}", run.Error);
        Assert.Equal(["signed", "open"], (await Desk.Ask("sign-offs")).Select(line => line.Text("state")));
    }

    [Fact]
    public async Task The_service_announces_a_sign_off_values_later_corrections_and_leaves_the_date_closed()
    {
        await ImportBook();
        await Desk.Close(Day);
        await using var service = await Desk.Serve();
        using var events = new StreamReader(await service.Http.GetStreamAsync("/api/v1/events", Cancellation));
        async Task<string?> Next(string type)
        {
            await Eventually.Get(() => events.ReadLineAsync(Cancellation).AsTask(), line => line == $"event: {type}");
            return await events.ReadLineAsync(Cancellation);
        }

        await Next("results");
        var body = $$"""{"date":"{{Day}}","reason":"Month-end"}""";
        Assert.Contains("named person", (await service.Post("sign-off", body)).Detail);
        var signed = await service.Post("sign-off", body, ("Riskpipe-User", "ana"));
        Assert.Equal("signed", signed.Json.GetProperty("state").GetString());
        await service.Store("quotes", Spread(230));
        Assert.Contains("\"decided_by\":\"ana\"", await Next("snapshot_state"));

        Assert.True(Assert.Single(await service.Snapshots()).Outdated);
        service.Part<PendingEffectsLoop>().Wake();
        await Eventually.Holds(() => Desk.Number($"select count(*) from pending_corrections") > 0);
        Assert.Equal(409, (int)(await service.Post("closes", $$"""{"date":"{{Day}}"}""")).Status);

        // The schedule, and the loop that follows corrections, start their closes in this way.
        service.Part<Closer>().StartIf(_ => true, DateOnly.Parse(Day, CultureInfo.InvariantCulture), Actor.Service);
        Assert.Equal(1, Desk.Number($"select count(*) from closes"));

        await service.Post("reopen", body, ("Riskpipe-User", "ana"));
        Assert.Equal(2, (await service.Close(Day)).Rows[0].Version);
    }

    [Fact]
    public async Task The_database_refuses_to_change_the_audit_log()
    {
        await ImportBook();
        await Desk.Close(Day);

        Assert.All(
            ["update actions set actor = 'x'", "delete from actions", "update sources set actor = 'x'", "delete from sources"],
            change => Assert.Contains(
                "only appended", Assert.ThrowsAny<Exception>(() => Desk.Execute($"{new Sql(change)}")).Message));
    }
}
