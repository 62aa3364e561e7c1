using System.Text;
using System.Text.Unicode;
using XPathSql.Shredder.Decoding;
using static System.Buffers.Binary.BinaryPrimitives;

namespace XPathSql.Shredder.Sources;

/// <summary>A file or folder in a zip archive.</summary>
internal sealed record ZipEntry(string Name, int Flags, int Method, uint Crc32, long PackedLength, long Length, long HeaderStart)
{
    public bool IsEncrypted => (Flags & 1) != 0;

    /// <summary>Where the packed bytes are. Null if the entry's own header is damaged, or disagrees with the directory.</summary>
    public long? Start { get; init; }
}

/// <summary>
/// Reads a zip archive's directory, and checks it against the rest of the file. <c>ZipArchive</c> trusts the directory and hides
/// the entries' offsets, so it would silently lose an entry that damage has removed or renamed there.
/// </summary>
internal sealed class ZipDirectory
{
    private const int EndLength = 22;
    private const int RecordLength = 46;
    private const int HeaderLength = 30;
    private const int Zip64EndLength = 56;
    private const int Zip64LocatorLength = 20;

    /// <summary>Headers can overlap, so their names could take far more memory than the file.</summary>
    private const int MaxUnlisted = 10_000;

    private readonly Stream file;

    /// <exception cref="InvalidDataException">There is no directory that can be read.</exception>
    public ZipDirectory(Stream file)
    {
        this.file = file;
        var (stated, length, end) = ReadEnd();

        // Bytes before the archive, such as a self-extractor, shift all its stated offsets.
        var start = length > 0 && At(stated, 4) is [0x50, 0x4B, 1, 2] ? stated : end - length;
        Require(start >= stated && length <= Math.Min(file.Length - start, Array.MaxLength));
        for (ReadOnlySpan<byte> rest = At(start, (int)length); rest is not ([] or [0x50, 0x4B, 5, 5, ..]);)
            Entries.Add(Located(ReadRecord(ref rest, shift: start - stated)));

        // Whatever is neither the directory nor an entry's packed bytes is searched for the header of another entry.
        var covered = Entries
            .Select(entry => (Start: entry.HeaderStart, End: (entry.Start ?? entry.HeaderStart + 1) + entry.PackedLength))
            .Append((Start: start, End: start + length))
            .Append((Start: file.Length, End: file.Length));
        var position = 0L;
        foreach (var range in covered.Order())
        {
            var names = HeadersIn(position, range.Start);

            // No tool leaves an entry after the directory, so such an entry belongs to a second archive.
            Require(position <= start || names.Count == 0);
            Unlisted.AddRange(names);
            position = Math.Max(position, range.End);
        }

        // A shifted directory with unlisted entries belongs to a second archive, or to one nested in a truncated archive.
        Require(Unlisted.Count == 0 || start == stated);
    }

    public List<ZipEntry> Entries { get; } = [];

    /// <summary>Entries that are in the file and not in its directory, as after a tool has removed or superseded them.</summary>
    public List<string> Unlisted { get; } = [];

    private static void Require(bool isValid)
    {
        if (!isValid)
            throw new InvalidDataException("The directory of the zip archive is missing or malformed.");
    }

    private static int U16(ReadOnlySpan<byte> bytes, int at) => ReadUInt16LittleEndian(bytes[at..]);

    private static uint U32(ReadOnlySpan<byte> bytes, int at) => ReadUInt32LittleEndian(bytes[at..]);

    private static long U64(ReadOnlySpan<byte> bytes, int at)
    {
        Require(bytes.Length >= at + 8 && bytes[at + 7] == 0);
        return ReadInt64LittleEndian(bytes[at..]);
    }

    /// <summary>Names not marked as UTF-8 are UTF-8 all the same from most tools, and code page 437 from the rest.</summary>
    private static string NameOf(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encodings.Find("ibm437")!).GetString(bytes).Replace('\\', '/');

