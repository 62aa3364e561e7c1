using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>Decodes a byte sequence at a time, even one that spans two buffers. Only <c>Convert</c> is implemented.</summary>
internal abstract class SequenceDecoder : Decoder
{
    private const int MaxSequenceLength = 4;

    private readonly byte[] held = new byte[2 * MaxSequenceLength];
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
                var more = Math.Min(rest.Length, MaxSequenceLength);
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

    /// <summary>Decodes the first sequence. The length is 0 if that sequence is incomplete.</summary>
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
        var hidesAscii = length > 1 && text == CodePage.Invalid && bytes[1..length].ContainsAnyInRange((byte)0, (byte)0x7F);
        return (text, hidesAscii ? 1 : length);
    }
}
