using static RiskPipeline.Pipeline.Tests.Inputs.Reader;

namespace RiskPipeline.Pipeline.Tests.Inputs;

/// <summary>An input past each documented limit is refused, with a message that names the limit.</summary>
public sealed class LimitTests : DeskTest
{
    [Fact]
    public async Task File_size()
    {
        var path = Desk.File("date");
        await using (var sparse = File.OpenWrite(path))
        {
            sparse.SetLength(2_000_000_001);
        }

        AssertExceeds("2,000,000,000 bytes in a file", (await Desk.Try("import", path)).Error);
    }

    [Fact]
    public void Unpacked_size_of_a_workbook()
    {
        var file = new Xlsx().Sheet("Empty", []).Save();

        // The archive's directory states each part's length, 24 bytes into its entry.
        BitConverter.TryWriteBytes(file.AsSpan(file.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), 2_000_000_001);

        AssertExceeds("2,000,000,000 bytes unpacked", Refusal(file));
    }

    [Fact]
    public void Size_of_a_zipped_table()
    {
        var file = Xlsx.Zip([("rates.csv", Bytes("date"))]);
        BitConverter.TryWriteBytes(file.AsSpan(file.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), 250_000_001);

        AssertExceeds("250,000,000 bytes of CSV in a zip", Refusal(file));
    }

    [Fact]
    public void Size_of_a_document()
    {
        var megabyte = Packed(Bytes(new(' ', 1_000_000)));
        byte[] file = [.. Packed(Bytes("[{")), .. Enumerable.Repeat(megabyte, 250).SelectMany(bytes => bytes)];

        AssertExceeds("250,000,000 bytes of JSON or XML", Refusal(file));
    }

    [Fact]
    public void Row_length() =>
        AssertExceeds("1,000,000 bytes in a row", Refusal($"name,currency\n{new string('x', 1_000_001)}"));

    [Fact]
    public void Columns()
    {
        Assert.Single(Read($"name,currency{new string(',', 16_382)}\nA,USD").Rows);
        AssertExceeds("16,384 columns", Refusal($"name,currency{new string(',', 16_383)}\nA,USD"));
    }

    [Fact]
    public void Depth_of_XML() => AssertExceeds("32 levels of XML", Refusal(string.Concat(Enumerable.Repeat("<a>", 33))));

    [Fact]
    public void Entities_of_XML() => Assert.Contains(
        "XML entities are not read",
        Refusal("<!DOCTYPE ReferenceData [<!ENTITY part \"0.6\">]>" + VendorFiles.OreWeights.Replace("0.6", "&part;")));

    [Fact]
    public async Task Simulation_paths()
    {
        await Desk.Import("setting,value\nsimulation_paths,65536");

        var refused = await Desk.Try("import", Desk.File("setting,value\nsimulation_paths,65537"));

        Assert.Contains("line 2: the limit of 65,536 simulation_paths is exceeded", refused.Error);
    }

    [Fact]
    public async Task Size_of_a_document_in_a_small_heap()
    {
        var command = Shell.Riskpipe(Desk, ["import", Desk.File($"[{{{new string(' ', 27_000_000)}}}]")]);
        command.Environment["DOTNET_GCHeapHardLimit"] = "0x20000000";

        using var process = System.Diagnostics.Process.Start(command)!;

        Assert.Contains(
            "the limit of 26,843,545 bytes of JSON or XML is exceeded", await process.StandardError.ReadToEndAsync(Cancellation));
    }

    private static void AssertExceeds(string limit, string refusal)
    {
        Assert.Contains($"the limit of {limit} is exceeded", refusal);
        Assert.Contains($"| {limit} |", ManualTests.Page);
    }
}
