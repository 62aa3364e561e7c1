namespace XPathSql.Shredder.Sources;

/// <summary>A sparse file of a tar archive, with zeros in its holes.</summary>
internal sealed class SparseBytes : ReadOnlyStream
{
    private readonly Stream stored;
    private readonly Queue<(long Start, long End)> segments = [];
    private readonly long length;
    private long position;

    /// <param name="stored">The data segments, end to end.</param>
    /// <param name="storedLength">The total length of the data segments.</param>
    /// <param name="map">The offset and then the length of each segment.</param>
    /// <param name="length">The length of the whole file, holes included.</param>
    public SparseBytes(Stream stored, long storedLength, IEnumerable<long> map, long length)
    {
        (this.stored, this.length) = (stored, length);
        var end = 0L;
        foreach (var segment in map.Chunk(2))
        {
            if (segment is not [var start, var size] || start < end || size > length - start)
                throw TarEntries.Damaged();
            segments.Enqueue((start, end = start + size));
            storedLength -= size;
        }

        if (storedLength != 0)
            throw TarEntries.Damaged();
    }

    public override int Read(Span<byte> buffer)
    {
        while (segments.TryPeek(out var passed) && passed.End <= position)
            segments.Dequeue();
        var (start, end) = segments.TryPeek(out var next) ? next : (length, length);
        var isHole = position < start;
        buffer = buffer[..(int)Math.Min(buffer.Length, (isHole ? start : end) - position)];
        if (isHole)
            buffer.Clear();
        var count = isHole ? buffer.Length : stored.Read(buffer);
        position += count;
        return count;
    }
}
