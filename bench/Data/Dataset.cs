namespace XPathSql.Bench.Data;

/// <summary>A document, or a folder of them.</summary>
internal sealed record Dataset(string Name, string Path)
{
    public long Bytes { get; } = SizeOf(Path);

    /// <summary>The name of the elements that the product is to store as documents.</summary>
    public string? SplitAt { get; init; }

    public static string[] FilesOf(string path) =>
        Directory.Exists(path) ? Directory.GetFiles(path, "*", SearchOption.AllDirectories) : [path];

    public static long SizeOf(string path) => FilesOf(path).Sum(file => new FileInfo(file).Length);
}
