using System.IO.Compression;
using System.IO.Hashing;
using SharpCompress.Compressors.Deflate64;
using SharpCompress.Compressors.LZMA;
using SharpCompress.Compressors.PPMd;

namespace XPathSql.Shredder.Sources;

/// <summary>Unpacks one entry of a zip archive, and verifies its length and checksum.</summary>
internal sealed class ZipEntryBytes(RawBytes packed, ZipEntry entry, ShredLimits limits) : ReadOnlyStream
{
    private readonly Crc32 checksum = new();
    private Stream? content;
    private long length;

    public override int Read(Span<byte> buffer)
    {
        var count = 0;
        try
        {
            // Some methods do not mark their end, so reading stops at the stated length.
            if (length < entry.Length)
                count = (content ??= Open()).Read(buffer[..(int)Math.Min(buffer.Length, entry.Length - length)]);
        }
        catch (Exception error) when (UnpackedBytes.MeansBadData(error))
        {
            throw new InputException("The entry is damaged. Fetch or pack the archive again.", error);
        }

        checksum.Append(buffer[..count]);
        length += count;
        if (count == 0 && (length < entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32))
            throw new InputException("The entry is damaged: its checksum is wrong. Fetch or pack the archive again.");
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        content?.Dispose();
        packed.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The methods have these numbers in section 4.4.5 of the format's specification, APPNOTE.TXT.</summary>
    private Stream Open() =>
        entry.Method switch
        {
            0 => packed,
            8 => new DeflateStream(packed, CompressionMode.Decompress),
            9 => new Deflate64Stream(packed, SharpCompress.Compressors.CompressionMode.Decompress),
            12 => new UnpackedBytes(packed, Packing.Bzip2, limits),
            // A version and the length of the settings come before LZMA's five bytes of settings.
            14 => LzmaStream.Create(Take(9)[4..], packed, entry.PackedLength - 9, entry.Length),
            20 or 93 => new UnpackedBytes(packed, Packing.Zstd, limits),
            95 => new UnpackedBytes(packed, Packing.Xz, limits),
            98 => PpmdStream.Create(new(Take(2)), packed, compress: false),
            var method => throw new InputException(
                $"The entry is packed by method {method}, which is not read. Unpack the archive first."
            ),
        };

    private byte[] Take(int count)
    {
        var bytes = new byte[count];
        packed.ReadExactly(bytes);
        return bytes;
    }
}
