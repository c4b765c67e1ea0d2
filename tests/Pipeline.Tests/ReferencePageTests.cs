using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration.Credit;
using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Pipeline.Tests.Laws.Books;
using RiskPipeline.Reporting.MarketRisk;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Results;
using RiskPipeline.Valuation.PortfolioLoss;

namespace RiskPipeline.Pipeline.Tests;

/// <summary>The manual's reference lists each name that the program knows once, and no other.</summary>
public sealed partial class ReferencePageTests
{
    private static readonly string Docs = Path.Combine(Repository.Root, "docs");
    private static readonly string Page = File.ReadAllText(Path.Combine(Docs, "reference.md")).ReplaceLineEndings("\n");
    private static readonly List<ITradeType> TradeTypes = [.. StoredBook.Services.GetServices<ITradeType>()];

    [Fact]
    public void It_has_every_table_with_its_columns_and_marks_those_that_are_required()
    {
        var sections = Section("Tables").Split("\n### ").Skip(1)
            .ToDictionary(section => section.Split('\n')[0].ToLowerInvariant());
        var layouts = Layouts().ToList();

        AssertSame(layouts.Select(layout => layout.Name), sections.Keys);
        Assert.All(layouts, layout =>
        {
            var rows = Rows(sections[layout.Name]).ToList();
            var columns = layout.Required.Concat(layout.Optional).Except([BookRow.EffectiveDateColumn]);
            AssertSame(columns.Select(column => column.Name), rows.SelectMany(row => NamesIn(row[0])));
            Assert.Empty(layout.Required.Select(column => column.Name).Except(
                rows.Where(row => row[0].StartsWith("**", StringComparison.Ordinal)).SelectMany(row => NamesIn(row[0]))));
        });
    }

    [Fact]
    public void It_has_every_type_of_trade_with_its_models()
    {
        var models = Rows(Section("Types of trade"))
            .SelectMany(row => NamesIn(row[0]), (row, type) => (type, NamesIn(row[1]))).ToDictionary();

        AssertSame(TradeTypes.Select(type => type.Type), models.Keys);
        Assert.All(
            TradeTypes.Where(type => type.Type != Trade.Unsupported), type => Assert.Equal(type.Models, models[type.Type]));
    }

    [Fact]
    public void It_has_every_kind_of_quote() => AssertSame(QuoteKind.All.Select(kind => kind.Name), Listed("Kinds of quote"));

    [Fact]
    public void It_has_every_setting() => AssertSame(BookSettings.Columns.Select(column => column.Name), Listed("Settings"));

    [Fact]
    public void It_has_every_measure()
    {
        var measuresOfVar = typeof(VarMeasure).GetFields().Select(field => (string)field.GetRawConstantValue()!);
        var listed = Listed("Measures").SelectMany(name => name switch
        {
            "cva_unilateral_RISK" => Expanded(name, "RISK", Measure.Sensitivities.Except([Measure.JumpToDefault])),
            _ when name.EndsWith("RISK", StringComparison.Ordinal) => Expanded(name, "RISK", Measure.Sensitivities),
            _ when name.EndsWith("VALUE", StringComparison.Ordinal) => Expanded(name, "VALUE", Measure.Values),
            _ => [name],
        });

        AssertSame(Measure.All.Concat(measuresOfVar), listed);
    }

    [Fact]
    public void The_manual_has_every_key_of_the_configuration_and_no_other()
    {
        var types = Directory.GetFiles(AppContext.BaseDirectory, "RiskPipeline.*.dll")
            .SelectMany(path => Assembly.LoadFrom(path).GetTypes()).ToLookup(type => type.Name);
        var known = Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => BoundSection().Matches(File.ReadAllText(path)))
            .SelectMany(section => KeysOf(types[section.Groups["type"].Value].Single(), section.Groups["name"].Value));
        var documented = Directory.GetFiles(Docs, "*.md")
            .SelectMany(path => ConfigurationKey().Matches(File.ReadAllText(path)), (_, key) => key.Groups["key"].Value)
            .Where(key => key.Split("__")[0] is not ("Logging" or "ConnectionStrings"));

        AssertSame(known, documented.Distinct());
    }

    /// <summary>Fails if a name is missing from the page, is unknown to the program, or is listed twice.</summary>
    private static void AssertSame(IEnumerable<string> known, IEnumerable<string> listed)
    {
        var program = known.ToHashSet();
        var page = listed.ToList();

        Assert.NotEmpty(page);
        Assert.Empty(program.Except(page).Select(name => $"{name} is missing")
            .Concat(page.Except(program).Select(name => $"{name} is unknown"))
            .Concat(page.CountBy(name => name).Where(name => name.Value > 1).Select(name => $"{name.Key} is repeated")));
    }

    private static IEnumerable<Layout> Layouts()
    {
        var tables = new BookTables(TradeTypes, StoredBook.Services.GetServices<ModelColumns>());
        return
        [
            QuoteTable.Layout,
            .. BookTable.All.Except([Setting.Settings]).Select(table => tables.FormatOf(table).Layout),
            new("exposures", ExposureTable.Required, ExposureTable.Optional),
            new("contracts", UpfrontConverter.Required, UpfrontConverter.Prices),
        ];
    }

    /// <summary>The keys of a class of options, as environment variables. NAME stands for a dictionary's key.</summary>
    private static IEnumerable<string> KeysOf(Type type, string prefix)
    {
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Dictionary<,>))
        {
            return KeysOf(type.GenericTypeArguments[1], $"{prefix}__NAME");
        }

        return type.Name.EndsWith("Options", StringComparison.Ordinal)
            ? type.GetProperties().Where(key => key.CanWrite).SelectMany(key => KeysOf(key.PropertyType, $"{prefix}__{key.Name}"))
            : [prefix];
    }

    private static IEnumerable<string> Expanded(string pattern, string placeholder, IEnumerable<string> values) =>
        values.Select(value => pattern.Replace(placeholder, value));

    private static string Section(string heading) => Page.Split($"\n## {heading}\n")[1].Split("\n## ")[0];

    /// <summary>The names in the first cells of a section's tables.</summary>
    private static IEnumerable<string> Listed(string heading) => Rows(Section(heading)).SelectMany(row => NamesIn(row[0]));

    /// <summary>The cells of each row of each table, without the headers.</summary>
    private static IEnumerable<string[]> Rows(string section) => section.Trim().Split("\n\n")
        .Where(block => block.StartsWith('|'))
        .SelectMany(table => table.Trim().Split('\n').Skip(2))
        .Select(row => row.Split('|', StringSplitOptions.TrimEntries)[1..^1]);

    private static IEnumerable<string> NamesIn(string cell) => cell.Split('`').Where((_, index) => index % 2 == 1);

    [GeneratedRegex(@"AddSettings<(?<type>\w+)>\([\w.]+, ""(?<name>\w+)""\)")]
    private static partial Regex BoundSection();

    [GeneratedRegex(@"`(?<key>[A-Za-z]+(?:__[A-Za-z]+)+)[`=]")]
    private static partial Regex ConfigurationKey();
}
