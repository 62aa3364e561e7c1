namespace XPathSql.Shredder.Sources;

/// <summary>A sparse file of a tar archive, with zeros in its holes.</summary>
internal sealed class SparseBytes : ReadOnlyStream
{
    private readonly Stream stored;
    private readonly Queue<(long Start, long End)> stretches = [];
    private readonly long length;
    private long position;

    /// <param name="stored">The stretches that are not holes, end to end.</param>
    /// <param name="storedLength">Their length in all.</param>
    /// <param name="map">The offset and then the length of each.</param>
    /// <param name="length">That of the whole file.</param>
    public SparseBytes(Stream stored, long storedLength, IEnumerable<long> map, long length)
    {
        (this.stored, this.length) = (stored, length);
        var end = 0L;
        foreach (var stretch in map.Chunk(2))
        {
            if (stretch is not [var start, var size] || start < end || size > length - start)
                throw TarEntries.Damaged();
            stretches.Enqueue((start, end = start + size));
            storedLength -= size;
        }

        if (storedLength != 0)
            throw TarEntries.Damaged();
    }

    public override int Read(Span<byte> buffer)
    {
        while (stretches.TryPeek(out var passed) && passed.End <= position)
            stretches.Dequeue();
        var (start, end) = stretches.TryPeek(out var next) ? next : (length, length);
        var isHole = position < start;
        buffer = buffer[..(int)Math.Min(buffer.Length, (isHole ? start : end) - position)];
        if (isHole)
            buffer.Clear();
        var count = isHole ? buffer.Length : stored.Read(buffer);
        position += count;
        return count;
    }
}
