namespace XPathSql.Shredder.Splitting;

internal static class TagAttributes
{
    /// <summary>A start tag's attributes as they are written, each value with its quotes.</summary>
    public static List<(string Name, string Value)> Of(ReadOnlySpan<char> tag)
    {
        List<(string, string)> found = [];
        while (tag.IndexOfAny('"', '\'') is >= 0 and var start && tag[(start + 1)..].IndexOf(tag[start]) is >= 0 and var length)
        {
            var name = tag[..start].TrimEnd(XmlNames.Whitespace + "=");
            found.Add(
                (name[(name.LastIndexOfAny(XmlNames.Whitespace) + 1)..].ToString(), tag.Slice(start, length + 2).ToString())
            );
            tag = tag[(start + length + 2)..];
        }

        return found;
    }
}
