using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Splitting;

/// <summary>Counts what a file holds outside its parts.</summary>
internal sealed class SkippedContent
{
    private const int MaxNames = 8;

    private readonly List<string> names = [];
    private long elements;
    private long attributes;
    private long characters;
    private long comments;

    public string Names =>
        names.Count == 0 ? "no elements" : string.Join(", ", names.Take(MaxNames)) + (names.Count > MaxNames ? " and more" : "");

    public void Add(MarkupTokens token)
    {
        var text = token.Text.Trim(XmlNames.Whitespace + "\uFEFF");
        if (token.Kind is TokenKind.StartTag or TokenKind.EmptyTag)
        {
            elements++;
            attributes += TagAttributes.Of(text).Count(each => each.Name.Split(':')[0] != "xmlns");
            if (names.Count <= MaxNames && token.Name.ToString() is var name && !names.Contains(name))
                names.Add(name);
        }

        comments += token.Kind is TokenKind.Comment or TokenKind.Instruction && !Decoding.XmlDeclaration.Begins(text) ? 1 : 0;
        characters += token.Kind is TokenKind.Text or TokenKind.CData ? text.Length : 0;
    }

    public void Report(string parts, ShredOptions options)
    {
        (long Count, string What)[] all =
        [
            (elements, $"element(s) ({Names})"),
            (attributes, "attribute(s)"),
            (characters, "character(s) of text"),
            (comments, "comment(s) or instruction(s)"),
        ];
        var found = all.Where(each => each.Count > 0)
            .Select(each =>
                FormattableString.Invariant($"{each.Count:N0} {each.What.Replace("(s)", each.Count == 1 ? "" : "s")}")
            );
        if (string.Join(", ", found) is { Length: > 0 } list)
            options.Warn?.Invoke($"Outside {parts}, and not stored: {list}.");
    }
}
