using System.Buffers;
using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>Looks for signs of a wrong code page. Decoding cannot show one, since a code page accepts almost any bytes.</summary>
internal sealed class LegacyEncodingCheck(EncodingChoice choice, Action<string>? warn)
{
    /// <summary>With this many extra bytes, text is never valid UTF-8 by chance, so the check can stop.</summary>
    private const int ConclusiveCount = 1000;

    /// <summary>With fewer, text may be valid UTF-8 by chance. Two Chinese characters or two accented capitals can be.</summary>
    private const int SuspiciousCount = 12;

    private TextPosition firstNonAscii = TextPosition.Start;
    private Decoder? utf8;
    private long extraBytes;
    private bool isUtf8Settled;
    private bool hasUtf8Evidence;
    private bool warnedOfControls;

    /// <summary>Checks whether the file is really UTF-8.</summary>
    public void InspectBytes(ReadOnlySpan<byte> bytes, bool isLast)
    {
        if (isUtf8Settled)
            return;
        var buffer = ArrayPool<char>.Shared.Rent(bytes.Length + 4);
        var text = buffer.AsSpan(0, (utf8 ??= Encodings.Utf8.GetDecoder()).GetChars(bytes, buffer, isLast));
        if (extraBytes == 0)
            firstNonAscii = firstNonAscii.After(
                text.IndexOfAnyExceptInRange('\0', '\x7F') is >= 0 and var at ? text[..at] : text
            );
        extraBytes += bytes.Length - text.Length;
        isUtf8Settled = text.Contains(Encodings.Undecodable);
        hasUtf8Evidence = hasUtf8Evidence || (!isUtf8Settled && HasUtf8Evidence(text));
        ArrayPool<char>.Shared.Return(buffer);
        if (!isUtf8Settled && extraBytes >= (isLast ? 1 : ConclusiveCount))
            ReportUtf8();
    }

    public void InspectCharacters(ReadOnlySpan<char> text)
    {
        if (choice.Encoding.IsSingleByte && !warnedOfControls && text.ContainsAnyInRange('\x80', '\x9F'))
        {
            warnedOfControls = true;
            warn?.Invoke(
                $"The file holds bytes that are control characters in {choice.Encoding.WebName}, and were kept. "
                    + "If they are quotes, dashes or letters, name the real encoding, "
                    + $"as in {Encodings.OptionFor("windows-1252")}."
            );
        }
    }

    /// <summary>
    /// Whether the text, read as UTF-8, has something that seldom arises by chance. A character of three bytes or more always
    /// counts. For a single-byte code page, so do a Latin letter or sign, and two adjacent letters of another script.
    /// </summary>
    private bool HasUtf8Evidence(ReadOnlySpan<char> text)
    {
        if (text.ContainsAnyInRange('\u0800', '\uFFFD'))
            return true;
        if (!choice.Encoding.IsSingleByte || Ascii.IsValid(text))
            return false;
        for (var at = 0; at < text.Length; at++)
        {
            if (
                text[at] is >= '\u00A0' and <= '\u024F'
                || (at > 0 && !char.IsAscii(text[at]) && !char.IsAscii(text[at - 1]) && char.IsLetter(text[at]))
            )
                return true;
        }

        return false;
    }

    private void ReportUtf8()
    {
        isUtf8Settled = true;
        var name = choice.Encoding.WebName;
        if (!hasUtf8Evidence && extraBytes < SuspiciousCount)
            return;
        if (choice.Evidence == EncodingEvidence.Declaration)
        {
            throw new InputException(
                firstNonAscii,
                $"The file declares the encoding {choice.DeclaredName}, but its bytes look like UTF-8. "
                    + $"Say which is right with {Encodings.OptionFor("utf-8")} or {Encodings.OptionFor(name)}."
            );
        }

        if (choice.DeclaredName is null || choice.OverridesDeclaration)
            warn?.Invoke($"The file was read as {name}, as {Encodings.Option} says, but its bytes look like UTF-8.");
    }
}
