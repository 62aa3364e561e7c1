using System.Text;

namespace XPathSql.Translator;

/// <summary>XPath 1.0's string functions (section 4.2), on code points.</summary>
internal static class XPathString
{
    private static readonly char[] Space = [' ', '\t', '\r', '\n'];

    public static string[] Tokens(string text) => text.Split(Space, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether the text begins with something other than white space.</summary>
    public static bool StartsWithNonSpace(string text) => text is [not (' ' or '\t' or '\r' or '\n'), ..];

    public static int Length(string text) => text.Length - text.Count(char.IsLowSurrogate);

    public static string NormalizeSpace(string text)
    {
        var rest = text.AsSpan().Trim(Space);
        var result = new StringBuilder(rest.Length);
        while (true)
        {
            // Most spaces are already single, so copy up to the next one that is not.
            var control = rest.IndexOfAny('\t', '\r', '\n');
            var line = control < 0 ? rest : rest[..control];
            for (int pair; (pair = line.IndexOf("  ", StringComparison.Ordinal)) >= 0; line = line[pair..].TrimStart(' '))
                result.Append(line[..(pair + 1)]);
            result.Append(line);
            if (control < 0)
                return result.ToString();
            if (result[^1] != ' ')
                result.Append(' ');
            rest = rest[control..].TrimStart(Space);
        }
    }

    /// <summary>Each distinct character of <paramref name="from"/> with its replacement, empty where it is removed.</summary>
    public static List<(string From, string To)> Replacements(string from, string to)
    {
        List<(string, string)> replacements = [];
        HashSet<string> seen = [];
        var targets = to.EnumerateRunes();
        foreach (var source in from.EnumerateRunes())
        {
            var target = targets.MoveNext() ? targets.Current.ToString() : "";
            if (seen.Add(source.ToString()))
                replacements.Add((source.ToString(), target));
        }

        return replacements;
    }

    public static Func<string, string> Translator(string from, string to)
    {
        var map = Replacements(from, to).ToDictionary(pair => char.ConvertToUtf32(pair.From, 0), pair => pair.To);
        var ascii = Enumerable.Range(0, 128).Select(map.GetValueOrDefault).ToArray();
        return text =>
        {
            var result = new StringBuilder(text.Length);
            var copied = 0;
            for (int i = 0, width; i < text.Length; i += width)
            {
                width = char.IsHighSurrogate(text[i]) ? 2 : 1;
                if ((text[i] < 128 ? ascii[text[i]] : map.GetValueOrDefault(char.ConvertToUtf32(text, i))) is not { } replacement)
                    continue;
                result.Append(text, copied, i - copied).Append(replacement);
                copied = i + width;
            }

            return result.Append(text, copied, text.Length - copied).ToString();
        };
    }
}
