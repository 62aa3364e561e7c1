namespace XPathSql.Shredder.Sources;

/// <summary>A file or folder, on disk or in an archive, that may or may not exist.</summary>
internal abstract record FileLocation(string FullName)
{
    public abstract FileLocation Parent { get; }

    /// <summary>Whether a document may read its DTD from here without the user's permission.</summary>
    public abstract bool IsConfined { get; }

    /// <summary>Resolves a path with forward slashes against this folder.</summary>
    public abstract FileLocation Resolve(string path);

    /// <summary>Null when there is no such file.</summary>
    public abstract FileStamp? Stamp();

    public abstract Stream Open();
}

/// <summary>Changes when a file does.</summary>
internal readonly record struct FileStamp(long Length, DateTime Written);
