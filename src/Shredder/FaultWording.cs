using System.Text.RegularExpressions;
using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Recovery;

namespace XPathSql.Shredder;

/// <summary>Adds a likely cause and a remedy to the parser's messages. It matches their text, as they have no codes.</summary>
internal static partial class FaultWording
{
    public const string Html = "This looks like HTML, which is not XML: convert it first, as with 'xmllint --html --xmlout'.";

    private const string UndecodableEntity =
        "The bytes are not valid in the file's encoding. "
        + "Start the file with a declaration of the right one, such as <?xml version=\"1.0\" encoding=\"windows-1252\"?>.";

    public static readonly string MisplacedDoctype =
        "A DOCTYPE is out of place. A document has at most one, before its root element. "
        + $"If the file holds documents end to end, load it with {ApiName.Of("LoadOptions.Concatenated")}.";

    public const string Empty = "The document is empty. Check whatever wrote it.";

    public const string CutInCharacter = "The file ends in the middle of a character, so it has been cut short.";

    private const string MayBeCut = "The document may have been cut short.";

    private const int MaxQuotationLength = 300;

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
        var printable = string.Concat(message.Take(MaxQuotationLength).Select(next => char.IsControl(next) ? ' ' : next));
        return message.Length > MaxQuotationLength ? $"{printable}..." : printable;
    }

    /// <summary>Suggests no option, because load options do not change how the caller's reader parses.</summary>
    public static string ExplainForCallersReader(XmlException error) =>
        WithoutPosition(error) switch
        {
            var message when FifthEditionCharacterIn(message) is { } code => FifthEditionNames.Refusal(code),
            var message when ReportsTruncation(message) => $"{message} {MayBeCut}",
            var message when message.Contains("Data at the root level", StringComparison.Ordinal) =>
                $"{message} There is text outside the root element, or the document is cut short in its first tag.",
            var message => message,
        };

    public static string Explain(XmlException error, FaultLocator context)
    {
        var (text, unavailableDtd) = (context.Text, context.Type?.Unavailable);
        var undecodable = string.IsNullOrEmpty(error.SourceUri) ? text?.Source.UndecodableMessage : UndecodableEntity;
        var message = WithoutPosition(error);
        bool Says(string words) => message.Contains(words, StringComparison.Ordinal);

        string Offer(Repair repair) => context.IsRecovering ? "" : $" {repair.Advice}";
        if (undecodable is not null && message.Contains(Encodings.Undecodable))
            return undecodable + Offer(Repair.NoCharacter);
        var isAboutReference = Says("EntityName") || Says("expected token is ';'");
        if ((isAboutReference ? text?.FifthEditionCharacterInReference : FifthEditionCharacterIn(message)) is { } code)
            return FifthEditionNames.Refusal(code);

        // The parser's message is usually misleading for a fault in the last few characters.
        if (text is { IsExhausted: true } && (text.IsInTag || isAboutReference) && !ReportsTruncation(message))
            return $"The text ends inside a tag or a reference. {MayBeCut}{Offer(Repair.Cut)}";
        if (Says("multiple DTDs") || Says("DTD must be defined before"))
            return MisplacedDoctype;
        var remedy = message switch
        {
            _ when Says("undeclared entity") && unavailableDtd is not null =>
                $"It may be declared in the DTD '{unavailableDtd}', which was not read: put that beside the document, "
                    + $"or name it with {ApiName.Of("LoadOptions.DtdPath")}."
                    + Offer(Repair.HtmlEntity),
            _ when Says("undeclared entity") =>
                $"Name a DTD that declares it with {ApiName.Of("LoadOptions.DtdPath")}, or write the character itself."
                    + Offer(Repair.HtmlEntity),
            _ when context.Prolog is { IsHtml: true } => ReportsTruncation(message) ? $"{MayBeCut} If not: {Html}" : Html,
            _ when Says("multiple root elements") || Says("Unexpected XML declaration") =>
                $"A file holds one document. For several end to end, use {ApiName.Of("LoadOptions.Concatenated")}.",
            _ when ReportsTruncation(message) => MayBeCut + Offer(Repair.Cut),
            _ when isAboutReference || Says("numeric entity reference") => "Write a literal '&' as '&amp;'."
                + Offer(Repair.BareAmpersand),
            _ when Says("undeclared prefix") => "Declare it with an xmlns attribute." + Offer(Repair.UndeclaredPrefix),
            _ when Says("is an invalid character") => "XML 1.0 cannot hold it, even as a reference: remove it."
                + Offer(RepairOf(CodeIn(message))),
            _ when Says("Data at the root level") => "Remove the text outside the root element.",
            _ => "The document is not well-formed XML: correct it at this place.",
        };
        return $"{message} {remedy}";
    }

    private static Repair RepairOf(int forbiddenCode) =>
        forbiddenCode < ' ' ? Repair.ControlReference
        : forbiddenCode is >= 0xD800 and < 0xE000 ? Repair.SurrogateReferences
        : Repair.NoCharacter;

    private static bool ReportsTruncation(string message) =>
        ((string[])["Unexpected end of file", "unclosed literal", "Root element is missing"]).Any(message.Contains);

    private static int CodeIn(string message) =>
        Hexadecimal().Match(message) is { Success: true } found ? Convert.ToInt32(found.Groups[1].Value, 16) : -1;

    /// <summary>The character that the parser has refused in a name, if the fifth edition allows it there.</summary>
    private static int? FifthEditionCharacterIn(string message)
    {
        var isFirst = message.Contains("Name cannot begin", StringComparison.Ordinal);
        var code =
            isFirst || message.Contains("in a name", StringComparison.Ordinal) ? CodeIn(message)
            : message.EndsWith("The expected token is '='.", StringComparison.Ordinal) ? message[1]
            : -1;
        return code >= 0 && FifthEditionNames.IsNewCharacter(code, isFirst) ? code : null;
    }

    [GeneratedRegex("hexadecimal value 0x([0-9A-F]{1,6})")]
    private static partial Regex Hexadecimal();
}
