using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RiskPipeline.Shared.Web;

namespace RiskPipeline.Ingestion.Feeds;

/// <summary>A file of the drop folder of which nothing was stored.</summary>
public sealed record RefusedFile(string File, DateTime RefusedAt, string Reason);

/// <summary>The route that lists the files which the drop folder has refused, while they lie in <c>rejected</c>.</summary>
internal static class RefusedFileRoute
{
    private const string ReasonSuffix = ".reason.txt";
    private const int MaxFiles = 1_000;
    private const int MaxReasonLines = 5;

    public static void Map(IEndpointRouteBuilder routes) => routes.MapGet($"{WebServices.Api}/drop/rejected", List)
        .WithSummary("The files that this process's drop folder has refused, newest first.");

    private static List<RefusedFile> List(DropOptions options)
    {
        if (options.Folder is not { Length: > 0 } folder || !Directory.Exists(Path.Combine(folder, "rejected")))
        {
            return [];
        }

        var files =
            from note in new DirectoryInfo(Path.Combine(folder, "rejected")).EnumerateFiles($"*{ReasonSuffix}")
            where File.Exists(note.FullName[..^ReasonSuffix.Length])
            orderby note.LastWriteTimeUtc descending
            select note;
        return [.. files.Take(MaxFiles).Select(Read)];
    }

    private static RefusedFile Read(FileInfo note) => new(
        note.Name[..^ReasonSuffix.Length],
        note.LastWriteTimeUtc,
        string.Join("; ", File.ReadLines(note.FullName).Take(MaxReasonLines)));
}
