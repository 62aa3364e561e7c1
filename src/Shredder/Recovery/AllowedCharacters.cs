using System.Buffers;
using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Recovery;

/// <summary>Replaces each character that XML forbids, wherever it stands.</summary>
internal sealed class AllowedCharacters(ICharacterSource source, Repairs repairs) : ICharacterSource
{
    public const char Replacement = '\uFFFD';

    private static readonly SearchValues<char> Controls = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Where(code => !XmlNames.IsWhitespace(code)).Select(code => (char)code),
    ]);

    private static readonly SearchValues<char> InPadding = SearchValues.Create([
        .. XmlNames.Whitespace,
        .. Enumerable.Range(0, ' ').Select(PictureOf),
    ]);

    private TextPosition position = TextPosition.Start;
    private bool endedInReturn;

    public long ByteCount => source.ByteCount;

    public string? UndecodableMessage => null;

    public static char PictureOf(int control) => (char)(0x2400 + control);

    /// <summary>Whether it is the pictures of controls, with nothing else but white space.</summary>
    public static bool IsPadding(ReadOnlySpan<char> text) =>
        !text.ContainsAnyExcept(InPadding) && text.ContainsAnyExcept(XmlNames.Whitespace);

    public int Read(Span<char> buffer)
    {
        var text = buffer[..source.Read(buffer)];
        if (endedInReturn && text is ['\n', ..])
            position = position with { Line = position.Line - 1 };
        for (var at = 0; text[at..].IndexOfAny(Controls) is >= 0 and var offset;)
        {
            repairs.Note(Repair.RawControl, position, text[..(at += offset)]);
            text[at] = PictureOf(text[at]);
        }

        for (var at = 0; text[at..].IndexOfAny('\uFFFE', Encodings.Undecodable) is >= 0 and var offset;)
        {
            repairs.Note(Repair.NoCharacter, position, text[..(at += offset)]);
            text[at] = Replacement;
        }

        (position, endedInReturn) = (position.After(text), text is [.., '\r']);
        return text.Length;
    }

    public void Dispose() => source.Dispose();
}
