namespace XPathSql.Shredder.Sources;

internal static class StreamFilling
{
    /// <summary>
    /// Reads until the buffer is full or the stream ends. A failure after some bytes is handed back with them, for the caller to
    /// throw once they are used: the records before the cut in a packed file are whole.
    /// </summary>
    public static int Fill(this Stream stream, Span<byte> buffer, ref InputException? failure)
    {
        var total = 0;
        try
        {
            while (total < buffer.Length && stream.Read(buffer[total..]) is > 0 and var count)
                total += count;
        }
        catch (InputException error) when (total > 0)
        {
            failure = error;
        }

        return total;
    }
}
