namespace XPathSql.Shredder.Sources;

/// <summary>An input's bytes as they are stored: counted, and with a failure to read turned into a fault.</summary>
internal sealed class RawBytes(Stream stream, bool ownsStream) : ReadOnlyStream
{
    private bool ended;
    private InputException? failure;

    public long Count { get; private set; }

    /// <summary>The size of the input in the archive that holds it.</summary>
    public long StoredLength { get; init; } = long.MaxValue;

    public Action<long>? Progress { get; set; }

    /// <summary>For bytes that were unpacked inside an archive.</summary>
    public ArchiveBudget? Budget { get; set; }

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

    /// <summary>Lets <paramref name="inspect"/> read what remains without using it up, if the stream can go back.</summary>
    public void Preview(Action<RawBytes> inspect)
    {
        if (!stream.CanSeek)
            return;
        var position = stream.Position;
        using var copy = new RawBytes(stream, ownsStream: false) { Inserted = Inserted, Count = Count };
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
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            throw InputException.ReadFailure(error);
        }

        ended = count == 0;
        Count += count;
        Progress?.Invoke(Count);
        Budget?.Spend(count);
        return count;
    }
}
