namespace RiskPipeline.Shared;

/// <summary>Writes a file whole or not at all, so that a failure neither leaves half a report nor destroys the last.</summary>
public static class OutputFile
{
    /// <exception cref="RefusedException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            // A device or a pipe, such as /dev/stdout, has no length and must not be replaced. Nor must a link.
            if (new FileInfo(path) is { Exists: true, Length: 0 } or { LinkTarget: not null })
            {
                WriteTo(path, write);
            }
            else
            {
                Replace(path, write);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException($"{path} cannot be written: {error.Message}");
        }
    }

    private static void Replace(string path, Action<Stream> write)
    {
        var unfinished = $"{path}.{Environment.ProcessId}.unfinished";
        try
        {
            WriteTo(unfinished, write);
            if (File.Exists(path) && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(unfinished, File.GetUnixFileMode(path));
            }

            File.Move(unfinished, path, overwrite: true);
        }
        finally
        {
            File.Delete(unfinished);
        }
    }

    private static void WriteTo(string path, Action<Stream> write)
    {
        using var file = File.Create(path);
        write(file);
    }
}
