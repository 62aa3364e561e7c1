using System.IO.Enumeration;

namespace XPathSql.Shredder.Sources;

/// <summary>Lists the matching files below a folder, in the ordinal order of their paths.</summary>
internal sealed class FolderWalker(string root, IncludeFilter filter)
{
    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    private readonly string realRoot = RealPath.Of(root);
    private readonly HashSet<string> linkedFolders = [];

    public IEnumerable<(string Path, InputException? Error)> Walk() => Walk("", realRoot);

    private IEnumerable<(string Path, InputException? Error)> Walk(string relativeFolder, string realFolder)
    {
        var folder = Path.Join(root, relativeFolder);
        if (List(folder, out var names) is { } error)
            yield return (Path.TrimEndingDirectorySeparator(folder), error);
        foreach (var name in names)
        {
            var relativePath = relativeFolder + name;
            if (!name.EndsWith('/'))
            {
                if (filter.Matches(relativePath))
                    yield return (Path.Join(root, relativePath), null);
            }
            else if (Enter(Path.Join(realFolder, name.AsSpan()[..^1])) is { } realChild)
            {
                foreach (var found in Walk(relativePath, realChild))
                    yield return found;
            }
        }
    }

    /// <summary>
    /// Follows a link only if the walk cannot reach its target otherwise, and the target does not contain the root.
    /// </summary>
    private string? Enter(string path)
    {
        var real = RealPath.Of(path);
        var isCovered = real != path && (RealPath.IsWithin(real, realRoot) || RealPath.IsWithin(realRoot, real));
        return !isCovered && (RealPath.IsWithin(real, realRoot) || linkedFolders.Add(real)) ? real : null;
    }

    /// <summary>A folder's name ends in a slash, which also sorts it where its files belong.</summary>
    private static InputException? List(string folder, out string[] names)
    {
        try
        {
            var entries = new FileSystemEnumerable<string>(
                folder,
                (ref entry) => entry.IsDirectory ? $"{entry.FileName}/" : entry.FileName.ToString(),
                Everything
            );
            names = [.. entries.Order(StringComparer.Ordinal)];
            return null;
        }
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            names = [];
            return InputException.ReadFailure(error);
        }
    }
}
