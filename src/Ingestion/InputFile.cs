using RiskPipeline.Ingestion.Tables;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion;

/// <summary>A user's file, read whole.</summary>
public sealed record InputFile(string Name, byte[] Content)
{
    // Workbooks and the like are listed too, so that they are refused rather than passed over in silence.
    private static readonly string[] DataExtensions = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".xml", ".gz", ".json"];

    public static InputFile Open(string path)
    {
        try
        {
            return new(path, File.ReadAllBytes(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException(Path.Exists(path) ? $"{path} cannot be read: {error.Message}" : $"{path} does not exist");
        }
    }

    /// <summary>The named files, and the data files directly in the named folders, by name.</summary>
    public static List<InputFile> Find(IEnumerable<string> paths) => [.. paths.SelectMany(FilesAt).Select(Open)];

    /// <summary>Hidden files, a spreadsheet's lock files, a README and the configuration are not data.</summary>
    public static bool IsData(string path) =>
        DataExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is not ("README" or "APPSETTINGS" or "" or ['.' or '~', ..]);

    public Table Table() => Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
        ? JsonTable.Parse(Name, Content, new())
        : CsvTable.Parse(Name, Content);

    private static List<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        List<string> files =
            [.. Directory.EnumerateFiles(path, "*", new EnumerationOptions()).Where(IsData).Order(StringComparer.Ordinal)];
        return files.Count > 0 ? files : throw new RefusedException($"{path} holds no CSV file");
    }
}
