namespace XPathSql.Shredder;

/// <summary>Turns the paths that a user names into documents.</summary>
internal static class InputFinder
{
    public static IEnumerable<DocumentInput> Find(IEnumerable<string> paths, IReadOnlyList<string> include, ShredOptions options) =>
        paths.SelectMany(path => Directory.Exists(path)
                ? (include.Count == 0 ? ["*.xml"] : include)
                    .SelectMany(glob => Directory.GetFiles(path, glob, SearchOption.AllDirectories)).Order(StringComparer.Ordinal)
                : Enumerable.Repeat(path, 1))
            .Select(path => path == "-" ? DocumentInput.FromStream(Console.OpenStandardInput(), path) : DocumentInput.FromFile(path, path));
}
