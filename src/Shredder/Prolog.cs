using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder;

/// <summary>What comes before the root element.</summary>
/// <param name="Doctype">The whole document type declaration, if there is one.</param>
/// <param name="Position">Where that declaration starts, or else the root element.</param>
/// <param name="IsHtml">Whether the declaration, or else the root element, has the name html.</param>
internal sealed record Prolog(string? Doctype, TextPosition Position, bool IsHtml)
{
    public const string DoctypeKeyword = "<!DOCTYPE";

    /// <summary>A document up to this length is read whole, which tells what it needs of its DTD.</summary>
    private const int SmallDocument = 30_000;

    /// <summary>Takes the document type declaration out of the text, leaving spaces so that positions stay true.</summary>
    public static Prolog Take(DocumentText text)
    {
        text.SkipByteOrderMarks();
        text.Buffer(SmallDocument);
        AdjustXmlDeclaration(text.Buffered);
        var start = SkipMiscellany(text);
        RefuseOtherText(text, start);
        var position = TextPosition.Start.After(text.Buffered[..start]);
        if (!Has(text, start, DoctypeKeyword, StringComparison.OrdinalIgnoreCase))
            return new(null, position, IsHtmlName(text.Buffered[(start + 1)..]));
        var end =
            FindDoctypeEnd(text, start)
            ?? throw Fault(text, start, "The DOCTYPE never ends. Look for a missing quote, ']' or '>' in it.");
        var doctype = text.Buffered[start..end];
        var prolog = new Prolog(doctype.ToString(), position, IsHtmlName(doctype[DoctypeKeyword.Length..].TrimStart()));
        foreach (ref var character in doctype)
            character = character is '\r' or '\n' ? character : ' ';
        var next = SkipMiscellany(text);
        return Has(text, next, DoctypeKeyword) ? throw Fault(text, next, FaultWording.MisplacedDoctype) : prolog;
    }

    /// <summary>
    /// XML 1.0 has its processors read any 1.x document as 1.0, which <c>XmlReader</c> does not do. It also takes every
    /// declaration, being handed them apart from the document, for an external one that a standalone document may not use.
    /// </summary>
    private static void AdjustXmlDeclaration(Span<char> text)
    {
        if (text[XmlDeclaration.ValueOf("version", text)] is ['1', '.', >= '1' and <= '9'] version)
            version[2] = '0';
        var standalone = XmlDeclaration.ValueOf("standalone", text);
        if (text[standalone] is "yes")
            $"no{text[standalone.End]} ".CopyTo(text[standalone.Start..]);
    }

    /// <summary>Skips whitespace, comments and processing instructions, and stops on one that never ends.</summary>
    private static int SkipMiscellany(DocumentText text)
    {
        var at = 0;
        while (text.Buffer(at + 1))
        {
            if (at > 0 && text.Buffer(at + 6) && XmlDeclaration.Begins(text.Buffered[at..]))
            {
                throw Fault(
                    text,
                    at,
                    "Whitespace or other text comes before the XML declaration. Remove it: '<?xml' must start the file."
                );
            }

            if ((XmlNames.IsWhitespace(text.Buffered[at]) ? at + 1 : SkipCommentOrInstruction(text, at)) is not { } next)
                break;
            at = next;
        }

        return at;
    }

    private static void RefuseOtherText(DocumentText text, int at)
    {
        var rest = text.Buffered[at..];
        var cause = rest switch
        {
            ['<', ..] => null,
            [] when text.Buffered.IsWhiteSpace() => "The document is empty. Check whatever wrote it.",
            [] => "The document has no root element. It may have been cut short.",
            ['{' or '[', ..] when !rest.Contains("<?xml ", StringComparison.Ordinal) =>
                "This looks like JSON, not XML. Convert it to XML first.",
            _ when rest.Contains("<?xml ", StringComparison.Ordinal) =>
                "Text comes before the XML declaration. Remove it: '<?xml' must start the file.",
            _ => "This is not XML, or text comes before its root element: '<' was expected. Remove the text, or check the file.",
        };
        if (cause is not null)
            throw Fault(text, at, cause);
    }

    private static int? FindDoctypeEnd(DocumentText text, int start)
    {
        var inSubset = false;
        for (int? next = start + 1; next is { } at && text.Buffer(at + 1);)
        {
            var character = text.Buffered[at];
            if (character == '>' && !inSubset)
                return at + 1;
            inSubset = character == '[' || (inSubset && character != ']');
            next = character switch
            {
                '"' => After(text, at + 1, "\""),
                '\'' => After(text, at + 1, "'"),
                '<' when Has(text, at, "<!--") || Has(text, at, "<?") => SkipCommentOrInstruction(text, at),
                _ => at + 1,
            };
        }

        return null;
    }

    private static int? SkipCommentOrInstruction(DocumentText text, int at) =>
        Has(text, at, "<!--") ? After(text, at + 4, "-->")
        : Has(text, at, "<?") ? After(text, at + 2, "?>")
        : null;

    private static int? After(DocumentText text, int from, string terminator)
    {
        while (text.Buffer(from + terminator.Length))
        {
            if (text.Buffered[from..].IndexOf(terminator) is >= 0 and var offset)
                return from + offset + terminator.Length;
            from = text.Buffered.Length - terminator.Length + 1;
        }

        return null;
    }

    private static bool Has(DocumentText text, int at, string expected, StringComparison comparison = StringComparison.Ordinal) =>
        text.Buffer(at + expected.Length) && text.Buffered[at..].StartsWith(expected, comparison);

    private static bool IsHtmlName(ReadOnlySpan<char> text) =>
        text.StartsWith("html", StringComparison.OrdinalIgnoreCase) && text.Length > 4 && !XmlNames.IsNameCharacter(text[4]);

    private static InputException Fault(DocumentText text, int at, string message) =>
        new(message) { Position = TextPosition.Start.After(text.Buffered[..at]) };
}
