using System.Buffers;
using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>A code page decodes almost any bytes, so a wrong one shows only in signs such as these.</summary>
internal sealed class LegacyEncodingCheck(EncodingChoice choice, Action<string>? warn)
{
    /// <summary>So many non-ASCII characters are never all valid UTF-8 by chance, so the rest need not be read.</summary>
    private const int ConvincingCount = 1000;

    /// <summary>Fewer may all be so by chance, as two Chinese characters or two accented capitals can.</summary>
    private const int UnlikelyCount = 12;

    private TextPosition firstNonAscii = TextPosition.Start;
    private Decoder? utf8;
    private long extraBytes;
    private bool isUtf8Settled;
    private bool isTelling;
    private bool warnedOfControls;

    /// <summary>Looks for UTF-8 under another name.</summary>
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
        isTelling = isTelling || (!isUtf8Settled && IsTelling(text));
        ArrayPool<char>.Shared.Return(buffer);
        if (!isUtf8Settled && extraBytes >= (isLast ? 1 : ConvincingCount))
            ReportUtf8();
    }

    public void InspectCharacters(ReadOnlySpan<char> text)
    {
        if (!choice.Encoding.IsSingleByte)
            return;

        if (!warnedOfControls && text.ContainsAnyInRange('\x80', '\x9F'))
        {
            warnedOfControls = true;
            warn?.Invoke(
                $"The file holds bytes that are control characters in {choice.Encoding.WebName}, and were kept. "
                    + "If they are quotes, dashes or letters, name the real encoding, "
                    + $"as in {ApiName.Of("LoadOptions.EncodingName = {0}", "windows-1252")}."
            );
        }
    }

    /// <summary>
    /// Whether the UTF-8 reading has what text has and chance seldom gives: a character of three bytes or more, or, beside a code
    /// page of single bytes, a Latin letter or sign, or two letters together of another script.
    /// </summary>
    private bool IsTelling(ReadOnlySpan<char> text)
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
        if (!isTelling && extraBytes < UnlikelyCount)
            return;
        if (choice.Evidence == EncodingEvidence.Declaration)
        {
            throw new InputException(
                $"The file declares the encoding {choice.DeclaredName}, but its bytes look like UTF-8. "
                    + $"Say which is right with {ApiName.Of("LoadOptions.EncodingName = {0}", "utf-8")} "
                    + $"or {ApiName.Of("LoadOptions.EncodingName = {0}", name)}."
            )
            {
                Position = firstNonAscii,
            };
        }

        if (choice.DeclaredName is null || choice.OverridesDeclaration)
            warn?.Invoke(
                $"The file was read as {name}, as {ApiName.Of("LoadOptions.EncodingName")} says, but its bytes look like UTF-8."
            );
    }
}
