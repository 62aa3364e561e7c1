using System.Text;

namespace XPathSql.Translator.Unicode;

/// <summary>
/// The form in which the text index holds a text. The key of any part of a text, in any case and with any white space, is a part
/// of the text's key. It has only small ASCII letters and digits, so both databases index all of it, in any locale.
/// </summary>
internal static class TextKey
{
    /// <summary>A search needs a whole trigram.</summary>
    public const int Shortest = 3;

    /// <summary>Each entry repeats enough of the one before for any key this long to lie within one entry.</summary>
    public const int Longest = 24;

    private const string Digits = "0123456789abcdefghijklmnopqrstuvwxyz";

    public static void Append(StringBuilder key, string text)
    {
        foreach (var unit in CaseMapping.Fold(text))
        {
            if (char.IsAsciiLetterOrDigit(unit))
                key.Append(unit);
            else if (unit > ' ')
                key.Append(Digits[((unit / Digits.Length) + 33) % Digits.Length]).Append(Digits[unit % Digits.Length]);
        }
    }

    public static string Of(string part)
    {
        StringBuilder key = new();
        Append(key, part);
        return key.ToString(0, Math.Min(key.Length, Longest));
    }

    /// <summary>What <c>LIKE</c> finds a part's key with.</summary>
    public static string Like(string part) => $"%{Of(part)}%";
}
