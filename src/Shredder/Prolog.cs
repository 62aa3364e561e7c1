using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Markup;
using XPathSql.Shredder.Recovery;

namespace XPathSql.Shredder;

/// <summary>What comes before the root element.</summary>
/// <param name="Doctype">The whole document type declaration, if there is one.</param>
/// <param name="Position">Where that declaration starts, or else the root element.</param>
/// <param name="IsHtml">Whether the declaration, or else the root element, has the name html.</param>
/// <param name="DeclarationFault">A fault in the XML declaration that the parser does not notice.</param>
internal sealed record Prolog(string? Doctype, TextPosition Position, bool IsHtml, string? DeclarationFault = null)
{
    public const string DoctypeKeyword = "<!DOCTYPE";

    /// <summary>A document up to this length is buffered whole, which shows the DTD declarations that it needs.</summary>
    private const int SmallDocument = 30_000;

    /// <summary>Takes the document type declaration out of the text, leaving spaces so that positions stay true.</summary>
    public static Prolog Take(DocumentText text, RepairLog? repairs)
    {
        text.SkipByteOrderMarks();
        text.ReadAhead(SmallDocument);
        var fault = XmlDeclaration.FaultIn(text.Buffered);
        AdjustXmlDeclaration(text.Buffered);
        var start = SkipMisc(text, repairs);
        RefuseOtherText(text, start);
        var position = TextPosition.Start.After(text.Buffered[..start]);
        PadShortestTag(text, start);
        if (!text.Has(start, DoctypeKeyword, StringComparison.OrdinalIgnoreCase))
            return new(null, position, IsHtmlName(text.Buffered[(start + 1)..]), fault);
        var end =
            DoctypeEnd.Find(text, start, mayBeBroken: repairs is not null)
            ?? throw Fault(
                text,
                start,
                "The DOCTYPE never ends. The document is cut short, or the DOCTYPE lacks a quote, ']' or '>'."
                    + (repairs is null ? $" {Repair.BrokenDeclaration.Advice}" : "")
            );
        var doctype = text.Buffered[start..end];
        var prolog = new Prolog(doctype.ToString(), position, IsHtmlName(doctype[DoctypeKeyword.Length..].TrimStart()), fault);
        Blank(doctype);
        var next = SkipMisc(text, repairs);
        PadShortestTag(text, next);
        return text.Has(next, DoctypeKeyword) ? throw Fault(text, next, FaultWording.MisplacedDoctype) : prolog;
    }

    /// <summary>
    /// Rewrites the version to 1.0, because XML 1.0 processors must accept any 1.x and <c>XmlReader</c> does not. Also rewrites
    /// standalone to "no": the parser gets all declarations as an external DTD, which a standalone document may not use.
    /// </summary>
    private static void AdjustXmlDeclaration(Span<char> text)
    {
        if (text[XmlDeclaration.ValueOf("version", text)] is ['1', '.', >= '1' and <= '9'] version)
            version[2] = '0';
        var standalone = XmlDeclaration.ValueOf("standalone", text);
        if (text[standalone] is "yes")
            $"no{text[standalone.End]} ".CopyTo(text[standalone.Start..]);
    }

    /// <summary>
    /// The parser needs four characters to recognise a root element, so it would take <c>&lt;a&gt;</c> for text.
    /// </summary>
    private static void PadShortestTag(DocumentText text, int at)
    {
        if (!text.Buffer(at + 4) && text.Buffered[at..] is ['<', _, '>'])
            text.PadLastCharacter();
    }

    private static void Blank(Span<char> text)
    {
        foreach (ref var character in text)
            character = character is '\r' or '\n' ? character : ' ';
    }

    /// <summary>Recovery blanks a misplaced XML declaration. Its encoding has already been applied.</summary>
    private static int SkipMisc(DocumentText text, RepairLog? repairs)
    {
        var at = text.SkipMisc(0);
        for (; at > 0 && text.HasDeclaration(at); at = text.SkipMisc(at))
        {
            if (repairs is null || text.After(at, "?>") is not { } end)
                throw Fault(
                    text,
                    at,
                    "Whitespace or other text comes before the XML declaration. Remove it: '<?xml' must start the file. "
                        + Repair.LateDeclaration.Advice
                );
            repairs.Note(Repair.LateDeclaration, TextPosition.Start, text.Buffered[..at]);
            Blank(text.Buffered[at..end]);
        }

        return at;
    }

    private static void RefuseOtherText(DocumentText text, int at)
    {
        var rest = text.Buffered[at..];
        var cause = rest switch
        {
            ['<', ..] => null,
            [] when text.Buffered.IsWhiteSpace() => FaultWording.Empty,
            [] => "The document has no root element. It may have been cut short.",
            [Encodings.Undecodable] when text.Source.UndecodableMessage == FaultWording.CutInCharacter =>
                FaultWording.CutInCharacter,
            ['{' or '[', ..] when !rest.Contains("<?xml ", StringComparison.Ordinal) =>
                "This looks like JSON, not XML. Convert it to XML first.",
            _ when rest.Contains("<?xml ", StringComparison.Ordinal) =>
                "Text comes before the XML declaration. Remove it: '<?xml' must start the file.",
            _ => "This is not XML, or text comes before its root element: '<' was expected. Remove the text, or check the file.",
        };
        if (cause is not null)
            throw Fault(text, at, cause);
    }

    private static bool IsHtmlName(ReadOnlySpan<char> text) =>
        text.StartsWith("html", StringComparison.OrdinalIgnoreCase) && text.Length > 4 && !XmlNames.IsNameCharacter(text[4]);

    private static InputException Fault(DocumentText text, int at, string message) =>
        new(TextPosition.Start.After(text.Buffered[..at]), message);
}
