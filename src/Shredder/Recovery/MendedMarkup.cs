using System.Buffers;
using System.Globalization;
using System.Net;
using System.Text;
using System.Xml;
using XPathSql.Shredder.Dtd;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Recovery;

/// <summary>Mends references, and ends a text that is cut short between two tokens. Every line stays where it was.</summary>
internal sealed class MendedMarkup(DocumentText text, EntityTable? entities, Repairs repairs) : TokenText
{
    private readonly MarkupTokens tokens = new(text);
    private int depth;
    private string? root;

    public override long ByteCount => text.Source.ByteCount;

    public override string? UndecodableMessage => null;

    /// <summary>Where the text was cut inside a piece of markup, if it was.</summary>
    public TextPosition? CutAt { get; private set; }

    protected override bool MakeMore()
    {
        if (!tokens.MoveNext())
            return false;
        depth += tokens.Opens;
        root ??= tokens.Kind == TokenKind.StartTag ? tokens.Name.ToString() : null;
        if (tokens.IsCut)
            EndCutToken();
        else if (depth == 0 && tokens.Kind == TokenKind.Text && AllowedCharacters.IsPadding(tokens.Text))
            DropPadding();
        else if (tokens.Kind is TokenKind.Text or TokenKind.StartTag or TokenKind.EmptyTag)
            MendReferences(tokens.Text);
        else
            Made.Write(tokens.Text);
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
            Made.Write($"{tokens.Text}]]>");
        else if (tokens.Kind == TokenKind.Comment && tokens.Text.Length > "<!--".Length)
            Made.Write($"<!--{tokens.Text["<!--".Length..].TrimEnd('-')}-->");
    }

    private void DropPadding()
    {
        repairs.Note(Repair.Padding, tokens.Position);
        Made.Write(tokens.LineEnds);
    }

    private void MendReferences(ReadOnlySpan<char> token)
    {
        var done = 0;
        for (var at = 0; token[at..].IndexOf('&') is >= 0 and var offset; at++)
        {
            if (Mend(token[(at += offset)..]) is not var (kind, length, mended))
                continue;
            repairs.Note(kind, tokens.Position, token[..at]);
            Made.Write(token[done..at]);
            Made.Write(mended);
            done = at + length;
            at = done - 1;
        }

        Made.Write(token[done..]);
    }

    /// <summary>Null for a reference that is sound.</summary>
    private (Repair Kind, int Length, string Mended)? Mend(ReadOnlySpan<char> rest)
    {
        if (CharacterReference(rest) is var (code, length))
        {
            if (
                code is >= 0xD800 and < 0xDC00
                && CharacterReference(rest[length..]) is ( >= 0xDC00 and < 0xE000 and var low, var more)
            )
                return (Repair.SurrogateReferences, length + more, $"{(char)code}{(char)low}");
            return Rune.IsValid(code) && (code > char.MaxValue || XmlConvert.IsXmlChar((char)code)) ? null
                : code < ' ' ? (Repair.ControlReference, length, $"{AllowedCharacters.PictureOf(code)}")
                : (Repair.NoCharacter, length, $"{AllowedCharacters.Replacement}");
        }

        var end = 1;
        while (end < rest.Length && XmlNames.IsNameCharacter(rest[end]))
            end++;
        if (rest[end..] is not [';', ..])
            return (Repair.BareAmpersand, 1, "&amp;");
        if (XmlNames.IsPredefinedEntity(rest[1..end]) || entities?.Contains(rest[1..end].ToString()) == true)
            return null;
        return WebUtility.HtmlDecode(rest[..(end + 1)].ToString()) is [_] character
            ? (Repair.HtmlEntity, end + 1, character)
            : (Repair.BareAmpersand, 1, "&amp;");
    }
}
