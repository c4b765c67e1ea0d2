using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Pipeline.Tests.Controls;

public sealed class ApprovalTests : ControlTest
{
    private const string SecondApproval = "setting,value\nsecond_approval,true";

    [Fact]
    public async Task An_override_counts_only_once_another_person_has_approved_it()
    {
        await ImportBook();
        await Desk.Close(Day);
        await ImportBy("ana", SecondApproval);
        await ImportBy("tom", Override(250));
        await ImportBy("tom", Override(250));
        var request = await OnlyRequest();
        Assert.Empty(await Desk.Ask("corrections"));

        Assert.Contains("another person must approve", await Refusal("approve", request, "--by", "TOM"));
        await Desk.Run("approve", request, "--by", "ana");

        Assert.Contains("has been approved by ana", await Refusal("approve", request, "--by", "ben"));
        Assert.Equal(250, (await Desk.Close(Day))["A", "par_spread_bp"], 0.01);
        var stored = Assert.Single(await Desk.Ask("overrides"));
        Assert.Equal(("tom", "ana"), (stored.Text("author"), stored.Text("approved_by")));
        Assert.Equal(["ana set_approval", "tom request", "tom override", "ana approve"], await Actions());
    }

    [Fact]
    public async Task One_person_cannot_turn_the_rule_off_and_a_resent_file_does_not_revive_a_rejected_request()
    {
        await ImportBook(SecondApproval);
        string[] turnOff = ["import", Desk.File("setting,value\nsecond_approval,false"), "--by", "tom"];
        await Desk.Run(turnOff);
        await Desk.Run("reject", await OnlyRequest(), "--by", "ana", "--reason", "No");

        await Desk.Run(turnOff);

        Assert.Empty(await Desk.Ask("approvals"));
        Assert.Contains("waits for a second person", (await ImportBy("tom", Override(250))).Error);
    }

    [Theory]
    [InlineData("confirmed", "confirm_quote", 900)]
    [InlineData("withdrawn", "withdraw_quote", 200)]
    public async Task A_flagged_quote_is_settled_in_the_same_way(string status, string action, double spread)
    {
        await ImportFlaggedQuote();
        await ImportBy("tom", Settlement(status));
        Assert.Equal("stale", (await Desk.Close(NextDay)).Row("A", "pv").Status);

        await Desk.Run("approve", await OnlyRequest(), "--by", "ana");

        var report = await Desk.Close(NextDay);
        Assert.Equal("ok", report.Row("A", "pv").Status);
        Assert.Equal(spread, report["A", "par_spread_bp"], 0.01);
        var entry = Assert.Single(await Desk.Ask("audit", "--action", action, "--actor", "Tom", "--date", NextDay));
        Assert.Equal("Checked with two dealers", entry.Text("reason"));
    }

    [Fact]
    public async Task A_withdrawal_is_not_approved_once_it_would_cancel_the_right_quote_too()
    {
        await ImportFlaggedQuote();
        await ImportBy("tom", Settlement("withdrawn"), Spread(205, date: NextDay));

        Assert.Contains("at another value", await Refusal("approve", await OnlyRequest(), "--by", "ana"));
    }

    private static string Settlement(string status) =>
        $"date,kind,name,tenor,status,reason\n{NextDay},cds_spread_bp,ACME,5Y,{status},Checked with two dealers";

    private Task ImportFlaggedQuote() => ImportBook(SecondApproval, Spread(80, "ZETA", NextDay), Spread(900, date: NextDay));

    private async Task<string> OnlyRequest() => Assert.Single(await Desk.Ask("approvals")).Text("request");
}
