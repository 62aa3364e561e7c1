using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Unpacks bzip2, xz or zstd data of any number of streams, and refuses what is damaged, cut short or past the limit.
/// </summary>
internal sealed class UnpackedBytes(RawBytes packed, Packing packing, ShredLimits limits) : ReadOnlyStream
{
    private Stream? current;
    private long count;
    private bool ended;

    /// <summary>Takes off one layer of compression, if there is one.</summary>
    public static RawBytes Of(RawBytes bytes, ShredLimits limits, ArchiveBudget? budget = null) =>
        Packings.Of(bytes.Peek(Packings.HeadLength)) switch
        {
            Packing.None or Packing.Zip or Packing.Tar => bytes,
            var packing => new(
                packing == Packing.Gzip ? GzipBytes.Open(bytes, limits) : new UnpackedBytes(bytes, packing, limits),
                ownsStream: true
            )
            {
                Budget = budget,
            },
        };

    public override int Read(Span<byte> buffer)
    {
        var length = 0;
        try
        {
            while (!ended && (length = (current ??= Open()).Read(buffer)) == 0)
            {
                current.Dispose();
                (current, ended) = (null, !HasAnotherStream());
            }
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The libraries have many kinds of exception for bad data.
            throw new InputException(
                $"The {packing.ToString().ToLowerInvariant()} data is damaged or cut short. Fetch or pack the file again.",
                error
            );
        }

        limits.CheckUnpacking(Math.Min(packed.Count, packed.StoredLength), count += length);
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        current?.Dispose();
        packed.Dispose();
        base.Dispose(disposing);
    }

    private Stream Open()
    {
        var input = new Lent(packed);
        return packing switch
        {
            Packing.Bzip2 => BZip2Stream.Create(input, CompressionMode.Decompress, decompressConcatenated: false),
            Packing.Xz => new XZStream(input),
            _ => new ZstdSharp.DecompressionStream(input, checkEndOfStream: true),
        };
    }

    /// <summary>Zeros may pad a stream. Anything else must be another, since dropping it could lose documents.</summary>
    private bool HasAnotherStream()
    {
        while (packed.Peek(1) is [0, ..])
            packed.ReadByte();
        return !packed.Peek(1).IsEmpty;
    }

    /// <summary>The packed bytes for one library's stream, which must not close them or read past its own end.</summary>
    private sealed class Lent(RawBytes bytes) : ReadOnlyStream
    {
        private long position;

        public override long Position
        {
            get => position;
            set => throw new NotSupportedException();
        }

        public override int ReadByte()
        {
            if (bytes.Inserted.IsEmpty && bytes.Peek(1 << 15).IsEmpty)
                return -1;
            var next = bytes.Inserted.Span[0];
            (bytes.Inserted, position) = (bytes.Inserted[1..], position + 1);
            return next;
        }

        public override int Read(Span<byte> buffer)
        {
            if (bytes.Inserted.IsEmpty)
                bytes.Peek(1 << 15);
            var length = bytes.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            position += length;
            return length;
        }
    }
}
