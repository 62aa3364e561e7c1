namespace XPathSql.Shredder.Sources;

/// <summary>A path on disk. <paramref name="Root"/> is the folder of the file that the user named.</summary>
internal sealed record DiskLocation(string FullName, string Root) : FileLocation(FullName)
{
    public override FileLocation Parent => this with { FullName = FolderOf(FullName) };

    // The textual test comes first: on Windows, merely looking at a share's path opens a connection.
    public override bool IsConfined =>
        RealPath.IsWithin(FullName, Root) && RealPath.IsWithin(RealPath.Of(FullName), RealPath.Of(Root));

    public static bool IsValidPath(string path) => path.Length > 0 && !path.Contains('\0');

    public static DiskLocation Of(string path)
    {
        var fullName = Path.GetFullPath(path);
        return new(fullName, FolderOf(fullName));
    }

    public override FileLocation Resolve(string path) => this with { FullName = Path.GetFullPath(path, FullName) };

    public override FileStamp? Stamp()
    {
        var file = new FileInfo(FullName);
        if (file.Exists && file.Attributes.HasFlag(FileAttributes.ReparsePoint))
            file = new FileInfo(RealPath.Of(FullName));
        return file.Exists ? new(file.Length, file.LastWriteTimeUtc) : null;
    }

    public override Stream Open()
    {
        try
        {
            return new FileStream(FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        }
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            throw Directory.Exists(FullName)
                ? new InputException("It is a folder, where a file is needed.", error)
                : InputException.ReadFailure(error);
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(path) ?? path;
}
