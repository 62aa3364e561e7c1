using System.Xml;
using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder;

/// <summary>Adds the likely cause and the remedy to the parser's messages, which have no codes to go by.</summary>
internal static class FaultWording
{
    public const string Html = "This looks like HTML, which is not XML: convert it first, as with 'xmllint --html --xmlout'.";

    public const string UndecodableEntity =
        "The bytes are not valid in the file's encoding. "
        + "Start the file with a declaration of the right one, such as <?xml version=\"1.0\" encoding=\"windows-1252\"?>.";

    public const string MisplacedDoctype =
        "A DOCTYPE is out of place. A document has at most one, before its root element: split or correct the file.";

    private const int LongestQuotation = 300;

    public static string UnavailableDtd(string name) =>
        $"The DTD '{name}' was not read, so any attribute defaults and IDs in it do not apply. "
        + "Put it beside the document or name it with LoadOptions.DtdPath; it is never fetched.";

    public static string WithoutPosition(XmlException error)
    {
        var position = FormattableString.Invariant($" Line {error.LineNumber}, position {error.LinePosition}.");
        var message = error.Message.EndsWith(position, StringComparison.Ordinal)
            ? error.Message[..^position.Length]
            : error.Message;
        var printable = string.Concat(message.Take(LongestQuotation).Select(next => char.IsControl(next) ? ' ' : next));
        return message.Length > LongestQuotation ? $"{printable}..." : printable;
    }

    public static string Explain(XmlException error, string? undecodable, string? unavailableDtd, bool isHtml)
    {
        var message = WithoutPosition(error);
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);

        if (undecodable is not null && message.Contains(Encodings.Undecodable))
            return undecodable;
        if (Says("multiple DTDs") || Says("DTD must be defined before"))
            return MisplacedDoctype;
        var remedy = message switch
        {
            _ when Says("undeclared entity") && unavailableDtd is not null =>
                $"It may be declared in the DTD '{unavailableDtd}', which was not read: put that beside the document, "
                    + "or name it with LoadOptions.DtdPath.",
            _ when Says("undeclared entity") =>
                "Name a DTD that declares it with LoadOptions.DtdPath, or write the character itself.",
            _ when isHtml => Html,
            _ when Says("multiple root elements") || Says("Unexpected XML declaration") =>
                "A file holds one document: split it, or wrap its parts in one element.",
            _ when Says("Unexpected end of file") || Says("unclosed literal") => "The document may have been cut short.",
            _ when Says("EntityName") || Says("expected token is ';'") => "Write a literal '&' as '&amp;'.",
            _ when Says("undeclared prefix") => "Declare it with an xmlns attribute.",
            _ when Says("is an invalid character") => "XML 1.0 cannot hold it, even as a reference: remove it.",
            _ when Says("Data at the root level") => "Remove the text outside the root element.",
            _ => "The document is not well-formed XML: correct it at this place.",
        };
        return $"{message} {remedy}";
    }
}
