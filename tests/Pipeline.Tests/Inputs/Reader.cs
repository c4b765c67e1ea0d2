using System.IO.Compression;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using RiskPipeline.Calibration;
using RiskPipeline.Ingestion;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Valuation;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>The reader of the commands without a store, for tests that read thousands of files.</summary>
internal static class Reader
{
    private static readonly SubmissionReader Files = new ServiceCollection().AddIngestion().AddCalibrationSteps()
        .AddValuationSteps().BuildServiceProvider().GetRequiredService<SubmissionReader>();

    public static ReadOptions Options(params (Column Option, string? Value)[] given) => ReadOptions.OfCommand(Cells.Of(given));

    public static IReadOnlyList<Submission> Read(byte[] file, ReadOptions? options = null) =>
        Files.Read([new("file", file) { Options = options ?? Options() }]);

    public static Submission Read(string text, ReadOptions? options = null) => Read(Bytes(text), options).Single();

    public static IReadOnlyList<Submission> ReadFile(string path) => Files.Read([InputFile.Open(path, Options())]);

    public static IReadOnlyList<Submission> ReadTogether(IEnumerable<string> texts, ReadOptions options) =>
        Files.Read(texts.Select((text, index) => new InputFile($"file{index}", Bytes(text)) { Options = options }));

    public static string Refusal(byte[] file, ReadOptions? options = null) =>
        string.Join('\n', Assert.Throws<RefusedException>(() => Read(file, options)).Problems);

    public static string Refusal(string text, ReadOptions? options = null) => Refusal(Bytes(text), options);

    /// <summary>Returns all that would be stored, for an exact comparison.</summary>
    public static List<object> Content(this IEnumerable<Submission> submissions) =>
    [
        .. submissions.SelectMany(
            submission => submission.Quotes.Select(row => (object)row.Value)
                .Concat(submission.Rows.Select(row => row.Value.Cells.ToJson()))),
    ];

    /// <summary>Formats each quote as "2025-02-11 ACME 5Y cds_spread_bp 200".</summary>
    public static List<string> Lines(this Submission submission) =>
        [.. submission.Quotes.Select(row => $"{row.Value.Date:O} {row.Value.Key} {CellText.Text(row.Value.Value)}")];

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Packed(byte[] content)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(content);
        }

        return packed.ToArray();
    }
}
