using RiskPipeline.Shared;

namespace RiskPipeline.Host.Commands;

/// <summary>Writes files for a user to edit.</summary>
internal static class NewFiles
{
    /// <summary>Writes the files to a folder, or none of them if one exists. Returns their names as a list.</summary>
    public static string Write(string folder, List<(string Name, byte[] Content)> files)
    {
        if (files.Select(file => Path.Combine(folder, file.Name)).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new RefusedException($"{existing} exists already; name another folder");
        }

        try
        {
            Directory.CreateDirectory(folder);
            files.ForEach(file => File.WriteAllBytes(Path.Combine(folder, file.Name), file.Content));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException($"{folder} cannot be written: {error.Message}");
        }

        return string.Join(", ", files.Select(file => file.Name));
    }
}
