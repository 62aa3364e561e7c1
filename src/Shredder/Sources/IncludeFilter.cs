using System.IO.Enumeration;

namespace XPathSql.Shredder.Sources;

/// <summary>Chooses files in a folder or archive. A glob with a slash is matched with the whole relative path.</summary>
internal sealed class IncludeFilter(IReadOnlyList<string> include)
{
    private readonly IReadOnlyList<string> globs = include.Count == 0 ? ["*.xml"] : include;

    public bool Matches(string relativePath)
    {
        // macOS keeps a file's metadata in a binary twin with this prefix when it packs or copies the file.
        if (FileName(relativePath).StartsWith("._", StringComparison.Ordinal))
            return false;
        var isPacked = relativePath.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        return globs.Any(glob => Matches(glob, relativePath) || (isPacked && Matches(glob, relativePath.AsSpan()[..^3])));
    }

    public override string ToString() => string.Join(" or ", globs);

    private static bool Matches(string glob, ReadOnlySpan<char> path) =>
        glob.Contains('/')
            ? FileSystemName.MatchesSimpleExpression(glob, path)
                || FileSystemName.MatchesSimpleExpression(glob.Replace("**/", "", StringComparison.Ordinal), path)
            : FileSystemName.MatchesSimpleExpression(glob, FileName(path));

    private static ReadOnlySpan<char> FileName(ReadOnlySpan<char> path) => path[(path.LastIndexOf('/') + 1)..];
}
