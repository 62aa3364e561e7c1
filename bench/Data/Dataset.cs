namespace XPathSql.Bench.Data;

/// <summary>A document, or a folder of them.</summary>
internal sealed record Dataset(string Name, string Path)
{
    public long Bytes { get; } = SizeOf(Path);

    public static string[] FilesOf(string path) =>
        Directory.Exists(path) ? Directory.GetFiles(path, "*", SearchOption.AllDirectories) : [path];

    public static long SizeOf(string path) => FilesOf(path).Sum(file => new FileInfo(file).Length);
}
