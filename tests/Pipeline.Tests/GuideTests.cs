namespace RiskPipeline.Pipeline.Tests;

/// <summary>The manual's worked example, its guides and its Python script, as a reader would use them.</summary>
public sealed class GuideTests : DeskTest
{
    [Theory]
    [InlineData("quote-a-client.md")]
    [InlineData("hedge-cva.md")]
    public async Task A_guide_can_be_followed_and_shows_what_is_printed(string page) =>
        Assert.True(await Walkthrough.Follow(Desk, page) >= 10);

    [Fact]
    public async Task The_worked_example_is_printed_as_shown_and_agrees_with_its_sums_by_hand()
    {
        await Walkthrough.Follow(Desk, "concepts.md");

        var report = await Desk.Report();
        Assert.Equal(70_160, report["NS-CLIENT", "cva"], 0.004 * 70_160);
        Assert.Equal(23_387, report["NS-CLIENT", "dva"], 0.004 * 23_387);
    }

    [Fact]
    public async Task The_python_script_posts_a_quote_and_prints_its_effect_and_a_what_if()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        Assert.SkipUnless(folders.Any(folder => File.Exists(Path.Combine(folder, "python3"))), "Python is not installed.");
        var samples = Path.Combine(Repository.Root, "samples");
        await Desk.Run("import", Path.Combine(samples, "starter"));
        await using var service = await Desk.Serve();

        var printed = await Shell.Run(
            "env", "no_proxy=127.0.0.1", "python3", Path.Combine(samples, "python", "what_if.py"), service.Url);

        // CDS-1 is worth 216,456 before the quote. The proposed trade is the opposite of half of it.
        Assert.Matches("CDS-1 +pv +USD +324,845 +ok", printed);
        Assert.Matches("pv +USD +559,751 +397,329 +-162,423 +ok", printed);
    }
}
