using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace RiskPipeline.Pipeline.Tests.Controls;

/// <summary>Follows docs/month-end.md as a reader would.</summary>
public sealed partial class MonthEndTests : ControlTest
{
    [Fact]
    public async Task The_page_can_be_followed_and_shows_what_is_printed()
    {
        // The page shows no simulated figure, so it does not need the usual paths.
        await Desk.Import(NoRisk);
        var page = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs", "month-end.md"), Cancellation);
        var blocks = Block().Matches(page.ReplaceLineEndings("\n"));
        var printed = "";

        foreach (var block in blocks.Select(match => match.Groups))
        {
            var lines = block["text"].Value.TrimEnd().Split('\n');
            if (block["language"].Value == "csv")
            {
                Desk.File(block["text"].Value, block["file"].Value);
            }
            else if (block["language"].Value == "sh")
            {
                printed = await RunAll(lines);
            }
            else
            {
                Assert.All(lines, line => Assert.Matches(PatternOf(line), printed));
            }
        }

        Assert.True(blocks.Count > 15);
        Assert.Equal(["open", "reopened", "signed"], (await Desk.Ask("sign-offs")).Select(line => line.Text("state")));
    }

    /// <summary>Matches a line whatever its spacing. An ellipsis stands for any text.</summary>
    private static string PatternOf(string line) =>
        string.Join(" +", line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Regex.Escape)).Replace("…", ".*");

    [GeneratedRegex(
        @"(?:`(?<file>[\w-]+\.csv)`[^`\n]*\n\n)?```(?<language>csv|sh|text)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    private async Task<string> RunAll(string[] commands)
    {
        var printed = "";
        foreach (var command in commands.Select(line => line.Split('#')))
        {
            var result = await Desk.Try(
            [
                .. CommandLineParser.SplitCommandLine(command[0]).Skip(1).Select(word =>
                    word == "mybook" || word.EndsWith(".csv", StringComparison.Ordinal) ? Path.Combine(Desk.Folder, word) : word),
            ]);
            Assert.True(result.Status == (command is [_, " exits 1"] ? 1 : 0), $"{command[0]}: {result}");
            printed += result.Error + result.Output;
        }

        return printed;
    }
}
