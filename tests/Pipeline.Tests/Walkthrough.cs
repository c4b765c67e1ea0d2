using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace RiskPipeline.Pipeline.Tests;

/// <summary>Follows a page of the manual as a reader would.</summary>
internal static partial class Walkthrough
{
    /// <summary>Saves the page's tables, runs its commands, and checks that they print what it shows.</summary>
    /// <param name="name">The name of a file in <c>docs</c>.</param>
    /// <returns>The number of blocks that were followed.</returns>
    public static async Task<int> Follow(Desk desk, string name)
    {
        var page = await File.ReadAllTextAsync(
            Path.Combine(Repository.Root, "docs", name), TestContext.Current.CancellationToken);
        var blocks = Block().Matches(page.ReplaceLineEndings("\n"));
        var printed = "";

        foreach (var block in blocks.Select(match => match.Groups))
        {
            var lines = block["text"].Value.TrimEnd().Split('\n');
            if (block["language"].Value == "csv")
            {
                desk.File(block["text"].Value, block["file"].Value);
            }
            else if (block["language"].Value == "sh")
            {
                printed = await RunAll(desk, lines);
            }
            else
            {
                Assert.All(lines, line => Assert.Matches(PatternOf(line), printed));
            }
        }

        return blocks.Count;
    }

    /// <summary>Matches a line whatever its spacing. An ellipsis stands for any text.</summary>
    private static string PatternOf(string line) =>
        string.Join(" +", line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Regex.Escape)).Replace("…", ".*");

    [GeneratedRegex(
        @"(?:`(?<file>[\w-]+\.csv)`[^`\n]*\n\n)?```(?<language>csv|sh|text)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    private static async Task<string> RunAll(Desk desk, string[] commands)
    {
        var printed = "";
        foreach (var command in commands.Select(line => line.Split('#')))
        {
            var result = await desk.Try(
            [
                .. CommandLineParser.SplitCommandLine(command[0]).Skip(1).Select(word =>
                    word == "mybook" || word.EndsWith(".csv", StringComparison.Ordinal) ? Path.Combine(desk.Folder, word) : word),
            ]);
            Assert.True(result.Status == (command is [_, " exits 1"] ? 1 : 0), $"{command[0]}: {result}");
            printed += result.Error + result.Output;
        }

        return printed;
    }
}
