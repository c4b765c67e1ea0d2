using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion;

/// <summary>A user's file, read whole.</summary>
public sealed record InputFile(string Name, byte[] Content)
{
    // Workbooks and the like are listed too, so that they are refused rather than passed over in silence.
    private static readonly string[] DataExtensions = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".xml", ".gz"];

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

    /// <summary>Hidden files, a spreadsheet's lock files and a README are not data.</summary>
    public static bool IsData(string path) =>
        DataExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is not ("README" or "" or ['.' or '~', ..]);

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
