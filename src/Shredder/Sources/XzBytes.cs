using System.Buffers.Binary;
using System.Security.Cryptography;
using SharpCompress.Compressors.LZMA;
using SharpCompress.Compressors.Xz.Filters;
using Crc32 = System.IO.Hashing.Crc32;
using XzCrc64 = SharpCompress.Compressors.Xz.Crc64;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// One stream of the .xz format. SharpCompress unpacks its blocks, but that library's reader of the whole stream lacks the delta
/// filter, and does not compare the index with the blocks, so it would not notice that one is missing.
/// </summary>
internal sealed class XzBytes : ReadOnlyStream
{
    private const int NoCheck = 0;
    private const int Crc32Check = 1;
    private const int Crc64Check = 4;
    private const int Sha256Check = 10;
    private const int DeltaFilter = 0x03;
    private const int Lzma2Filter = 0x21;

    private readonly BinaryReader input;
    private readonly int checkType;
    private readonly Crc32 crc32 = new();
    private readonly IncrementalHash? sha256;
    private ulong crc64 = ulong.MaxValue;
    private Stream? lzma;
    private Stream? block;
    private (long Blocks, long Length) total;
    private bool ended;

    /// <param name="packed">A stream whose position is the number of bytes read from it.</param>
    public XzBytes(Stream packed)
    {
        input = new(packed);
        Require(Packings.Of(Take(6)) == Packing.Xz);
        var flags = Take(2);
        Require(input.ReadUInt32() == Crc32.HashToUInt32(flags));
        checkType = flags is [0, (NoCheck or Crc32Check or Crc64Check or Sha256Check) and var type]
            ? type
            : throw Unsupported("a kind of checksum");
        sha256 = checkType == Sha256Check ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    }

    public override int Read(Span<byte> buffer)
    {
        while (!ended && (block ??= OpenBlock()) is { } current)
        {
            var unpacked = buffer[..current.Read(buffer)];
            total.Length += unpacked.Length;
            sha256?.AppendData(unpacked);
            if (checkType == Crc32Check)
                crc32.Append(unpacked);
            if (checkType == Crc64Check)
                crc64 = XzCrc64.UpdateXz(crc64, unpacked);
            if (!unpacked.IsEmpty)
                return unpacked.Length;
            EndBlock();
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        lzma?.Dispose();
        sha256?.Dispose();
        input.Dispose();
        base.Dispose(disposing);
    }

    private static void Require(bool isValid)
    {
        if (!isValid)
            throw new InvalidDataException("The xz stream breaks its format, or a checksum is wrong.");
    }

    private static InputException Unsupported(string what) =>
        new($"The xz data uses {what} that is not read. Unpack it with xz, to a file or a pipe.");

    /// <summary>Reads one filter from a block's header, and returns a function that wraps a stream in it.</summary>
    private Func<Stream, Stream> ReadFilter(BinaryReader header)
    {
        var start = header.BaseStream.Position;
        var id = header.Read7BitEncodedInt64();
        if (id is DeltaFilter or Lzma2Filter)
        {
            Require(header.ReadByte() == 1);
            var setting = header.ReadByte();
            return id == DeltaFilter
                ? inner => new Delta(inner, distance: setting + 1)
                : inner => lzma = LzmaStream.Create([setting], inner, leaveOpen: true);
        }

        // SharpCompress has the machine-code filters from x86 (4) to SPARC (9).
        if (id is < 0x04 or > 0x09)
            throw Unsupported($"a filter, number {id},");
        header.BaseStream.Position = start;
        var filter = BlockFilter.Read(header);
        return inner =>
        {
            filter.SetBaseStream(inner);
            return filter;
        };
    }

    /// <summary>Null after the last block.</summary>
    private Stream? OpenBlock()
    {
        var words = input.ReadByte();
        if (words == 0)
        {
            ReadIndexAndFooter();
            return null;
        }

        byte[] bytes = [words, .. Take((words * 4) - 1)];
        Require(input.ReadUInt32() == Crc32.HashToUInt32(bytes));
        using var header = new BinaryReader(new MemoryStream(bytes[2..]));
        var flags = bytes[1];

        // The top two bits announce the block's sizes, which the index repeats.
        for (var sizes = byte.PopCount((byte)(flags & 0xC0)); sizes > 0; sizes--)
            header.Read7BitEncodedInt64();
        var filters = Enumerable.Range(0, (flags & 3) + 1).Select(_ => ReadFilter(header)).Reverse();
        return filters.Aggregate(input.BaseStream, (inner, filter) => filter(inner));
    }

    private void EndBlock()
    {
        lzma?.Dispose();
        (block, lzma) = (null, null);
        total.Blocks++;
        SkipPadding();
        Require(
            checkType switch
            {
                Crc32Check => input.ReadUInt32() == crc32.GetCurrentHashAsUInt32(),
                Crc64Check => input.ReadUInt64() == ~crc64,
                _ => sha256 is null || Take(SHA256.HashSizeInBytes).AsSpan().SequenceEqual(sha256.GetHashAndReset()),
            }
        );
        crc32.Reset();
        crc64 = ulong.MaxValue;
    }

    private void ReadIndexAndFooter()
    {
        Require(input.Read7BitEncodedInt64() == total.Blocks);
        for (; total.Blocks > 0; total.Blocks--)
        {
            input.Read7BitEncodedInt64();
            total.Length -= input.Read7BitEncodedInt64();
        }

        SkipPadding();
        input.ReadUInt32();
        var footer = Take(12).AsSpan();
        Require(total.Length == 0 && footer.EndsWith("YZ"u8));
        Require(BinaryPrimitives.ReadUInt32LittleEndian(footer) == Crc32.HashToUInt32(footer[4..10]));
        ended = true;
    }

    private void SkipPadding() => Require(!Take((int)(-input.BaseStream.Position & 3)).AsSpan().ContainsAnyExcept((byte)0));

    private byte[] Take(int length) =>
        input.ReadBytes(length) is var bytes && bytes.Length == length ? bytes : throw new EndOfStreamException();

    /// <summary>Each byte is stored as its difference from the one a fixed distance before it.</summary>
    private sealed class Delta(Stream differences, int distance) : ReadOnlyStream
    {
        private readonly byte[] earlier = new byte[distance];
        private int at;

        public override int Read(Span<byte> buffer)
        {
            var count = differences.Read(buffer);
            foreach (ref var next in buffer[..count])
            {
                next = earlier[at] += next;
                at = (at + 1) % distance;
            }

            return count;
        }
    }
}
