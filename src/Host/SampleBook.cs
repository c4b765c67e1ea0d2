using RiskPipeline.Ingestion;

namespace RiskPipeline.Host;

/// <summary>The files of samples/book, which are built into the program.</summary>
internal static class SampleBook
{
    /// <summary>The first date that the demo closes. The quotes before it serve only as history.</summary>
    public static DateOnly FirstClose { get; } = new(2025, 6, 27);

    public static List<InputFile> Files() => [.. ResourcesIn("samples/").Select(name => new InputFile(name, Content(name)))];

    /// <summary>The files of samples/starter, which a new user edits.</summary>
    public static IEnumerable<(string Name, byte[] Content)> Starter() =>
        ResourcesIn("starter/").Select(name => (Path.GetFileName(name), Content(name)));

    private static IEnumerable<string> ResourcesIn(string folder) => typeof(SampleBook).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(folder, StringComparison.Ordinal)).Order(StringComparer.Ordinal);

    private static byte[] Content(string name)
    {
        using var stream = typeof(SampleBook).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
