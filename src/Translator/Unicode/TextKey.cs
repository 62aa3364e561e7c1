using System.Text;

namespace XPathSql.Translator.Unicode;

/// <summary>
/// The form in which the text index holds a text. If one text contains another, ignoring case and white space, then so do their
/// keys. A key has only lower-case ASCII letters and digits, which both databases index in any locale.
/// </summary>
internal static class TextKey
{
    /// <summary>A search needs a whole trigram.</summary>
    public const int Shortest = 3;

    /// <summary>The longest key to search for. Entries overlap enough for such a key to lie within one entry.</summary>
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

    /// <summary>The <c>LIKE</c> pattern that finds a substring's key.</summary>
    public static string Like(string part) => $"%{Of(part)}%";
}
