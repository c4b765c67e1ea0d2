using System.IO.Compression;
using RiskPipeline.Quant.Cds;
using RiskPipeline.Shared.Store;

namespace RiskPipeline.Release.Tests;

/// <summary>The packages, as someone uses them who has never seen the checkout.</summary>
public sealed class PackageTests(Installation installation) : IClassFixture<Installation>
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("RiskPipeline")]
    [InlineData("RiskPipeline.Quant")]
    public async Task A_package_has_a_readme_documentation_and_symbols(string package)
    {
        async Task<List<string>> Files(string type)
        {
            var path = Path.Combine(installation.Feed, $"{package}.{Installation.Version}.{type}");
            await using var archive = await ZipFile.OpenReadAsync(path, Cancellation);
            return [.. archive.Entries.Select(entry => entry.Name)];
        }

        Assert.Superset(new HashSet<string> { "README.md", "RiskPipeline.Quant.xml" }, (await Files("nupkg")).ToHashSet());
        Assert.Contains("RiskPipeline.Quant.pdb", await Files("snupkg"));
    }

    [Fact]
    public async Task The_installed_tool_runs_the_demo_without_colour_and_serves_its_dashboard()
    {
        var folder = installation.NewFolder();

        var printed = await installation.Script(folder, """
            riskpipe --version
            riskpipe demo 2>&1
            riskpipe report --data riskpipe-demo --from 2025-06-27 --format csv >all.csv
            riskpipe verify --data riskpipe-demo
            riskpipe serve --data riskpipe-demo --roles reporting --set Close:Cron=off &
            curl -fs --retry 60 --retry-all-errors --retry-delay 1 http://127.0.0.1:5080/health/ready
            curl -fsS http://127.0.0.1:5080/ http://127.0.0.1:5080/assets/main.js
            """);

        Assert.StartsWith($"{Installation.Version}\n", printed);
        Assert.DoesNotContain('\e', printed);
        Assert.All(
            ["Netting sets", "COCO-SHARES", "agree to the bit", "<title>", "import "], part => Assert.Contains(part, printed));
        AssertShows(new("README.md"), printed);
        var rows = await File.ReadAllLinesAsync(Path.Combine(folder, "all.csv"), Cancellation);
        Assert.True(rows.Length > 1000);
        Assert.DoesNotContain(rows, row => row.Contains(",failed,"));

        // Some of the sample's risks are beyond their models, and say so. Its values and adjustments are whole.
        var totals = rows.Where(row => row.Split(',') is [_, _, "book", "total", "pv" or "cva" or "dva", ..]).ToList();
        Assert.Equal(6, totals.Count);
        Assert.DoesNotContain(totals, row => row.Contains(",partial,"));
        var page = await File.ReadAllTextAsync(Path.Combine(folder, "riskpipe-demo/report.html"), Cancellation);
        Assert.Contains("NS-BROKER", page);
    }

    [Fact]
    public async Task The_tutorial_works_as_it_is_written()
    {
        var (page, folder) = (new Page("docs/tutorial.md"), installation.NewFolder());

        var printed = await installation.Script(folder, string.Concat(page.Blocks("sh")));

        AssertShows(page, printed);
        using var store = new SqliteDatabase(Path.Combine(folder, "riskpipe-data"));
        Assert.NotEmpty(store.Read(session => session.Query($"{new Sql(page.Blocks("sql").Single())}", row => row.Text())));
    }

    [Fact]
    public async Task The_readmes_own_book_is_valued_as_it_is_written()
    {
        var commands = new Page("README.md").Blocks("sh").Single(block => block.Contains("riskpipe init"));

        var printed = await installation.Script(installation.NewFolder(), commands.Replace("riskpipe serve", "#"));

        Assert.Contains("Netting sets", printed);
    }

    [Fact]
    public async Task Every_snippet_of_the_manual_builds_against_the_library_and_runs()
    {
        var folder = installation.NewFolder();
        var snippets = Page.All.SelectMany(page => page.Blocks("csharp")).ToList();
        var spaces = typeof(CreditCurve).Assembly.GetExportedTypes().Select(type => type.Namespace).Distinct();
        static string Given(string code) => code.Contains("OneNameEngine") ? "CopulaNames" : "Given";
        File.Copy(Path.Combine(Repository.Root, "tests/Release.Tests/Snippets/Given.cs"), Path.Combine(folder, "Given.cs"));
        await File.WriteAllTextAsync(
            Path.Combine(folder, "Program.cs"),
            string.Concat(spaces.Select(space => $"global using {space};\n"))
                + string.Concat(snippets.Select((_, number) => $"Snippet{number}.Run();\n"))
                + string.Concat(snippets.Select((code, number) =>
                    $"class Snippet{number} : {Given(code)} {{ public static void Run() {{\n{code}}} }}\n")),
            Cancellation);
        await File.WriteAllTextAsync(Path.Combine(folder, "Snippets.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="RiskPipeline.Quant" Version="{Installation.Version}" /></ItemGroup>
            </Project>
            """, Cancellation);

        // Its own folder of packages, so that no earlier build of this version is found; the machine's supplies the rest.
        var printed = await installation.Script(folder, $"""
            known=$(dotnet nuget locals global-packages --list | cut -d ' ' -f 2-)
            dotnet build --source '{installation.Feed}' --source "$known" --packages packages --disable-build-servers -o out >&2
            dotnet out/Snippets.dll
            """);

        Assert.True(snippets.Count > 5);
        Assert.Equal("150.0 bp", printed);
    }

    /// <summary>Each line of a page's sample output was printed, but for spacing and a simulation's last digits.</summary>
    private static void AssertShows(Page page, string printed)
    {
        static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        static bool Agrees(string shown, string found) => shown == found
            || (Amount(shown) is { } a && Amount(found) is { } b && Math.Abs(a - b) <= 1 + 1e-4 * Math.Abs(a));
        static double? Amount(string word) => Shared.Book.CellText.Number(word.Replace(",", ""));

        var lines = printed.Split('\n').Select(Words).ToList();
        Assert.All(
            page.Blocks("text").SelectMany(block => block.Split('\n')).Select(Words),
            shown => Assert.Contains(
                lines, found => found.Length == shown.Length && shown.Zip(found, Agrees).All(agrees => agrees)));
    }
}
