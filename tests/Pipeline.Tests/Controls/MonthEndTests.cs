namespace RiskPipeline.Pipeline.Tests.Controls;

/// <summary>Follows docs/month-end.md as a reader would.</summary>
public sealed class MonthEndTests : ControlTest
{
    [Fact]
    public async Task The_page_can_be_followed_and_shows_what_is_printed()
    {
        // The page shows no simulated figure, so it does not need the usual paths.
        await Desk.Import(NoRisk);

        var blockCount = await Walkthrough.Follow(Desk, "month-end.md");

        Assert.True(blockCount > 15);
        Assert.Equal(["open", "reopened", "signed"], (await Desk.Ask("sign-offs")).Select(line => line.Text("state")));
    }
}
