using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using RiskPipeline.Shared;

namespace RiskPipeline.Ingestion.Spooling;

/// <summary>An append-only list that moves its items to a temporary file whenever many are in memory.</summary>
/// <remarks>
/// The file is deleted as soon as it is open, so nothing is left behind however the process ends. Its space is freed when the
/// list is collected.
/// </remarks>
internal sealed class SpillList<T>
    where T : unmanaged
{
    // This is more than a post may hold, so that live quotes never wait for the file.
    private const int MaximumInMemory = 1 << 18;
    private const int ItemsPerRead = 1_000;

    private readonly List<T> _newest = [];
    private SafeFileHandle? _file;
    private int _spilled;

    public int Count => _spilled + _newest.Count;

    /// <exception cref="UnavailableException">The temporary file cannot be written.</exception>
    public void Add(in T item)
    {
        if (_newest.Count == MaximumInMemory)
        {
            Spill();
        }

        _newest.Add(item);
    }

    public IEnumerable<T> Range(int start, int count)
    {
        var block = new T[Math.Min(count, ItemsPerRead)];
        for (var next = start; next < start + count;)
        {
            var length = Read(next, block.AsSpan(0, Math.Min(block.Length, start + count - next)));
            for (var i = 0; i < length; i++)
            {
                yield return block[i];
            }

            next += length;
        }
    }

    private static long OffsetOf(int index) => (long)index * Unsafe.SizeOf<T>();

    private static SafeFileHandle OpenTemporaryFile()
    {
        var path = Path.GetTempFileName();
        var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }

    /// <returns>The number of items read, which stops short where the file ends and the memory begins.</returns>
    private int Read(int start, Span<T> block)
    {
        if (start >= _spilled)
        {
            CollectionsMarshal.AsSpan(_newest).Slice(start - _spilled, block.Length).CopyTo(block);
            return block.Length;
        }

        var length = Math.Min(block.Length, _spilled - start);
        var bytes = MemoryMarshal.AsBytes(block[..length]);
        if (RandomAccess.Read(_file!, bytes, OffsetOf(start)) != bytes.Length)
        {
            throw new UnavailableException($"a temporary file in {Path.GetTempPath()} was cut short");
        }

        return length;
    }

    private void Spill()
    {
        try
        {
            _file ??= OpenTemporaryFile();
            RandomAccess.Write(_file, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_newest)), OffsetOf(_spilled));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UnavailableException(
                $"a long import needs temporary space in {Path.GetTempPath()}, or where TMPDIR points: {error.Message}", error);
        }

        _spilled = Count;
        _newest.Clear();
    }
}
