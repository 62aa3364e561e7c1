namespace XPathSql.Shredder.Sources;

/// <summary>Counts an input's bytes, lets readers peek at them, and turns I/O errors into <see cref="InputException"/>.</summary>
internal sealed class RawBytes(Stream stream, bool ownsStream) : ReadOnlyStream
{
    private byte[]? available;
    private bool ended;
    private InputException? failure;

    public bool HasFailed => failure is not null;

    public long Count { get; private set; }

    /// <summary>The size of the input in the archive that holds it.</summary>
    public long StoredLength { get; init; } = long.MaxValue;

    public Action<long>? Progress { get; set; }

    /// <summary>The budget to charge, for bytes that are unpacked inside an archive.</summary>
    public ArchiveBudget? Budget { get; set; }

    /// <summary>Set when the stream is the caller's, whose failures are no fault of the document.</summary>
    public CallerSource? Caller { get; init; }

    /// <summary>Bytes to give out before any more of the stream's.</summary>
    public ReadOnlyMemory<byte> Pending { get; set; }

    public override int Read(Span<byte> buffer)
    {
        if (Pending.IsEmpty)
            return ended || buffer.IsEmpty ? 0 : ReadStream(buffer);
        var count = Math.Min(buffer.Length, Pending.Length);
        Pending.Span[..count].CopyTo(buffer);
        Pending = Pending[count..];
        return count;
    }

    /// <summary>
    /// Reads until the buffer is full or the stream ends. If the stream fails after some bytes, those are returned and the next
    /// read throws. That keeps the whole records before the cut in a truncated file.
    /// </summary>
    public int Fill(Span<byte> buffer)
    {
        var total = 0;
        try
        {
            while (total < buffer.Length && Read(buffer[total..]) is > 0 and var count)
                total += count;
        }
        catch (InputException error) when (total > 0)
        {
            failure = error;
        }

        return total;
    }

    /// <summary>Looks at the next bytes without consuming them. It gives fewer than asked for only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int length)
    {
        if (Pending.Length < length && !ended)
        {
            var next = new byte[length];
            Pending = next.AsMemory(0, Fill(next));
        }

        return Pending.Span;
    }

    /// <summary>Looks at the bytes that one read gives, without consuming them. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> PeekAvailable()
    {
        if (Pending.IsEmpty && !ended)
            Pending = (available ??= new byte[1 << 14]).AsMemory(0, ReadStream(available));
        return Pending.Span;
    }

    public override int ReadByte()
    {
        if (PeekAvailable() is not [var next, ..])
            return -1;
        Pending = Pending[1..];
        return next;
    }

    /// <summary>Skips any run of these bytes, and returns whether the stream ends there.</summary>
    public bool SkipAll(ReadOnlySpan<byte> values)
    {
        while (PeekAvailable() is [var first, ..] next && values.Contains(first))
            Pending = Pending[(next.IndexOfAnyExcept(values) is >= 0 and var other ? other : next.Length)..];
        return Pending.IsEmpty;
    }

    /// <summary>Returns false if the stream ends first.</summary>
    public bool Skip(long length)
    {
        while (length > 0)
        {
            if (Pending.IsEmpty && stream.CanSeek && length <= stream.Length - stream.Position)
            {
                (stream.Position, Count) = (stream.Position + length, Count + length);
                break;
            }

            var count = (int)Math.Min(length, PeekAvailable().Length);
            if (count == 0)
                return false;
            (Pending, length) = (Pending[count..], length - count);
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
            Pending = Pending,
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
        catch (Exception error) when (Caller is not null && CallerSourceException.ShouldWrap(error))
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
