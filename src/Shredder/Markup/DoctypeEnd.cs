using System.Text.RegularExpressions;

namespace XPathSql.Shredder.Markup;

/// <summary>Finds where a document type declaration ends, without reading its declarations.</summary>
internal static partial class DoctypeEnd
{
    /// <summary>How many characters to search by matching quotes, when the DOCTYPE may lack one.</summary>
    private const int MaxQuoteSearch = 4_000_000;

    /// <summary>Null if the declaration never ends.</summary>
    public static int? Find(DocumentText text, int start, bool mayBeBroken)
    {
        if (!mayBeBroken)
            return ByQuotes(text, start, int.MaxValue);
        if (ByQuotes(text, start, start + MaxQuoteSearch) is { } end && StartsElement(text, text.SkipMisc(end)))
            return end;
        foreach (var match in BeforeRoot().EnumerateMatches(text.Buffered, start))
            return match.Index + match.Length;
        return ByQuotes(text, start, int.MaxValue);
    }

    private static bool StartsElement(DocumentText text, int at) =>
        text.Buffer(at + 2) && text.Buffered[at] == '<' && XmlNames.IsNameCharacter(text.Buffered[at + 1]);

    private static int? ByQuotes(DocumentText text, int start, int limit)
    {
        var inSubset = false;
        for (int? next = start + 1; next is { } at && at < limit && text.Buffer(at + 1);)
        {
            var character = text.Buffered[at];
            if (character == '>' && !inSubset)
                return at + 1;
            inSubset = character == '[' || (inSubset && character != ']');
            next = character switch
            {
                '"' => text.After(at + 1, "\""),
                '\'' => text.After(at + 1, "'"),
                '<' when text.Has(at, "<!--") || text.Has(at, "<?") => text.SkipCommentOrInstruction(at),
                _ => at + 1,
            };
        }

        return null;
    }

    [GeneratedRegex(@"(?<!\])\]\s*>(?=\s*<[\w_:])")]
    private static partial Regex BeforeRoot();
}
