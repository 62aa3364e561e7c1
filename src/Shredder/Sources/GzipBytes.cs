using System.IO.Compression;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Unpacks gzip data of any number of members, and refuses data that is damaged, truncated or over the limit.
/// <see cref="GZipStream"/> alone stops silently at the end of its input, and at bytes that do not begin a member.
/// </summary>
internal sealed class GzipBytes : ReadOnlyStream
{
    private const int PreviewLength = 256_000;

    // Deflate packs about a thousand to one at best, so a smaller file stays under the default limit.
    private const int MaxUnpreviewedLength = 90_000;

    /// <summary>Trailing bytes that are fewer than this cannot hold another member.</summary>
    private const int EmptyMemberLength = 20;

    private static readonly byte[] Probe = Pack(ProbeContent);

    private readonly RawBytes packed;
    private readonly ShredLimits limits;
    private readonly TrackedInput input;
    private readonly GZipStream unpacked;
    private long count;
    private bool ended;

    private GzipBytes(RawBytes packed, ShredLimits limits)
    {
        (this.packed, this.limits, input) = (packed, limits, new(packed));
        unpacked = new(input, CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> ProbeContent => "end of the gzip data"u8;

    public static Stream Open(RawBytes bytes, ShredLimits limits)
    {
        if (bytes.IsKnownToExceed(MaxUnpreviewedLength))
            bytes.Preview(copy => RefuseEarly(copy, limits));
        return new GzipBytes(bytes, limits);
    }

    public override int Read(Span<byte> buffer)
    {
        if (ended || buffer.IsEmpty)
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
        if (ended && input.HasEnded && !IsComplete())
            throw new InputException("The gzip data is cut short. Fetch or pack the file again.");
        if (ended && !input.HasEnded && !CanIgnoreRest())
            throw Packing.Gzip.FollowedByOtherBytes();
        limits.CheckUnpacking(Math.Min(packed.Count, packed.StoredLength), count += length);
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        packed.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// Unpacks the start of the file to find a bomb early. That is much faster than storing nodes up to the limit.
    /// </summary>
    private static void RefuseEarly(RawBytes bytes, ShredLimits limits)
    {
        using var preview = new GzipBytes(bytes, limits);
        var discarded = new byte[1 << 16];
        try
        {
            while (bytes.Count < PreviewLength && preview.Read(discarded) > 0) { }
        }
        catch (InputException error) when (!error.IsLimit)
        {
            // Damage is reported in its place, after the documents that come before it.
        }
    }

    private static byte[] Pack(ReadOnlySpan<byte> content)
    {
        var result = new MemoryStream();
        using (var packer = new GZipStream(result, CompressionLevel.Fastest))
            packer.Write(content);
        return result.ToArray();
    }

    private bool CanIgnoreRest() =>
        input.LastLength + packed.Peek(EmptyMemberLength).Length < EmptyMemberLength
        || (input.LastWasPadding && packed.SkipAll(Packings.Padding));

    /// <summary>Detects truncation by appending a known member, which unpacks correctly only after a complete one.</summary>
    private bool IsComplete()
    {
        packed.Pending = Probe;
        Span<byte> content = stackalloc byte[ProbeContent.Length + 1];
        try
        {
            var length = unpacked.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);
            return content[..length].SequenceEqual(ProbeContent);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>
    /// <see cref="GZipStream"/> does not say how much of its last read it left unused. So that this can be told, each read is
    /// either all padding or ends in a byte that is not padding. The last few available bytes are given one at a time, in case
    /// the file ends with them.
    /// </summary>
    private sealed class TrackedInput(RawBytes bytes) : ReadOnlyStream
    {
        public bool HasEnded => LastLength == 0;

        public int LastLength { get; private set; } = 1;

        public bool LastWasPadding { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var next = bytes.PeekAvailable();
            next = next[..Math.Min(Math.Min(next.Length, buffer.Length), Math.Max(next.Length - EmptyMemberLength, 1))];
            var length = next.LastIndexOfAnyExcept(Packings.Padding) + 1;
            (LastWasPadding, LastLength) = (length == 0, length == 0 ? next.Length : length);
            return bytes.Read(buffer[..LastLength]);
        }
    }
}
