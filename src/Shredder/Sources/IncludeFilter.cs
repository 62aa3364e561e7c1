using System.IO.Enumeration;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Chooses files in a folder or archive. A glob with a slash is matched with the whole relative path. Globs that name archives
/// choose among those; without any, all archives are chosen.
/// </summary>
internal sealed class IncludeFilter(IReadOnlyList<string> include)
{
    private readonly string[] archives = [.. include.Where(Packings.NamesArchive)];
    private readonly string[] documents = [.. include.Where(glob => !Packings.NamesArchive(glob)).DefaultIfEmpty("*.xml")];

    /// <summary>The filter for an EPUB book, most of whose XML files do not end in .xml.</summary>
    public IncludeFilter ForBook() =>
        include.All(Packings.NamesArchive) ? new([.. include, "*.xml", "*.xhtml", "*.opf", "*.ncx"]) : this;

    public bool Matches(string relativePath)
    {
        // macOS keeps a file's metadata in a binary twin with this prefix when it packs or copies the file.
        if (FileName(relativePath).StartsWith("._", StringComparison.Ordinal))
            return false;
        var unpacked = Packings.Unpacked(relativePath);
        bool IsAmong(string[] globs) => globs.Any(glob => Matches(glob, relativePath) || Matches(glob, unpacked));
        return Packings.NamesArchive(relativePath) ? archives.Length == 0 || IsAmong(archives) : IsAmong(documents);
    }

    public override string ToString() => string.Join(" or ", documents);

    private static bool Matches(string glob, ReadOnlySpan<char> path) =>
        glob.Contains('/') ? MatchesPath(glob, path, 0) : FileSystemName.MatchesSimpleExpression(glob, FileName(path));

    /// <summary>
    /// Tries each <c>**/</c> step at or after <paramref name="from"/> both as a wildcard and as no folder at all.
    /// </summary>
    private static bool MatchesPath(string glob, ReadOnlySpan<char> path, int from) =>
        $"/{glob}".IndexOf("/**/", from, StringComparison.Ordinal) is >= 0 and var at
            ? MatchesPath(glob.Remove(at, 3), path, at) || MatchesPath(glob, path, at + 3)
            : FileSystemName.MatchesSimpleExpression(glob, path);

    private static ReadOnlySpan<char> FileName(ReadOnlySpan<char> path) => path[(path.LastIndexOf('/') + 1)..];
}
