using System.Buffers;
using System.Globalization;
using System.Net;
using XPathSql.Shredder.Dtd;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Recovery;

/// <summary>Repairs references, and closes or drops a truncated last token. Line numbers do not change.</summary>
internal sealed class RepairedMarkup(DocumentText text, EntityTable? entities, RepairLog repairs) : TokenText
{
    private readonly MarkupTokens tokens = new(text);
    private int depth;
    private string? root;

    /// <summary>Where the text was cut inside a piece of markup, if it was.</summary>
    public TextPosition? CutAt { get; private set; }

    protected override bool WriteMore()
    {
        if (!tokens.MoveNext())
            return false;
        depth += tokens.DepthChange;
        root ??= tokens.Kind == TokenKind.StartTag ? tokens.Name.ToString() : null;
        if (tokens.IsCut)
            EndCutToken();
        else if (depth == 0 && tokens.Kind == TokenKind.Text && RepairedCharacters.IsPadding(tokens.Text))
            DropPadding();
        else if (tokens.Kind is TokenKind.Text or TokenKind.StartTag or TokenKind.EmptyTag)
            RepairReferences(tokens.Text);
        else
            Output.Write(tokens.Text);
        return true;
    }

    /// <summary>The number in the character reference that the text begins with, and that reference's length.</summary>
    private static (int Code, int Length)? CharacterReference(ReadOnlySpan<char> text)
    {
        if (text is not ['&', '#', _, ..])
            return null;
        var (start, style) = text[2] == 'x' ? (3, NumberStyles.AllowHexSpecifier) : (2, NumberStyles.None);
        var end = start;
        while (end < text.Length && (start == 3 ? char.IsAsciiHexDigit(text[end]) : char.IsAsciiDigit(text[end])))
            end++;
        return end == start || text[end..] is not [';', ..]
            ? null
            : (int.TryParse(text[start..end], style, null, out var code) && code >= 0 ? code : int.MaxValue, end + 1);
    }

    private void EndCutToken()
    {
        tokens.RefuseUnended(root);
        CutAt = tokens.Position;
        if (tokens.Kind == TokenKind.CData)
            Output.Write($"{tokens.Text}]]>");
        else if (tokens.Kind == TokenKind.Comment && tokens.Text.Length > "<!--".Length)
            Output.Write($"<!--{tokens.Text["<!--".Length..].TrimEnd('-')}-->");
    }

    private void DropPadding()
    {
        repairs.Note(Repair.Padding, tokens.Position);
        Output.Write(tokens.LineEnds);
    }

    private void RepairReferences(ReadOnlySpan<char> token)
    {
        var done = 0;
        for (var at = 0; token[at..].IndexOf('&') is >= 0 and var offset; at++)
        {
            if (RepairOf(token[(at += offset)..]) is not var (kind, length, replacement))
                continue;
            repairs.Note(kind, tokens.Position, token[..at]);
            Output.Write(token[done..at]);
            Output.Write(replacement);
            done = at + length;
            at = done - 1;
        }

        Output.Write(token[done..]);
    }

    /// <summary>Null for a valid reference.</summary>
    private (Repair Kind, int Length, string Replacement)? RepairOf(ReadOnlySpan<char> rest)
    {
        if (CharacterReference(rest) is var (code, length))
        {
            var isHighSurrogate = code is >= 0xD800 and < 0xDC00;
            if (isHighSurrogate && CharacterReference(rest[length..]) is ( >= 0xDC00 and < 0xE000 and var low, var more))
                return (Repair.SurrogateReferences, length + more, $"{(char)code}{(char)low}");
            return XmlNames.IsAllowed(code) ? null
                : code < ' ' ? (Repair.ControlReference, length, $"{RepairedCharacters.PictureOf(code)}")
                : (Repair.NoCharacter, length, $"{RepairedCharacters.Replacement}");
        }

        var end = 1 + XmlNames.CountNameCharacters(rest[1..]);
        if (rest[end..] is not [';', ..])
            return (Repair.BareAmpersand, 1, "&amp;");
        if (XmlNames.IsPredefinedEntity(rest[1..end]) || entities?.Contains(rest[1..end].ToString()) == true)
            return null;
        return WebUtility.HtmlDecode(rest[..(end + 1)].ToString()) is [_] character
            ? (Repair.HtmlEntity, end + 1, character)
            : (Repair.BareAmpersand, 1, "&amp;");
    }
}
