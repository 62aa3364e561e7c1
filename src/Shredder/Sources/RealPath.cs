namespace XPathSql.Shredder.Sources;

/// <summary>Paths with their symbolic links resolved.</summary>
internal static class RealPath
{
    // Linux has the same limit.
    private const int MaxLinks = 40;

    public static string Of(string path)
    {
        var linksLeft = MaxLinks;
        return Resolve(Path.GetFullPath(path), ref linksLeft);
    }

    public static bool IsWithin(string path, string folder) =>
        path.StartsWith(folder, OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal)
        && (
            path.Length == folder.Length
            || Path.EndsInDirectorySeparator(folder)
            || path[folder.Length] == Path.DirectorySeparatorChar
        );

    private static string Resolve(string path, ref int linksLeft)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        parent = Resolve(parent, ref linksLeft);
        path = Path.GetFullPath(Path.Join(parent, Path.GetFileName(path)));
        return LinkTarget(path) is { } target && linksLeft-- > 0 ? Resolve(Path.Combine(parent, target), ref linksLeft) : path;
    }

    private static string? LinkTarget(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            // Opening the path will fail in the same way, and is reported.
            return null;
        }
    }
}
