using System.IO.Compression;

namespace XPathSql.Shredder.Sources;

/// <summary>Unpacks gzip data, and refuses data that is cut short or expands beyond the limit.</summary>
internal sealed class GzipBytes(RawBytes packed, ShredLimits limits) : ReadOnlyStream
{
    private const int PreviewLength = 256_000;

    // Deflate packs about a thousand to one at best, so a smaller file stays under the default limit.
    private const int HarmlessLength = 90_000;

    private static readonly byte[] Probe = Pack(ProbeContent);

    private readonly GZipStream unpacked = new(packed, CompressionMode.Decompress);
    private long count;
    private bool ended;

    private static ReadOnlySpan<byte> ProbeContent => "end of the gzip data"u8;

    public static Stream Open(RawBytes bytes, ShredLimits limits)
    {
        if (bytes.IsKnownToExceed(HarmlessLength))
            bytes.Preview(copy => RefuseEarly(copy, limits));
        return new GzipBytes(bytes, limits);
    }

    public override int Read(Span<byte> buffer)
    {
        if (ended)
            return 0;
        int length;
        try
        {
            length = unpacked.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new InputException("The gzip data is damaged. Fetch or pack the file again.", error);
        }

        ended = length == 0;
        if (ended && !IsComplete())
            throw new InputException("The gzip data is cut short. Fetch or pack the file again.");
        limits.CheckUnpacking(Math.Min(packed.Count, packed.StoredLength), count += length);
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Unpacking alone reaches the limit in a fraction of the time that storing the nodes would take.</summary>
    private static void RefuseEarly(RawBytes bytes, ShredLimits limits)
    {
        using var preview = new GzipBytes(bytes, limits);
        var discarded = new byte[1 << 16];
        while (bytes.Count < PreviewLength && preview.Read(discarded) > 0) { }
    }

    private static byte[] Pack(ReadOnlySpan<byte> content)
    {
        var result = new MemoryStream();
        using (var packer = new GZipStream(result, CompressionLevel.Fastest))
            packer.Write(content);
        return result.ToArray();
    }

    /// <summary>
    /// <see cref="GZipStream"/> takes the end of its input for the end of the data, unless a process-wide switch is set.
    /// One more member tells the two apart: it unpacks only after a whole one, and is not asked for after trailing padding.
    /// </summary>
    private bool IsComplete()
    {
        packed.Inserted = Probe;
        Span<byte> content = stackalloc byte[ProbeContent.Length + 1];
        try
        {
            var length = unpacked.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);
            return !packed.Inserted.IsEmpty || content[..length].SequenceEqual(ProbeContent);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
