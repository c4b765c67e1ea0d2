using RiskPipeline.Shared;
using static System.FormattableString;

namespace RiskPipeline.Ingestion.Files;

/// <summary>An upper bound on an input. It is far above any real use, unless the process has little memory.</summary>
/// <param name="Unit">What is counted, in the words of the error message.</param>
internal sealed record InputLimit(long Maximum, string Unit)
{
    // This follows a container's limit, and DOTNET_GCHeapHardLimit.
    private static readonly long AvailableMemory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static InputLimit FileSize { get; } = new(2_000_000_000, "bytes in a file");

    public static InputLimit UnpackedSize { get; } = new(2_000_000_000, "bytes unpacked");

    /// <summary>The limit on a document that is held in memory whole, which includes a workbook's shared strings.</summary>
    public static InputLimit DocumentSize { get; } = new(250_000_000, "bytes of JSON or XML") { MemoryPerUnit = 20 };

    /// <summary>The limit on a table in a zip archive, which is unpacked into memory.</summary>
    public static InputLimit ZippedTableSize { get; } = new(250_000_000, "bytes of CSV in a zip") { MemoryPerUnit = 4 };

    /// <summary>The limit on a file that is held in memory several times over: a workbook, or a dropped file.</summary>
    public static InputLimit HeldFileSize { get; } = FileSize with { MemoryPerUnit = 16 };

    /// <summary>The limit on the XML of a workbook that must be converted before it is read, which loads all of it.</summary>
    public static InputLimit ConvertedWorkbookSize { get; } = DocumentSize with { MemoryPerUnit = 40 };

    public static InputLimit RowLength { get; } = new(1_000_000, "bytes in a row");

    public static InputLimit Columns { get; } = new(16_384, "columns");

    public static InputLimit XmlDepth { get; } = new(32, "levels of XML");

    /// <summary>A simulation's time and memory grow in step with its paths. The length of its time grid is bounded too.</summary>
    public static InputLimit SimulationPaths { get; } = new(65_536, "simulation_paths");

    public static InputLimit DocumentValues { get; } = ByMemory("values of JSON or XML", memoryPerUnit: 256);

    public static InputLimit BookRows { get; } = ByMemory("rows in a table of the book", memoryPerUnit: 5_120);

    public static InputLimit QuoteKeys { get; } = ByMemory("different keys of quotes", memoryPerUnit: 4_096);

    /// <summary>The limit on the quotes that a receipt lists.</summary>
    public static InputLimit Objections { get; } = ByMemory("quotes that are flagged or not used", memoryPerUnit: 2_048);

    /// <summary>The bytes of memory that each unit takes. It lowers the limit in a process that has little memory.</summary>
    private long MemoryPerUnit { get; init; }

    /// <exception cref="RefusedException">The count exceeds the limit.</exception>
    public void Check(long count, string source)
    {
        if (count > Maximum)
        {
            throw new RefusedException(Invariant($"{source}: the limit of {Maximum:N0} {Unit} is exceeded"), Refusal.TooLarge);
        }

        if (count * MemoryPerUnit > AvailableMemory)
        {
            throw new RefusedException(
                Invariant($"{source}: the limit of {AvailableMemory / MemoryPerUnit:N0} {Unit} is exceeded, which follows from ")
                    + Invariant($"this process's {AvailableMemory >> 20:N0} MiB of memory; split the input, or give it more"),
                Refusal.TooLarge);
        }
    }

    private static InputLimit ByMemory(string unit, long memoryPerUnit) =>
        new(long.MaxValue, unit) { MemoryPerUnit = memoryPerUnit };
}
