namespace XPathSql.Shredder.Sources;

/// <summary>An input's bytes as they are stored: counted, and with a failure to read turned into a fault.</summary>
internal sealed class RawBytes(Stream stream, bool ownsStream) : ReadOnlyStream
{
    private byte[]? available;
    private bool ended;
    private InputException? failure;

    public long Count { get; private set; }

    /// <summary>The size of the input in the archive that holds it.</summary>
    public long StoredLength { get; init; } = long.MaxValue;

    public Action<long>? Progress { get; set; }

    /// <summary>For bytes that were unpacked inside an archive.</summary>
    public ArchiveBudget? Budget { get; set; }

    /// <summary>Set when the stream is the caller's, whose failures are no fault of the document.</summary>
    public CallerSource? Caller { get; init; }

    /// <summary>Bytes to give out before any more of the stream's.</summary>
    public ReadOnlyMemory<byte> Inserted { get; set; }

    public override int Read(Span<byte> buffer)
    {
        if (Inserted.IsEmpty)
            return ended || buffer.IsEmpty ? 0 : ReadStream(buffer);
        var count = Math.Min(buffer.Length, Inserted.Length);
        Inserted.Span[..count].CopyTo(buffer);
        Inserted = Inserted[count..];
        return count;
    }

    /// <summary>At least so many of the next bytes, unless there are fewer, without using them up.</summary>
    public ReadOnlySpan<byte> Peek(int length)
    {
        if (Inserted.Length < length && !ended)
        {
            var next = new byte[length];
            Inserted = next.AsMemory(0, this.Fill(next, ref failure));
        }

        return Inserted.Span;
    }

    /// <summary>The next bytes, as many as one read gives, without using them up. They are good until the next call.</summary>
    public ReadOnlySpan<byte> PeekAvailable()
    {
        if (Inserted.IsEmpty && !ended)
            Inserted = (available ??= new byte[1 << 14]).AsMemory(0, ReadStream(available));
        return Inserted.Span;
    }

    public override int ReadByte()
    {
        if (PeekAvailable() is not [var next, ..])
            return -1;
        Inserted = Inserted[1..];
        return next;
    }

    /// <summary>Passes over zero bytes, and returns whether nothing follows them.</summary>
    public bool SkipZeros()
    {
        while (PeekAvailable() is [0, ..] next)
            Inserted = Inserted[(next.IndexOfAnyExcept((byte)0) is >= 0 and var other ? other : next.Length)..];
        return Inserted.IsEmpty;
    }

    /// <summary>Passes over <see cref="Packings.Padding"/>, and returns whether nothing follows it.</summary>
    public bool SkipPadding()
    {
        while (PeekAvailable() is [var first, ..] next && Packings.Padding.Contains(first))
            Inserted = Inserted[(next.IndexOfAnyExcept(Packings.Padding) is >= 0 and var other ? other : next.Length)..];
        return Inserted.IsEmpty;
    }

    /// <summary>Passes over so many bytes, and returns whether there were that many.</summary>
    public bool Skip(long length)
    {
        while (length > 0)
        {
            if (Inserted.IsEmpty && stream.CanSeek && length <= stream.Length - stream.Position)
            {
                (stream.Position, Count) = (stream.Position + length, Count + length);
                break;
            }

            var count = (int)Math.Min(length, PeekAvailable().Length);
            if (count == 0)
                return false;
            (Inserted, length) = (Inserted[count..], length - count);
        }

        return true;
    }

    /// <summary>Lets <paramref name="inspect"/> read what remains without using it up, if the stream can go back.</summary>
    public void Preview(Action<RawBytes> inspect)
    {
        if (!stream.CanSeek)
            return;
        var position = stream.Position;
        using var copy = new RawBytes(stream, ownsStream: false)
        {
            Inserted = Inserted,
            Count = Count,
            Caller = Caller,
        };
        inspect(copy);
        stream.Position = position;
    }

    public bool IsKnownToExceed(long length) => stream.CanSeek && stream.Length > length;

    protected override void Dispose(bool disposing)
    {
        if (ownsStream)
            stream.Dispose();
        base.Dispose(disposing);
    }

    private int ReadStream(Span<byte> buffer)
    {
        if (failure is not null)
            throw failure;
        int count;
        try
        {
            count = stream.Read(buffer);
        }
        catch (Exception error) when (Caller is not null && CallerSourceException.IsNeededFor(error))
        {
            throw new CallerSourceException(error);
        }
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            throw InputException.ReadFailure(error);
        }

        Caller?.NoteRead(count);
        ended = count == 0;
        Count += count;
        Progress?.Invoke(Count);
        Budget?.Spend(count);
        return count;
    }
}
