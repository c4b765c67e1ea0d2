using System.Text.RegularExpressions;
using RiskPipeline.Ingestion;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared.Book;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>Runs the examples of docs/inputs.md as they are printed.</summary>
public sealed partial class ManualTests : DeskTest
{
    private static readonly Dictionary<string, Column> Columns = new[]
    {
        Column.Number("fee"), Trade.CouponColumn, Column.Percent("recovery_pct"), Trade.MaturityColumn, Column.Tenor("tenor"),
        Column.Flag("own"), Trade.SideColumn,
    }.ToDictionary(column => column.Name);

    public static string Page { get; } =
        File.ReadAllText(Path.Combine(Repository.Root, "docs", "inputs.md")).ReplaceLineEndings("\n");

    public static TheoryData<string> Sessions => [.. Session().Matches(Page).Select(match => match.Groups[1].Value)];

    public static TheoryData<string, string, string> Spellings =>
    [
        .. from row in Page.Split("| Column | Written as")[1].Split("\n\n")[0].Split('\n').Skip(2)
           let cells = row.Split('`').Where((_, index) => index % 2 == 1).ToArray()
           from written in cells[1..^1]
           select (cells[0], written, cells[^1]),
    ];

    [Theory]
    [MemberData(nameof(Sessions))]
    public async Task A_command_prints_what_the_page_shows(string session)
    {
        var files = new Dictionary<string, string>();
        foreach (var command in $"\n{session}".Split("\n$ ").Skip(1).Select(command => command.Split('\n', 2)))
        {
            var words = command[0].Split(' ');
            if (words is ["cat", var name])
            {
                files[name] = Desk.File(command[1], name);
                continue;
            }

            var result = await Desk.Try([.. words.Skip(1).Select(word => files.GetValueOrDefault(word, word))]);
            var printed = (result.Output + result.Error).Replace(Desk.Folder + Path.DirectorySeparatorChar, "");
            Assert.Equal(command[1], printed.ReplaceLineEndings("\n").TrimEnd());
        }
    }

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_cell_is_read_as_the_page_says(string name, string written, string meaning)
    {
        var layout = new Layout("cells", [Column.Text("id"), Columns[name]], []);
        var file = new InputFile("file", Reader.Bytes($"id;{name}\nA;{written}"));

        Assert.Equal([meaning], StandaloneTable.Read(file, layout, cells => cells.Text(Columns[name]), Assert.Fail));
    }

    [GeneratedRegex("```console\n(.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex Session();
}
