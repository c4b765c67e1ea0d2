using System.IO.Enumeration;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion;

/// <summary>An input file, and the options with which to read it.</summary>
public sealed record InputFile
{
    // A file up to this size is read once, so that it cannot change between the passes over it.
    private const int MaximumBufferedBytes = 16 << 20;

    // The files of a large folder are not all held at once.
    private const int MaximumBufferedBytesInAll = 64 << 20;

    // An .ods file cannot be read. It is listed so that it is refused, and not silently skipped.
    private static readonly string[] DataExtensions =
        [".csv", ".tsv", ".psv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".gz", ".json"];

    private static readonly string[] DataArchives = ["InterestRates_*.zip", "eurofxref*.zip"];

    private readonly Func<Stream> _open;

    public InputFile(string name, byte[] content)
        : this(name, () => new MemoryStream(content)) => BufferedBytes = content.Length;

    private InputFile(string name, Func<Stream> open)
    {
        Name = name;
        _open = open;
    }

    public string Name { get; init; }

    /// <summary>The folder in which the file was found, or null if the user named the file itself.</summary>
    public string? Folder { get; init; }

    public ReadOptions Options { get; init; } = ReadOptions.None;

    private int BufferedBytes { get; }

    public static InputFile Open(string path, ReadOptions? options = null) => Open(path, options, MaximumBufferedBytes);

    /// <summary>Opens the named files, and the data files directly in the named folders in the order of their names.</summary>
    public static List<InputFile> Find(IEnumerable<string> paths, ReadOptions? options = null)
    {
        var files = new List<InputFile>();
        long room = MaximumBufferedBytesInAll;
        foreach (var (named, path) in paths.SelectMany(FilesAt, (named, path) => (named, path)))
        {
            files.Add(Open(path, options, Math.Min(room, MaximumBufferedBytes)) with { Folder = named == path ? null : named });
            room -= files[^1].BufferedBytes;
        }

        return files;
    }

    /// <summary>
    /// Whether a file is data. Hidden files, lock files, a README and the configuration are not. Nor is a zip archive, which may
    /// be a backup, unless it is named as the ISDA model's or the ECB's rate files are.
    /// </summary>
    public static bool IsData(string path) =>
        (DataExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            || Array.Exists(DataArchives, pattern => FileSystemName.MatchesSimpleExpression(pattern, Path.GetFileName(path))))
        && Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is not ("README" or "APPSETTINGS" or "" or ['.' or '~', ..]);

    internal FileContent Content() => FileContent.Of(Name, _open, Options);

    private static InputFile Open(string path, ReadOptions? options, long maximumBufferedBytes)
    {
        try
        {
            using var file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            InputLimit.FileSize.Check(file.CanSeek ? file.Length : 0, path);
            var written = File.GetLastWriteTimeUtc(path);
            var opened = file.CanSeek && file.Length > maximumBufferedBytes
                ? new InputFile(path, () => Reopen(path, written))
                : new InputFile(path, ReadAll(file, path));
            return opened with { Options = options ?? ReadOptions.None };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException(Path.Exists(path) ? $"{path} cannot be read: {error.Message}" : $"{path} does not exist");
        }
    }

    // A large file is read several times, and its checks and its digest must be about the bytes that are stored.
    private static FileStream Reopen(string path, DateTime written) => File.GetLastWriteTimeUtc(path) == written
        ? File.OpenRead(path)
        : throw new RefusedException($"{path} changed while it was being read; import it once it is complete");

    private static byte[] ReadAll(Stream stream, string path)
    {
        using var content = new MemoryStream();
        var block = new byte[1 << 16];
        while (stream.Read(block) is > 0 and var count)
        {
            InputLimit.FileSize.Check(content.Length + count, path);
            content.Write(block, 0, count);
        }

        return content.ToArray();
    }

    private static List<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        List<string> files =
            [.. Directory.EnumerateFiles(path, "*", new EnumerationOptions()).Where(IsData).Order(StringComparer.Ordinal)];
        if (files.Count == 0)
        {
            throw new RefusedException($"{path} holds no data file");
        }

        return files;
    }
}
