using System.Text.Json;

namespace RiskPipeline.Reference.Tests.Harness;

/// <summary>One case of a reference file. README.md describes the format.</summary>
internal sealed record ReferenceCase(string File, JsonElement Json)
{
    public static IReadOnlyList<ReferenceCase> All { get; } = Load(
        Environment.GetEnvironmentVariable("RISKPIPE_REFERENCE_DIR") is { Length: > 0 } folder
            ? folder
            : Path.Combine(AppContext.BaseDirectory, "cases"));

    public string Id => Json.Text("id");

    public string Kind => Json.Text("kind");

    private static List<ReferenceCase> Load(string folder) =>
    [
        .. from path in Directory.EnumerateFiles(folder, "*.json").Order()
           from json in JsonElement.Parse(System.IO.File.ReadAllText(path)).Items("cases")
           select new ReferenceCase(Path.GetFileName(path), json),
    ];
}
