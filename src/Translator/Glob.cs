using System.Text.RegularExpressions;

namespace XPathSql.Translator;

/// <summary>Patterns for names, in which <c>*</c> is any run of characters, slashes too, and <c>?</c> any one.</summary>
internal static partial class Glob
{
    /// <summary>Each <c>**/</c> doubles the number of alternatives.</summary>
    private const int MostFolderWildcards = 8;

    /// <summary>
    /// Expands a pattern into alternatives without <c>**/</c>. As a whole segment of a path, <c>**/</c> stands for any number of
    /// folders, so it becomes either nothing or <c>*/</c>. Anywhere else <c>**</c> means <c>*</c>.
    /// </summary>
    public static List<string> Alternatives(string pattern)
    {
        var parts = Folders().Split(pattern);

        // No name ends in a slash, so a final **/ stands for everything in those folders.
        if (parts is [_, .., ""])
            parts[^1] = "*";
        if (parts.Length - 1 > MostFolderWildcards)
            throw new ArgumentException($"a pattern can have **/ at most {MostFolderWildcards} times");
        List<string> found = [parts[0]];
        foreach (var part in parts[1..])
            found =
            [
                .. found.SelectMany(start => part is ['*', ..] ? [start + part] : new[] { start + part, $"{start}*/{part}" }),
            ];
        return found;
    }

    [GeneratedRegex(@"(?<=^|/)(?:\*{2,}/)+")]
    private static partial Regex Folders();
}
