using System.Text.Json;
using System.Text.RegularExpressions;
using RiskPipeline.Reporting.Limits;
using RiskPipeline.Reporting.Questions;
using RiskPipeline.Reporting.Snapshots;
using RiskPipeline.Shared.Hosting;
using RiskPipeline.Shared.Messages;
using RiskPipeline.Shared.Results;
using static RiskPipeline.Tests.Support.Tables;

namespace RiskPipeline.Release.Tests;

/// <summary>A program that was written against one release keeps working in every later one.</summary>
public sealed partial class CompatibilityTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void Messages_keep_their_fields_and_queues_their_names()
    {
        var messages = typeof(WorkMessage).Assembly.GetExportedTypes()
            .Where(type => type.Namespace == typeof(WorkMessage).Namespace && type != typeof(Messenger))
            .Concat([typeof(ResultRow), typeof(SnapshotEntry), typeof(LimitEvent)]);

        Recorded.Check(
            "messages",
            messages.SelectMany(Signatures.Of).Where(fact => fact.Contains(" get_") && !fact.Contains("static"))
                .Concat(Signatures.Of(typeof(Queues)).Where(fact => fact.Contains(" = "))));
    }

    [Fact]
    public async Task Commands_keep_the_arguments_options_choices_and_defaults_of_their_help()
    {
        var facts = new List<string>();
        foreach (var command in Commands.All)
        {
            var lines = (await Commands.Help(command)).Split("\nExample:")[0].Split('\n');
            facts.AddRange(
                from entry in lines.Select(line => HelpEntry().Match(line))
                where entry.Success
                from choice in entry.Groups["choices"].Value.Split('|')
                select $"{command}: {entry.Groups["name"]} {choice} {entry.Groups["terms"]}".TrimEnd());
        }

        Recorded.Check("commands", facts);
    }

    [Fact]
    public async Task The_http_api_keeps_its_routes_parameters_and_schemas()
    {
        await using var service = await _desk.Serve();

        var document = (await service.Get("/openapi/v1.json")).Json;

        Recorded.Check(
            "openapi", Leaves("paths", document.GetProperty("paths")).Concat(Leaves("", document.GetProperty("components"))));
    }

    [Fact]
    public void Views_keep_their_columns_in_their_places()
    {
        using var store = _desk.OpenStore();

        Recorded.Check("views", store.Read(session => session.Query(
            $"select v.name, c.cid, c.name from sqlite_master v, pragma_table_info(v.name) c where v.type = 'view'",
            row => $"{row.Text()} {row.Integer():00} {row.Text()}")));
    }

    [Fact]
    public async Task Results_keep_their_scopes_and_measures_and_tables_their_columns()
    {
        await _desk.Import(Entities, Market("2025-02-10"), Market(), Trades(Cds("A")));
        await _desk.Close("2025-02-10");
        await _desk.Close(Day);

        List<string> facts = [.. Scope.All.Select(scope => $"scope {scope}"), .. Measure.All.Select(each => $"measure {each}")];
        foreach (var command in Question.All.Select(question => question.Name).Concat(["report", "watchlist"]))
        {
            var header = (await _desk.Run(command, "--format", "csv")).Output.Split('\n')[0];
            facts.AddRange(header.Split(',').Select((column, place) => $"{command} {place:00} {column}"));
        }

        Recorded.Check("results", facts);
    }

    /// <summary>Each value of a document with the way to it. Prose is no promise, and neither is the order of a list.</summary>
    private static IEnumerable<string> Leaves(string way, JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject()
            .Where(field => field is not { Name: "summary" or "description", Value.ValueKind: JsonValueKind.String })
            .Where(field => field.Name != "tags").SelectMany(field => Leaves($"{way} {field.Name}", field.Value))
            .DefaultIfEmpty(way.Trim()),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Leaves(
            item.ValueKind == JsonValueKind.Object && item.TryGetProperty("name", out var name) ? $"{way} {name}" : way, item)),
        _ => [$"{way.Trim()} = {json}"],
    };

    [GeneratedRegex(@"^  (?<name>[-<]\S+(?:, \S+)*)(?: <(?<choices>[^>]*)>)?"
        + @"(?<terms> \(REQUIRED\))?.*?(?<terms>\[default: .*\])?\s*$")]
    private static partial Regex HelpEntry();
}
