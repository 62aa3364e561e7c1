using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Markup;

/// <summary>Searches ahead of the parser, buffering as needed. Offsets are into <see cref="DocumentText.Buffered"/>.</summary>
internal static class Lookahead
{
    public static bool Has(
        this DocumentText text,
        int at,
        string expected,
        StringComparison comparison = StringComparison.Ordinal
    ) => text.Buffer(at + expected.Length) && text.Buffered[at..].StartsWith(expected, comparison);

    public static bool HasDeclaration(this DocumentText text, int at) =>
        text.Buffer(at + 6) && XmlDeclaration.Begins(text.Buffered[at..]);

    /// <summary>The place after the next terminator; null if there is none.</summary>
    public static int? After(this DocumentText text, int from, string terminator)
    {
        while (text.Buffer(from + terminator.Length))
        {
            if (text.Buffered[from..].IndexOf(terminator) is >= 0 and var offset)
                return from + offset + terminator.Length;
            from = text.Buffered.Length - terminator.Length + 1;
        }

        return null;
    }

    public static int? SkipCommentOrInstruction(this DocumentText text, int at) =>
        text.Has(at, "<!--") ? text.After(at + 4, "-->")
        : text.Has(at, "<?") ? text.After(at + 2, "?>")
        : null;

    /// <summary>
    /// Skips XML's Misc: white space, comments and processing instructions. It stops at one that never ends, and at a misplaced
    /// XML declaration.
    /// </summary>
    public static int SkipMisc(this DocumentText text, int at)
    {
        while (
            text.Buffer(at + 1)
            && !(at > 0 && text.HasDeclaration(at))
            && (XmlNames.IsWhitespace(text.Buffered[at]) ? at + 1 : text.SkipCommentOrInstruction(at)) is { } next
        )
            at = next;
        return at;
    }
}
