namespace XPathSql.Tests.Storage;

/// <summary>Text that runs an action when the parser reaches its end, so that a test can act in the middle of a load.</summary>
internal sealed class PausingReader(string start, Action atEnd) : TextReader
{
    /// <summary>The white space takes the end past what a load reads before it begins.</summary>
    private readonly string text = start + new string(' ', 3 * Shredder.Sources.ArrivingInput.ReadAheadLength);
    private int position;
    private bool acted;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, text.Length - position);
        if (count == 0 && !acted)
        {
            acted = true;
            atEnd();
        }

        text.AsSpan(position, count).CopyTo(buffer);
        position += count;
        return count;
    }
}
