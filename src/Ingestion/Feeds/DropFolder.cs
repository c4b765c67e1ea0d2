using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using RiskPipeline.Ingestion.Files;
using RiskPipeline.Ingestion.Storing;
using RiskPipeline.Shared;
using RiskPipeline.Shared.Book;
using RiskPipeline.Shared.Controls;
using RiskPipeline.Shared.Hosting;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>The <c>Drop</c> section of the configuration.</summary>
public sealed class DropOptions : IValidatableObject
{
    public string? Folder { get; set; }

    /// <summary>How long a file must stay unchanged to count as complete.</summary>
    [Range(typeof(TimeSpan), "00:00:00.01", "01:00:00")]
    public TimeSpan Quiet { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>The order of day and month in dates such as 03/04/2025.</summary>
    [AllowedValues(null, "day-first", "month-first", ErrorMessage = "Dates must be day-first or month-first.")]
    public string? Dates { get; set; }

    /// <summary>The decimal separator in numbers such as 1,250.</summary>
    [AllowedValues(null, "point", "comma", ErrorMessage = "Decimal must be point or comma.")]
    [SuppressMessage("Naming", "CA1720", Justification = "It is named as the option --decimal is.")]
    public string? Decimal { get; set; }

    /// <summary>The encoding of text files that have no byte order mark, such as windows-1250.</summary>
    public string? Encoding { get; set; }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Encoding is not null && ReadOptions.Encoding.Canonical(Encoding) is null)
        {
            yield return new($"Encoding must be {ReadOptions.Encoding.Expected}.");
        }
    }

    internal ReadOptions ToReadOptions()
    {
        var stated = Cells.Of(
            (ReadOptions.DateOrder, Dates), (ReadOptions.DecimalSeparator, Decimal), (ReadOptions.Encoding, Encoding));
        return new(stated)
        {
            Syntax = (option, value) => $"Drop__{char.ToUpperInvariant(option[0])}{option[1..]}={value}",
        };
    }
}

