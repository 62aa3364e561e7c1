namespace XPathSql.Shredder;

/// <summary>A line and a column, counted from 1. The default value is no position.</summary>
internal readonly record struct TextPosition(int Line, int Column)
{
    public static TextPosition Start => new(1, 1);

    /// <summary>The position after <paramref name="text"/>, if that starts here.</summary>
    public TextPosition After(ReadOnlySpan<char> text)
    {
        var lastBreak = text.LastIndexOfAny('\r', '\n');
        return lastBreak < 0
            ? new(Line, Column + text.Length)
            : new(Line + text.Count('\n') + text.Count('\r') - text.Count("\r\n"), text.Length - lastBreak);
    }
}
