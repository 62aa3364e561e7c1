using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder;

/// <summary>Turns the paths that a user names into documents.</summary>
internal static class InputFinder
{
    /// <summary>Lists lazily, and throws for no bad path: that becomes an input which fails when it is shredded.</summary>
    public static IEnumerable<DocumentInput> Find(IEnumerable<string> paths, IReadOnlyList<string> include, ShredOptions options)
    {
        var filter = new IncludeFilter(include);
        return paths.SelectMany(path =>
            path switch
            {
                "-" => [DocumentInput.FromStream(Console.OpenStandardInput(), path)],
                _ when Directory.Exists(path) => OrNoMatch(InFolder(path, filter, options), path, filter),
                _ => InFile(path, filter, options),
            }
        );
    }

    private static IEnumerable<DocumentInput> InFolder(string folder, IncludeFilter filter, ShredOptions options) =>
        new FolderWalker(folder, filter)
            .Walk()
            .SelectMany(found =>
                found.Error is { } error ? [DocumentInput.Failed(NameOf(found.Path), error)] : InFile(found.Path, filter, options)
            );

    private static IEnumerable<DocumentInput> InFile(string path, IncludeFilter filter, ShredOptions options)
    {
        if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
            return [DocumentInput.FromFile(path, NameOf(path))];
        try
        {
            var archive = ZipSource.Read(path, options.Limits);
            var entries = archive
                .Entries.Where(entry => filter.Matches(entry.Key))
                .OrderBy(entry => entry.Key, StringComparer.Ordinal)
                .Select(entry =>
                    DocumentInput.FromZipEntry(
                        new(archive, entry.Key),
                        entry.Value.Length,
                        entry.Value.CompressedLength,
                        $"{NameOf(path)}/{entry.Key}"
                    )
                );
            return OrNoMatch(entries, path, filter);
        }
        catch (InputException error)
        {
            return [DocumentInput.Failed(NameOf(path), error)];
        }
    }

    private static IEnumerable<DocumentInput> OrNoMatch(IEnumerable<DocumentInput> inputs, string path, IncludeFilter filter) =>
        inputs.DefaultIfEmpty(
            DocumentInput.Failed(
                NameOf(path),
                new InputException($"It holds no file that matches {filter}. Choose other files with LoadOptions.Include.")
            )
        );

    private static string NameOf(string path) => path.Replace(Path.DirectorySeparatorChar, '/');
}
