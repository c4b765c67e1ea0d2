using System.Text.RegularExpressions;

namespace RiskPipeline.Release.Tests;

/// <summary>A page of the manual.</summary>
/// <param name="Name">Its path from the root of the repository.</param>
internal sealed record Page(string Name)
{
    public static IEnumerable<Page> All =>
        Directory.GetFiles(Repository.Root, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repository.Root, path))
            .Concat(["samples/README.md", "src/Host/README.md", "src/Papers/README.md", "src/Quant/README.md"])
            .Order(StringComparer.Ordinal).Select(name => new Page(name));

    public string Text => File.ReadAllText(Path.Combine(Repository.Root, Name)).ReplaceLineEndings("\n");

    public IEnumerable<string> Blocks(string language) => Find($"(?s)```{language}\n(.*?)```");

    /// <summary>The first group of each match.</summary>
    public IEnumerable<string> Find(string pattern) => Regex.Matches(Text, pattern).Select(match => match.Groups[1].Value);
}
