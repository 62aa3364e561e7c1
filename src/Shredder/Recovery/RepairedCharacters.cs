using System.Buffers;
using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Recovery;

/// <summary>Replaces each character that XML forbids, wherever it stands.</summary>
internal sealed class RepairedCharacters(CharacterSource source, RepairLog repairs) : CharacterSource
{
    public const char Replacement = '\uFFFD';

    private static readonly SearchValues<char> InPadding = SearchValues.Create(
        [.. XmlNames.Whitespace, .. Enumerable.Range(0, ' ').Select(PictureOf)]
    );

    private TextPosition position = TextPosition.Start;
    private bool endedInReturn;

    public static char PictureOf(int control) => (char)(0x2400 + control);

    /// <summary>Whether the text is only replaced control characters, perhaps with white space.</summary>
    public static bool IsPadding(ReadOnlySpan<char> text) =>
        !text.ContainsAnyExcept(InPadding) && text.ContainsAnyExcept(XmlNames.Whitespace);

    public override int Read(Span<char> buffer)
    {
        var text = buffer[..source.Read(buffer)];
        if (endedInReturn && text is ['\n', ..])
            position = position with { Line = position.Line - 1 };
        for (var at = 0; text[at..].IndexOfAny(XmlNames.Forbidden) is >= 0 and var offset;)
        {
            var isControl = text[at += offset] < ' ';
            repairs.Note(isControl ? Repair.RawControl : Repair.NoCharacter, position, text[..at]);
            text[at] = isControl ? PictureOf(text[at]) : Replacement;
        }

        (position, endedInReturn) = (position.After(text), text is [.., '\r']);
        return text.Length;
    }

    protected override void Close() => source.Dispose();
}