    private static ZipEntry ReadRecord(ref ReadOnlySpan<byte> rest, long shift)
    {
        var record = rest;
        Require(record.Length >= RecordLength && record is [0x50, 0x4B, 1, 2, ..]);
        var nameEnd = RecordLength + U16(record, 28);
        var extraEnd = nameEnd + U16(record, 30);
        var end = extraEnd + U16(record, 32);
        Require(end <= record.Length);
        rest = record[end..];

        // The numbers that do not fit in 32 bits are in the extra field that has the tag 1, in this order.
        var extra = record[nameEnd..extraEnd];
        while (extra.Length >= 4 && U16(extra, 0) != 1)
            extra = extra[Math.Min(4 + U16(extra, 2), extra.Length)..];
        Span<long> numbers = [U32(record, 24), U32(record, 20), U32(record, 42)];
        var next = 4;
        foreach (ref var number in numbers)
        {
            if (number == uint.MaxValue)
                (number, next) = (U64(extra, next), next + 8);
        }

        var name = NameOf(record[RecordLength..nameEnd]);
        return new(name, U16(record, 8), U16(record, 10), U32(record, 16), numbers[1], numbers[0], numbers[2] + shift);
    }

    /// <summary>Where the directory is said to start, its length, and where the records that follow it start.</summary>
    private (long Start, long Length, long End) ReadEnd()
    {
        var tailStart = Math.Max(file.Length - EndLength - ushort.MaxValue, 0);
        var tail = At(tailStart, EndLength + ushort.MaxValue).AsSpan();
        var at = tail[..Math.Max(tail.Length - EndLength + 4, 0)].LastIndexOf("PK\u0005\u0006"u8);
        Require(at >= 0);
        var end = tailStart + at;
        if (At(end - Zip64LocatorLength, Zip64LocatorLength) is [0x50, 0x4B, 6, 7, ..] locator)
        {
            foreach (var place in (long[])[end - Zip64LocatorLength - Zip64EndLength, U64(locator, 8)])
            {
                if (At(place, Zip64EndLength) is [0x50, 0x4B, 6, 6, ..] wide && U32(locator, 16) <= 1)
                    return (U64(wide, 48), U64(wide, 40), place);
            }
        }

        return U16(tail, at + 4) == 0
            ? (U32(tail, at + 16), U32(tail, at + 12), end)
            : throw new InputException("It is one part of a zip archive that spans several files. Join or unpack them first.");
    }

    /// <summary>
    /// Compares an entry with its local header. Some tools encode a non-ASCII name differently in the two places, so for such a
    /// name only the extension must agree.
    /// </summary>
    private ZipEntry Located(ZipEntry entry)
    {
        var header = At(entry.HeaderStart, HeaderLength);
        if (header is not [0x50, 0x4B, 3, 4, ..] || header.Length < HeaderLength)
            return entry;
        var name = NameOf(At(entry.HeaderStart + HeaderLength, U16(header, 26)));
        var agrees =
            Ascii.IsValid(name) || Ascii.IsValid(entry.Name)
                ? name == entry.Name
                : Path.GetExtension(name) == Path.GetExtension(entry.Name) || !Ascii.IsValid(Path.GetExtension(name));
        return agrees ? entry with { Start = entry.HeaderStart + HeaderLength + U16(header, 26) + U16(header, 28) } : entry;
    }

    /// <summary>The names in the local headers between two offsets. A signature alone may be a self-extractor's code.</summary>
    private List<string> HeadersIn(long start, long end)
    {
        const int Step = 1 << 16;
        List<string> names = [];
        end = Math.Min(end, file.Length);
        for (; end - start >= HeaderLength && Unlisted.Count + names.Count < MaxUnlisted; start += Step)
        {
            var bytes = At(start, (int)Math.Min(Step + HeaderLength, end - start)).AsSpan();
            for (var at = 0; bytes[at..].IndexOf("PK\u0003\u0004"u8) is >= 0 and var offset; at++)
            {
                var header = bytes[(at += offset)..];
                if (header.Length >= HeaderLength && U16(header, 8) < 100 && U16(header, 26) is > 0 and < 4096 and var length)
                    names.Add(NameOf(At(start + at + HeaderLength, length)));
            }
        }

        return names;
    }

    /// <summary>Reads at an offset. The result is shorter than asked for at the end of the file.</summary>
    private byte[] At(long position, int length)
    {
        if (position < 0 || position >= file.Length)
            return [];
        var bytes = new byte[Math.Min(length, file.Length - position)];
        file.Position = position;
        file.ReadExactly(bytes);
        return bytes;
    }
}
