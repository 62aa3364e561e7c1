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
/// Reads a zip archive's directory, and compares it with the rest of the file. <c>ZipArchive</c> believes the directory and does
/// not tell where the entries are, so an entry that damage has removed from it or renamed would be lost in silence.
/// </summary>
internal sealed class ZipDirectory
{
    private const int EndLength = 22;
    private const int RecordLength = 46;
    private const int HeaderLength = 30;
    private const int Zip64EndLength = 56;
    private const int Zip64LocatorLength = 20;

    /// <summary>Headers can overlap, so their names could take far more memory than the file.</summary>
    private const int MostUnlisted = 10_000;

    private readonly Stream file;

    /// <exception cref="InvalidDataException">There is no directory that can be read.</exception>
    public ZipDirectory(Stream file)
    {
        this.file = file;
        var (stated, length, end) = ReadEnd();

        // Bytes before the archive, such as a program that unpacks it, shift all that it states.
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
        foreach (var stretch in covered.Order())
        {
            var names = HeadersIn(position, stretch.Start);

            // Nothing that rewrites a directory leaves an entry after it. That one belongs to a second archive.
            Require(position <= start || names.Count == 0);
            Unlisted.AddRange(names);
            position = Math.Max(position, stretch.End);
        }

        // This directory is not the file's own: it is that of a second archive, or of one inside an archive that is cut short.
        Require(Unlisted.Count == 0 || start == stated);
    }

    public List<ZipEntry> Entries { get; } = [];

    /// <summary>Entries that are in the file and not in its directory, as after a tool has removed or superseded them.</summary>
    public List<string> Unlisted { get; } = [];

    private static void Require(bool isSound)
    {
        if (!isSound)
            throw new InvalidDataException("The directory of the zip archive is missing or malformed.");
    }

    private static int Short(ReadOnlySpan<byte> bytes, int at) => ReadUInt16LittleEndian(bytes[at..]);

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => ReadUInt32LittleEndian(bytes[at..]);

    private static long Long(ReadOnlySpan<byte> bytes, int at)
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
        var nameEnd = RecordLength + Short(record, 28);
        var extraEnd = nameEnd + Short(record, 30);
        var end = extraEnd + Short(record, 32);
        Require(end <= record.Length);
        rest = record[end..];

        // The numbers that do not fit in 32 bits are in the extra field that has the tag 1, in this order.
        var extra = record[nameEnd..extraEnd];
        while (extra.Length >= 4 && Short(extra, 0) != 1)
            extra = extra[Math.Min(4 + Short(extra, 2), extra.Length)..];
        Span<long> numbers = [Word(record, 24), Word(record, 20), Word(record, 42)];
        var next = 4;
        foreach (ref var number in numbers)
        {
            if (number == uint.MaxValue)
                (number, next) = (Long(extra, next), next + 8);
        }

        var name = NameOf(record[RecordLength..nameEnd]);
        return new(name, Short(record, 8), Short(record, 10), Word(record, 16), numbers[1], numbers[0], numbers[2] + shift);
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
            foreach (var place in (long[])[end - Zip64LocatorLength - Zip64EndLength, Long(locator, 8)])
            {
                if (At(place, Zip64EndLength) is [0x50, 0x4B, 6, 6, ..] wide && Word(locator, 16) <= 1)
                    return (Long(wide, 48), Long(wide, 40), place);
            }
        }

        return Short(tail, at + 4) == 0
            ? (Word(tail, at + 16), Word(tail, at + 12), end)
            : throw new InputException("It is one part of a zip archive that spans several files. Join or unpack them first.");
    }

    /// <summary>Some programs write a name that is not ASCII in two encodings, so only its ASCII must agree.</summary>
    private ZipEntry Located(ZipEntry entry)
    {
        var header = At(entry.HeaderStart, HeaderLength);
        if (header is not [0x50, 0x4B, 3, 4, ..] || header.Length < HeaderLength)
            return entry;
        var name = NameOf(At(entry.HeaderStart + HeaderLength, Short(header, 26)));
        var agrees =
            Ascii.IsValid(name) || Ascii.IsValid(entry.Name)
                ? name == entry.Name
                : Path.GetExtension(name) == Path.GetExtension(entry.Name) || !Ascii.IsValid(Path.GetExtension(name));
        return agrees ? entry with { Start = entry.HeaderStart + HeaderLength + Short(header, 26) + Short(header, 28) } : entry;
    }

    /// <summary>The names in the headers between two places. A program's code may hold the signature alone.</summary>
    private List<string> HeadersIn(long start, long end)
    {
        const int Step = 1 << 16;
        List<string> names = [];
        for (
            end = Math.Min(end, file.Length);
            end - start >= HeaderLength && Unlisted.Count + names.Count < MostUnlisted;
            start += Step
        )
        {
            var bytes = At(start, (int)Math.Min(Step + HeaderLength, end - start)).AsSpan();
            for (var at = 0; bytes[at..].IndexOf("PK\u0003\u0004"u8) is >= 0 and var offset; at++)
            {
                var header = bytes[(at += offset)..];
                if (header.Length >= HeaderLength && Short(header, 8) < 100 && Short(header, 26) is > 0 and < 4096 and var length)
                    names.Add(NameOf(At(start + at + HeaderLength, length)));
            }
        }

        return names;
    }

    /// <summary>So many bytes, or as many as the file has there.</summary>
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
