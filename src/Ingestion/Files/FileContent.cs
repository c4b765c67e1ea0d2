using System.Buffers;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace RiskPipeline.Ingestion.Files;

/// <summary>The file formats that can be read.</summary>
internal enum ContentKind
{
    Text,
    Json,
    Xml,
    Xlsx,
    Xls,
}

/// <summary>A file's unpacked bytes, with their format, encoding and hash. Their size has been checked.</summary>
internal sealed partial class FileContent
{
    private const int BlockBytes = 1 << 16;
    private const int HeadBytes = 512;

    private FileContent(string source, Func<Stream> open, ContentKind? statedKind, ReadOptions options)
    {
        Source = source;
        Open = open;
        var head = FirstBytes(open, HeadBytes);
        var unicode = TextEncoding.FromFirstBytes(head);
        Kind = statedKind ?? DetectKind(head, unicode ?? Encoding.UTF8);
        Hash = HashAndCheckSize();
        var stated = options.Given.Text(ReadOptions.Encoding) is { } name ? TextEncoding.Named(name) : null;
        Encoding = IsWorkbook ? Encoding.UTF8 : TextEncoding.Choose(source, open, unicode ?? stated, options);
    }

    /// <summary>The name that messages give the file.</summary>
    public string Source { get; }

    public Func<Stream> Open { get; }

    public ContentKind Kind { get; }

    public bool IsWorkbook => Kind is ContentKind.Xlsx or ContentKind.Xls;

    public Encoding Encoding { get; }

    public byte[] Hash { get; }

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    private static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>Recognises a file's format by its content, and unpacks it if it is gzipped or is zipped XML or CSV.</summary>
    public static FileContent Of(string source, Func<Stream> open, ReadOptions options)
    {
        var head = FirstBytes(open, ZipSignature.Length);
        if (head.StartsWith(GzipSignature))
        {
            return new(source, () => new GZipStream(open(), CompressionMode.Decompress), statedKind: null, options);
        }

        return head.StartsWith(ZipSignature) && OnlyDataEntry(source, open) is var (content, kind)
            ? new(source, () => new MemoryStream(content), kind, options)
            : new(source, open, statedKind: null, options);
    }

    /// <summary>Wraps bytes that their sender says are text. They are never unpacked.</summary>
    public static FileContent OfText(string source, byte[] text, ReadOptions options) =>
        new(source, () => new MemoryStream(text), ContentKind.Text, options);

    public StreamReader OpenText() => new(Open(), Encoding);

    private static byte[] FirstBytes(Func<Stream> open, int count)
    {
        using var stream = open();
        var head = new byte[count];
        return head[..stream.ReadAtLeast(head, count, throwOnEndOfStream: false)];
    }

    /// <summary>The XML or CSV file in an archive that has just one, and otherwise null. A workbook has several.</summary>
    private static (byte[] Content, ContentKind Kind)? OnlyDataEntry(string source, Func<Stream> open)
    {
        using var archive = new ZipArchive(open());
        var documents = archive.Entries.Where(entry => Path.GetExtension(entry.Name).ToUpperInvariant() is ".XML" or ".CSV");
        if (documents.ToList() is not [var document])
        {
            return null;
        }

        var isXml = document.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);
        var limit = isXml ? InputLimit.DocumentSize : InputLimit.ZippedTableSize;
        limit.Check(document.Length, source);
        var content = new byte[Math.Max(document.Length, 0)];
        using var stream = document.Open();
        stream.ReadExactly(content);
        return (content, isXml ? ContentKind.Xml : ContentKind.Text);
    }

    [GeneratedRegex("""^[\s\uFEFF]*(?:(?<xml><[?!A-Za-z])|(?<json>\[\s*[{\]]|\{\s*"))""")]
    private static partial Regex DocumentStart();

    private ContentKind DetectKind(byte[] head, Encoding encoding)
    {
        var start = DocumentStart().Match(encoding.GetString(head));
        return head switch
        {
            _ when head.StartsWith(ZipSignature) => ContentKind.Xlsx,
            _ when head.StartsWith(CompoundFileSignature) => ContentKind.Xls,
            _ when start.Groups["xml"].Success => ContentKind.Xml,
            _ when start.Success || Source.EndsWith(".json", StringComparison.OrdinalIgnoreCase) => ContentKind.Json,
            _ => ContentKind.Text,
        };
    }

    private byte[] HashAndCheckSize()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var stream = Open();
        using var buffer = MemoryPool<byte>.Shared.Rent(BlockBytes);
        var sizeLimit = Kind switch
        {
            ContentKind.Json or ContentKind.Xml => InputLimit.DocumentSize,
            ContentKind.Text => InputLimit.UnpackedSize,
            _ => InputLimit.HeldFileSize,
        };
        var size = 0L;
        var lineLength = 0L;
        while (stream.Read(buffer.Memory.Span[..BlockBytes]) is > 0 and var count)
        {
            var block = buffer.Memory.Span[..count];
            hash.AppendData(block);
            size += count;
            sizeLimit.Check(size, Source);
            if (Kind == ContentKind.Text)
            {
                // A block is smaller than the limit, so only a line that spans blocks can exceed it.
                var firstBreak = block.IndexOfAny("\r\n"u8);
                lineLength += firstBreak < 0 ? count : firstBreak;
                InputLimit.RowLength.Check(lineLength, Source);
                if (firstBreak >= 0)
                {
                    lineLength = count - block.LastIndexOfAny("\r\n"u8) - 1;
                }
            }
        }

        return hash.GetHashAndReset();
    }
}