/// <summary>Stores the files that appear in a folder, and moves each to <c>done</c> or <c>rejected</c>.</summary>
/// <remarks>It polls, because network folders send no notifications.</remarks>
internal sealed partial class DropFolder(
    DropOptions options, SubmissionReader reader, GroupCommit intake, TimeProvider clock, ILogger<DropFolder> log)
    : BackgroundLoop(options.Quiet / PollsPerQuietPeriod, log)
{
    private const int PollsPerQuietPeriod = 8;

    // A truncated number still reads as a number, so a CSV file that ends mid-line waits this many quiet periods.
    private const int MidLineWaitFactor = 15;

    private static readonly TimeSpan WatchPeriodAfterMove = TimeSpan.FromHours(1);
    private static readonly string[] TemporaryExtensions = [".tmp", ".part", ".partial", ".filepart", ".crdownload"];
    private static readonly string[] SelfDelimitingExtensions = [".json", ".xml", ".xlsx", ".xls", ".gz", ".zip"];

    private readonly string _folder = Path.GetFullPath(options.Folder!);
    private readonly List<MovedFile> _moved = [];
    private Dictionary<FileState, long> _unchangedSince = [];

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            Directory.CreateDirectory(Path.Combine(_folder, "done"));
            Directory.CreateDirectory(Path.Combine(_folder, "rejected"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RefusedException($"the drop folder {_folder} cannot be used: {error.Message}");
        }

        return base.StartAsync(cancellationToken);
    }

    protected override async Task RunOnce(CancellationToken stopping)
    {
        RequeueGrownFiles();
        _unchangedSince = new DirectoryInfo(_folder).EnumerateFiles().Where(file => !IsTemporary(file.Name))
            .Select(file => new FileState(file.FullName, file.Length, file.LastWriteTimeUtc))
            .ToDictionary(file => file, file => _unchangedSince.GetValueOrDefault(file, clock.GetTimestamp()));
        var oldestFirst = _unchangedSince.OrderBy(entry => entry.Key.LastWriteTime)
            .ThenBy(entry => entry.Key.Path, StringComparer.Ordinal);
        foreach (var (file, since) in oldestFirst)
        {
            try
            {
                await IngestIfComplete(file, clock.GetElapsedTime(since));
            }
            catch (IOException error)
            {
                // Its writer holds a lock on it, or another process has taken it.
                LogPostponed(file.Path, error.Message);
            }
        }
    }

    private static bool IsTemporary(string name) =>
        name is ['.' or '~', ..] || TemporaryExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    private static bool EndsMidLine(string path)
    {
        using var file = File.OpenHandle(path);
        var end = new byte[2];
        RandomAccess.Read(file, end, Math.Max(0, RandomAccess.GetLength(file) - end.Length));

        // In little-endian UTF-16 a line break is followed by a zero byte.
        var endsWithLineBreak = end is [_, (byte)'\n' or (byte)'\r'] or [(byte)'\n' or (byte)'\r', 0];
        return !endsWithLineBreak
            && !SelfDelimitingExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
    }

    private async Task IngestIfComplete(FileState file, TimeSpan quiet)
    {
        try
        {
            if (quiet < options.Quiet || (quiet < MidLineWaitFactor * options.Quiet && EndsMidLine(file.Path)))
            {
                return;
            }

            InputLimit.HeldFileSize.Check(file.Length, Path.GetFileName(file.Path));
            var content = await File.ReadAllBytesAsync(file.Path);
            if (content.Length == file.Length)
            {
                var input = new InputFile(Path.GetFileName(file.Path), content) { Options = options.ToReadOptions() };
                var earlier = NumberedNames(Path.Combine(_folder, "done"), file.Path).TakeWhile(File.Exists).LastOrDefault();
                var sender = Actor.Unnamed("drop folder", $"folder {_folder}");
                var receipts = await intake.Submit(
                    [.. GrownFile.NewRows(reader, input, content, earlier).Select(sheet => sheet with { Actor = sender })]);
                var lines = receipts.SelectMany(
                    receipt => receipts.Length == 1 ? receipt.Lines() : receipt.Lines().Prepend($"{receipt.Name}:"));
                Move(file, "done", "receipt", SHA256.HashData(content), lines);
                foreach (var receipt in receipts)
                {
                    LogStored(receipt.Name, receipt.Sequence, receipt.Accepted, receipt.Rejected.Count);
                }
            }
        }
        catch (Exception error) when (error is not (UnavailableException or IOException))
        {
            Move(file, "rejected", "reason", storedHash: null, (error as RefusedException)?.Problems ?? [error.Message]);
            Telemetry.Refused.Add(1);
            LogRejected(Path.GetFileName(file.Path), error.Message);
        }
    }

    /// <summary>Moves a file to a subfolder, and writes its receipt or its reason for rejection beside it.</summary>
    private void Move(FileState file, string folder, string note, byte[]? storedHash, IEnumerable<string> lines)
    {
        var target = FreeName(Directory.CreateDirectory(Path.Combine(_folder, folder)).FullName, file.Path);
        File.WriteAllLines($"{target}.{note}.txt", lines);
        File.Move(file.Path, target);
        _moved.Add(new(target, file, storedHash, clock.GetTimestamp()));
    }

    // A writer that had only paused keeps its handle, and goes on writing to the moved file.
    private void RequeueGrownFiles()
    {
        _moved.RemoveAll(moved => clock.GetElapsedTime(moved.MovedAt) > WatchPeriodAfterMove || !File.Exists(moved.Path));
        foreach (var moved in _moved.FindAll(moved => new FileInfo(moved.Path).Length != moved.Original.Length))
        {
            // It must come back under its own name, so a newer file of that name goes first.
            if (File.Exists(moved.Original.Path))
            {
                continue;
            }

            var start = moved.StoredHash is null ? [] : FirstBytes(moved.Path, moved.Original.Length);
            File.Move(moved.Path, moved.Original.Path);
            _moved.Remove(moved);

            // What was stored stays beside its receipt, and shows which rows are new.
            if (SHA256.HashData(start).AsSpan().SequenceEqual(moved.StoredHash))
            {
                File.WriteAllBytes(moved.Path, start);
            }
        }
    }

    private static byte[] FirstBytes(string path, long count)
    {
        using var file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var bytes = new byte[Math.Min(count, file.Length)];
        file.ReadExactly(bytes);
        return bytes;
    }

    private static string FreeName(string folder, string path) =>
        NumberedNames(folder, path).First(target => !Path.Exists(target));

    /// <summary>Returns the names that files of the same name get in a folder: a.csv, a-2.csv and so on.</summary>
    private static IEnumerable<string> NumberedNames(string folder, string path) => Enumerable.InfiniteSequence(1, 1)
        .Select(count => Path.GetFileNameWithoutExtension(path) + (count == 1 ? "" : $"-{count}") + Path.GetExtension(path))
        .Select(name => Path.Combine(folder, name));

    [LoggerMessage(LogLevel.Information, "Stored {File} as batch {Sequence}: {Accepted} rows accepted, {Rejected} rejected")]
    private partial void LogStored(string file, long sequence, int accepted, int rejected);

    [LoggerMessage(LogLevel.Warning, "Moved {File} to rejected: {Reason}")]
    private partial void LogRejected(string file, string reason);

    [LoggerMessage(LogLevel.Information, "{File} is left for later: {Cause}")]
    private partial void LogPostponed(string file, string cause);

    private sealed record FileState(string Path, long Length, DateTime LastWriteTime);

    /// <param name="StoredHash">The hash of the content that was stored, or null if the file was rejected.</param>
    private sealed record MovedFile(string Path, FileState Original, byte[]? StoredHash, long MovedAt);
}
