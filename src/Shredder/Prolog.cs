using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Markup;
using XPathSql.Shredder.Recovery;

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

    /// <summary>What is wrong with the XML declaration that the parser would let pass.</summary>
    public string? Slip { get; private init; }

    /// <summary>Takes the document type declaration out of the text, leaving spaces so that positions stay true.</summary>
    public static Prolog Take(DocumentText text, Repairs? repairs)
    {
        text.SkipByteOrderMarks();
        text.ReadAhead(SmallDocument);
        var slip = XmlDeclaration.SlipIn(text.Buffered);
        AdjustXmlDeclaration(text.Buffered);
        var start = SkipMiscellany(text, repairs);
        RefuseOtherText(text, start);
        var position = TextPosition.Start.After(text.Buffered[..start]);
        PadShortestTag(text, start);
        if (!text.Has(start, DoctypeKeyword, StringComparison.OrdinalIgnoreCase))
            return new(null, position, IsHtmlName(text.Buffered[(start + 1)..])) { Slip = slip };
        var end =
            DoctypeEnd.Find(text, start, mayBeBroken: repairs is not null)
            ?? throw Fault(
                text,
                start,
                "The DOCTYPE never ends. The document is cut short, or the DOCTYPE lacks a quote, ']' or '>'."
                    + (repairs is null ? $" {Repair.BrokenDeclaration.Advice}" : "")
            );
        var doctype = text.Buffered[start..end];
        var prolog = new Prolog(doctype.ToString(), position, IsHtmlName(doctype[DoctypeKeyword.Length..].TrimStart()))
        {
            Slip = slip,
        };
        Blank(doctype);
        var next = SkipMiscellany(text, repairs);
        PadShortestTag(text, next);
        return text.Has(next, DoctypeKeyword) ? throw Fault(text, next, FaultWording.MisplacedDoctype) : prolog;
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

    /// <summary>The parser wants four characters of a root element, and would take a lone <c>&lt;a&gt;</c> for text.</summary>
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

    /// <summary>The encoding in a declaration that comes late has been heeded already, so a repair just takes that out.</summary>
    private static int SkipMiscellany(DocumentText text, Repairs? repairs)
    {
        var at = text.SkipMiscellany(0);
        for (; at > 0 && text.HasDeclaration(at); at = text.SkipMiscellany(at))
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
        new(message) { Position = TextPosition.Start.After(text.Buffered[..at]) };
}
