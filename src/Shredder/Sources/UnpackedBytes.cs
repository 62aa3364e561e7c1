using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Unpacks bzip2, xz or zstd data of any number of streams, and refuses what is damaged, cut short or past the limit.
/// </summary>
internal sealed class UnpackedBytes(RawBytes packed, Packing packing, ShredLimits limits) : ReadOnlyStream
{
    /// <summary>zstd's largest window is 2 GB. Memory is used only for the part that has been unpacked.</summary>
    private const int MaxWindowLog = 31;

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

    /// <summary>The libraries have many kinds of exception for bad data.</summary>
    public static bool MeansBadData(Exception error) =>
        error is not (InputException or CallerSourceException or OperationCanceledException);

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
        catch (ZstdException error) when (error.Code == ZSTD_ErrorCode.ZSTD_error_dictionary_wrong)
        {
            throw new InputException("The zstd data was packed with a dictionary. Unpack it with 'zstd -D' first.", error);
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException($"Unpacking the {packing.Name()} data needs more memory than there is.", error);
        }
        catch (Exception error) when (MeansBadData(error))
        {
            throw new InputException($"The {packing.Name()} data is damaged or cut short. Fetch or pack the file again.", error);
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
        var input = new BorrowedInput(packed);
        if (packing == Packing.Bzip2)
            return BZip2Stream.Create(input, CompressionMode.Decompress, decompressConcatenated: false);
        if (packing == Packing.Xz)
            return new XzBytes(input);
        var zstd = new DecompressionStream(input, checkEndOfStream: true);
        zstd.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, MaxWindowLog - (Environment.Is64BitProcess ? 0 : 1));
        return zstd;
    }

    /// <summary>
    /// Padding may follow the last stream, and in xz zeros may also separate streams. Any other bytes must begin a stream, since
    /// ignoring them could lose documents. Outside xz, zeros between streams may be a stream that was wiped.
    /// </summary>
    private bool HasAnotherStream()
    {
        var isPadded = packed.PeekAvailable() is [0, ..];
        if (packed.SkipAll([0]))
            return false;
        if ((!isPadded || packing == Packing.Xz) && Packings.Compression(packed.Peek(6)) == packing)
            return true;
        return packed.SkipAll(Packings.Padding) ? false : throw packing.FollowedByOtherBytes();
    }

    /// <summary>The packed bytes for one library's stream, which must not close them or read past its own end.</summary>
    private sealed class BorrowedInput(RawBytes bytes) : ReadOnlyStream
    {
        private long position;

        public override long Position
        {
            get => position;
            set => throw new NotSupportedException();
        }

        public override int ReadByte()
        {
            position++;
            return bytes.ReadByte();
        }

        public override int Read(Span<byte> buffer)
        {
            bytes.PeekAvailable();
            var length = bytes.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            position += length;
            return length;
        }
    }
}
