using System.Buffers;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Syntax;

namespace XPathSql.Schemas.Editing;

/// <summary>
/// The default limits of a load, applied to an update so that the changed document can be exported and loaded again. Each rule
/// returns the reason for a refusal, or null. Content that was loaded with a higher limit may stay over the default.
/// </summary>
internal static class LoadableRules
{
    private static readonly ShredLimits Limits = new();

    private static readonly SearchValues<char> EscapedInText = SearchValues.Create("&<>\r");
    private static readonly SearchValues<char> EscapedInTag = SearchValues.Create("&<>\"\t\n\r");

    public static string? OnDepth(int around, int added) =>
        around <= Limits.MaxDepth && around + added > Limits.MaxDepth
            ? OverLimit("nest elements deeper than", Limits.MaxDepth)
            : null;

    /// <param name="added">How many distinct names and paths the update brings to one document.</param>
    public static string? OnNames(long added) =>
        added > LocalCatalog.UsualLimit ? OverLimit("bring more names and paths than", LocalCatalog.UsualLimit) : null;

    /// <param name="value">A text node, comment or processing instruction.</param>
    /// <param name="before">The length of what it replaces, or of the longest piece that it is joined from.</param>
    public static string? OnText(string value, int before = 0) =>
        before <= Limits.MaxTextLength && IsTooLong(value, EscapedInText) ? TooLong("a text") : null;

    public static string? OnAttribute(NodeName name, string value, int before = 0) =>
        name is { Uri: XmlNames.XmlUri, LocalName: "space" }
        && value.AsSpan().Trim(XmlNames.Whitespace) is not ("default" or "preserve")
            ? "xml:space must be 'default' or 'preserve'"
        : before <= Limits.MaxTextLength && IsTooLong(value, EscapedInTag) ? TooLong("an attribute")
        : null;

    public static string? OnTag(StartTag tag)
    {
        var declared = tag.Declarations.Select(declaration => declaration.Value);
        var names = tag.Attributes.Select(attribute => attribute.Name).Append(tag.Name);
        if (tag.Attributes.Count + tag.Declarations.Count > Limits.MaxAttributes)
            return OverLimit("give an element more attributes and namespace declarations than", Limits.MaxAttributes);
        if (names.Select(name => name.Uri).Concat(declared).Any(uri => Lexer.IndexOfForbidden(uri) >= 0))
            return "a namespace has a character that XML does not allow";
        if (tag.Declarations.Exists(each => each is { Key: not "xml", Value: XmlNames.XmlUri or XmlNames.XmlnsUri }))
            return "it would bind a prefix to a reserved namespace";

        // Each name comes with a colon, a space, an equals sign and two quotes at most.
        var length =
            names.Sum(name => name.Prefix.Length + name.LocalName.Length + 5L)
            + tag.Attributes.Select(attribute => attribute.Value).Concat(declared).Sum(value => Written(value, EscapedInTag));
        return length > Limits.MaxMarkupLength
            ? OverLimit("make a tag longer than", Limits.MaxMarkupLength)
            : tag.Attributes.Select(each => OnAttribute(each.Name, each.Value)).FirstOrDefault(reason => reason is not null);
    }

    /// <summary>The parser also counts the references that an export writes for some characters.</summary>
    private static bool IsTooLong(string value, SearchValues<char> escaped) =>
        value.Length > Limits.MaxTextLength || Written(value, escaped) > Limits.MaxMarkupLength;

    private static long Written(ReadOnlySpan<char> value, SearchValues<char> escaped)
    {
        long length = value.Length;
        for (int at; (at = value.IndexOfAny(escaped)) >= 0; value = value[(at + 1)..])
            length += XmlEscapes.Of(value[at]).Length - 1;
        return length;
    }

    private static string TooLong(string what) => OverLimit($"make {what} longer than", Limits.MaxTextLength);

    private static string OverLimit(string action, long limit) =>
        FormattableString.Invariant($"it would {action} the {limit:N0} that a load allows");
}
