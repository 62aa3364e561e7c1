using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>
/// Decodes one byte sequence at a time, and keeps one that a buffer cuts in two. Only <c>Convert</c> is of use.
/// </summary>
internal abstract class SequenceDecoder : Decoder
{
    private const int Longest = 4;

    private readonly byte[] held = new byte[2 * Longest];
    private int heldCount;

    public override void Convert(
        ReadOnlySpan<byte> bytes,
        Span<char> chars,
        bool flush,
        out int bytesUsed,
        out int charsUsed,
        out bool completed
    )
    {
        var (read, written) = (0, 0);
        while (written + 2 <= chars.Length && (heldCount > 0 || read < bytes.Length))
        {
            var rest = bytes[read..];
            if (heldCount > 0)
            {
                var more = Math.Min(rest.Length, Longest);
                rest[..more].CopyTo(held.AsSpan(heldCount));
                rest = held.AsSpan(0, heldCount + more);
            }

            var (text, length) = Next(rest);
            if (length == 0 && !flush)
            {
                rest.CopyTo(held);
                (heldCount, read) = (rest.Length, bytes.Length);
                break;
            }

            (text, length) = length == 0 ? (CodePage.Invalid, 1) : (text, length);
            foreach (var character in text)
                chars[written++] = character;
            var fromHeld = Math.Min(length, heldCount);
            if (fromHeld > 0)
                held.AsSpan(fromHeld..heldCount).CopyTo(held);
            (heldCount, read) = (heldCount - fromHeld, read + length - fromHeld);
        }

        (bytesUsed, charsUsed, completed) = (read, written, read == bytes.Length && heldCount == 0);
    }

    public override int GetCharCount(byte[] bytes, int index, int count) => throw new NotSupportedException();

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex) =>
        throw new NotSupportedException();

    /// <summary>The text of the sequence that the bytes begin with, and its length; 0 if they end before it does.</summary>
    protected abstract (string Text, int Length) Next(ReadOnlySpan<byte> bytes);
}

internal sealed class CodePageDecoder(CodePage page) : SequenceDecoder
{
    protected override (string Text, int Length) Next(ReadOnlySpan<byte> bytes)
    {
        var length = page.LengthOf(bytes);
        if (length > bytes.Length)
            return ("", 0);
        var text = page.Decode(bytes[..length]);

        // A sequence that is not valid must not swallow the markup after it.
        return (
            text,
            length > 1 && text == CodePage.Invalid && bytes[1..length].ContainsAnyInRange((byte)0, (byte)0x7F) ? 1 : length
        );
    }
}
