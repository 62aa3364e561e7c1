using System.Buffers;

namespace XPathSql.Shredder.Markup;

internal enum TokenKind
{
    Text,
    StartTag,
    EmptyTag,
    EndTag,
    Comment,
    CData,
    Instruction,
    Doctype,

    /// <summary>A tag that lacks its '&gt;'.</summary>
    Broken,
}

/// <summary>Cuts text into tags and what lies between them. It checks nothing, and its tokens add up to the whole text.</summary>
internal sealed class MarkupTokens(DocumentText text)
{
    private static readonly SearchValues<char> InTag = SearchValues.Create("<>\"'");
    private static readonly SearchValues<char> AfterName = SearchValues.Create(" \t\r\n/<>");

    private int length;

    public TokenKind Kind { get; private set; }

    /// <summary>The text ends inside this piece of markup.</summary>
    public bool IsCut { get; private set; }

    public TextPosition Position { get; private set; } = TextPosition.Start;

    /// <summary>Valid until the next <see cref="MoveNext"/>.</summary>
    public ReadOnlySpan<char> Text => text.Buffered[..length];

    /// <summary>A tag's qualified name.</summary>
    public ReadOnlySpan<char> Name =>
        Text[(Kind == TokenKind.EndTag ? 2 : 1)..] is var rest && rest.IndexOfAny(AfterName) is >= 0 and var end
            ? rest[..end]
            : [];

    public bool IsTag => Kind is TokenKind.StartTag or TokenKind.EmptyTag or TokenKind.EndTag;

    /// <summary>How many more elements are open after this token than before it.</summary>
    public int DepthChange =>
        Kind switch
        {
            TokenKind.StartTag => 1,
            TokenKind.EndTag => -1,
            _ => 0,
        };

    /// <summary>The token's line breaks alone. Writing these in its place keeps the later tokens on their lines.</summary>
    public string LineEnds => new('\n', Text.Count('\n'));

    public bool MoveNext()
    {
        Position = Position.After(Text);
        text.Skip(length);
        length = 0;
        if (!text.Buffer(1))
            return false;
        if (text.Buffered[0] != '<')
        {
            (Kind, length) = (TokenKind.Text, text.After(0, "<") - 1 ?? text.Buffered.Length);
            return true;
        }

        text.Buffer(2);
        (Kind, var end) = text.Buffered switch
        {
            [_, '?', ..] => (TokenKind.Instruction, text.After(2, "?>")),
            [_, '!', ..] when text.Has(0, "<!--") => (TokenKind.Comment, text.After(4, "-->")),
            [_, '!', ..] when text.Has(0, "<![CDATA[") => (TokenKind.CData, text.After(9, "]]>")),
            [_, '!', ..] when text.Has(0, Prolog.DoctypeKeyword) => (
                TokenKind.Doctype,
                DoctypeEnd.Find(text, 0, mayBeBroken: true)
            ),
            _ => Tag(),
        };
        (IsCut, length) = (end is null, end ?? text.Buffered.Length);
        return true;
    }

    /// <summary>
    /// Refuses a last token that lacks its terminator and so has swallowed the rest of a complete file. A comment or CDATA
    /// section may contain tags, so it is refused only if it contains the end tag of <paramref name="root"/>.
    /// </summary>
    public void RefuseUnended(string? root)
    {
        var cause = Kind switch
        {
            TokenKind.Instruction when Text[1..].Contains('<') => "This '<?' has no '?>'",
            TokenKind.Comment when HoldsEndOf(root) => "This '<!--' has no '-->'",
            TokenKind.CData when HoldsEndOf(root) => "This '<![CDATA[' has no ']]>'",
            TokenKind.Broken when Text is [_, not ('/' or '!' or '_') and var first, ..] && !char.IsLetter(first) =>
                "This '<' begins no tag",
            _ => null,
        };
        if (cause is not null)
            throw new InputException(
                Position,
                $"{cause}, and would take the rest of the file with it. End it, or write its '<' as '&lt;'."
            );
    }

    private bool HoldsEndOf(string? element) => element is not null && Text.Contains($"</{element}>", StringComparison.Ordinal);

    private (TokenKind, int?) Tag()
    {
        var (at, quote) = (1, '\0');
        while (text.Buffer(at + 1))
        {
            var seen = text.Buffered;
            var offset = quote == '\0' ? seen[at..].IndexOfAny(InTag) : seen[at..].IndexOfAny(quote, '<');
            at = offset < 0 ? seen.Length : at + offset + 1;
            if (offset < 0)
                continue;
            if (seen[at - 1] == '<')
                return (TokenKind.Broken, at - 1);
            if (seen[at - 1] == '>')
                return (
                    seen[1] == '/' ? TokenKind.EndTag
                    : seen[at - 2] == '/' ? TokenKind.EmptyTag
                    : TokenKind.StartTag,
                    at
                );
            quote = quote == '\0' ? seen[at - 1] : '\0';
        }

        return (TokenKind.Broken, null);
    }
}
