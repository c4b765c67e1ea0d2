using RiskPipeline.Ingestion;

namespace RiskPipeline.Host;

/// <summary>The files of samples/book, which are built into the program.</summary>
internal static class SampleBook
{
    /// <summary>Earlier quotes are history.</summary>
    public static DateOnly FirstClose { get; } = new(2014, 12, 18);

    public static List<InputFile> Files() =>
    [
        .. typeof(SampleBook).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)
            .Select(name => new InputFile(name, Content(name))),
    ];

    private static byte[] Content(string name)
    {
        using var stream = typeof(SampleBook).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
