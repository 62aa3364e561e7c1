using System.Text.RegularExpressions;
using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Recovery;

namespace XPathSql.Shredder;

/// <summary>Adds the likely cause and the remedy to the parser's messages, which have no codes to go by.</summary>
internal static partial class FaultWording
{
    public const string Html = "This looks like HTML, which is not XML: convert it first, as with 'xmllint --html --xmlout'.";

    public const string UndecodableEntity =
        "The bytes are not valid in the file's encoding. "
        + "Start the file with a declaration of the right one, such as <?xml version=\"1.0\" encoding=\"windows-1252\"?>.";

    public static readonly string MisplacedDoctype =
        "A DOCTYPE is out of place. A document has at most one, before its root element. "
        + $"If the file holds documents end to end, load it with {ApiName.Of("LoadOptions.Concatenated")}.";

    public const string Empty = "The document is empty. Check whatever wrote it.";

    public const string CutInCharacter = "The file ends in the middle of a character, so it has been cut short.";

    private const string MayBeCut = "The document may have been cut short.";

    private const int LongestQuotation = 300;

    public static string LaterName(int code) =>
        $"A name has {(code is >= 0xD800 and < 0xDC00 ? "a character beyond U+FFFF" : $"the character U+{code:X4}")}, "
        + "which only the fifth edition of XML 1.0 allows there. "
        + "Names are limited to those of the fourth edition: rename it."
        + (
            code == 0xFFFD
                ? $" If it stands for bytes in another encoding, name that with {ApiName.Of("LoadOptions.EncodingName")}."
                : ""
        );

    /// <summary>Whether the text has ended between two tokens, with elements open.</summary>
    public static bool IsUnclosed(XmlException error) =>
        error.Message.Contains("elements are not closed", StringComparison.Ordinal);

    public static string UnavailableDtd(string name) =>
        $"The DTD '{name}' was not read, so any attribute defaults and IDs in it do not apply. "
        + $"Put it beside the document or name it with {ApiName.Of("LoadOptions.DtdPath")}; it is never fetched.";

    public static string WithoutPosition(XmlException error)
    {
        var position = FormattableString.Invariant($" Line {error.LineNumber}, position {error.LinePosition}.");
        var message = error.Message.EndsWith(position, StringComparison.Ordinal)
            ? error.Message[..^position.Length]
            : error.Message;
        var printable = string.Concat(message.Take(LongestQuotation).Select(next => char.IsControl(next) ? ' ' : next));
        return message.Length > LongestQuotation ? $"{printable}..." : printable;
    }

    /// <summary>No option of a load changes how the caller's reader parses, so none is offered.</summary>
    public static string OfCallersReader(XmlException error) =>
        WithoutPosition(error) switch
        {
            var message when LaterCharacterIn(message) is { } code => LaterName(code),
            var message when IsOfCut(message) => $"{message} {MayBeCut}",
            var message when message.Contains("Data at the root level", StringComparison.Ordinal) =>
                $"{message} There is text outside the root element, or the document is cut short in its first tag.",
            var message => message,
        };

    public static string Explain(
        XmlException error,
        DocumentText? text,
        string? undecodable,
        string? unavailableDtd,
        bool isHtml,
        bool offersRepair
    )
    {
        var message = WithoutPosition(error);
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);

        string Or(Repair repair) => offersRepair ? $" {repair.Advice}" : "";
        var code = CodeIn(message);
        if (undecodable is not null && message.Contains(Encodings.Undecodable))
            return undecodable + Or(Repair.NoCharacter);
        var isOfReference = Says("EntityName") || Says("expected token is ';'");
        if ((isOfReference ? text?.LaterCharacterInReference : LaterCharacterIn(message)) is { } later)
            return LaterName(later);

        // The parser's own words for the last few characters of a text are seldom the true ones.
        if (text is { IsExhausted: true } && (text.IsInTag || isOfReference) && !IsOfCut(message))
            return $"The text ends inside a tag or a reference. {MayBeCut}{Or(Repair.Cut)}";
        if (Says("multiple DTDs") || Says("DTD must be defined before"))
            return MisplacedDoctype;
        var remedy = message switch
        {
            _ when Says("undeclared entity") && unavailableDtd is not null =>
                $"It may be declared in the DTD '{unavailableDtd}', which was not read: put that beside the document, "
                    + $"or name it with {ApiName.Of("LoadOptions.DtdPath")}."
                    + Or(Repair.HtmlEntity),
            _ when Says("undeclared entity") =>
                $"Name a DTD that declares it with {ApiName.Of("LoadOptions.DtdPath")}, or write the character itself."
                    + Or(Repair.HtmlEntity),
            _ when isHtml => IsOfCut(message) ? $"{MayBeCut} If not: {Html}" : Html,
            _ when Says("multiple root elements") || Says("Unexpected XML declaration") =>
                $"A file holds one document. For several end to end, use {ApiName.Of("LoadOptions.Concatenated")}.",
            _ when IsOfCut(message) => MayBeCut + Or(Repair.Cut),
            _ when isOfReference || Says("numeric entity reference") => "Write a literal '&' as '&amp;'."
                + Or(Repair.BareAmpersand),
            _ when Says("undeclared prefix") => "Declare it with an xmlns attribute." + Or(Repair.UndeclaredPrefix),
            _ when Says("is an invalid character") => "XML 1.0 cannot hold it, even as a reference: remove it."
                + Or(
                    code switch
                    {
                        < ' ' => Repair.ControlReference,
                        >= 0xD800 and < 0xE000 => Repair.SurrogateReferences,
                        _ => Repair.NoCharacter,
                    }
                ),
            _ when Says("Data at the root level") => "Remove the text outside the root element.",
            _ => "The document is not well-formed XML: correct it at this place.",
        };
        return $"{message} {remedy}";
    }

    private static bool IsOfCut(string message) =>
        ((string[])["Unexpected end of file", "unclosed literal", "Root element is missing"]).Any(message.Contains);

    private static int CodeIn(string message) =>
        Hexadecimal().Match(message) is { Success: true } found ? Convert.ToInt32(found.Groups[1].Value, 16) : -1;

    /// <summary>The character that the parser has refused in a name, if the fifth edition allows it there.</summary>
    private static int? LaterCharacterIn(string message)
    {
        var isFirst = message.Contains("Name cannot begin", StringComparison.Ordinal);
        var code =
            isFirst || message.Contains("in a name", StringComparison.Ordinal) ? CodeIn(message)
            : message.EndsWith("The expected token is '='.", StringComparison.Ordinal) ? message[1]
            : -1;
        return code >= 0 && XmlNames.IsLaterNameCharacter(code, isFirst) ? code : null;
    }

    [GeneratedRegex("hexadecimal value 0x([0-9A-F]{1,6})")]
    private static partial Regex Hexadecimal();
}
