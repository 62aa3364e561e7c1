namespace XPathSql.Tests.Support;

/// <summary>A new, empty folder that is deleted with its contents.</summary>
internal sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("xpathsql-test-").FullName;

    /// <summary>The full path of a name in this folder, which need not exist.</summary>
    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Writes UTF-8 without a byte-order mark, and returns the full path.</summary>
    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        var file = new FileInfo(PathOf(name));
        file.Directory!.Create();
        File.WriteAllBytes(file.FullName, bytes);
        return file.FullName;
    }

    public void Dispose()
    {
        if (Directory.Exists(Path))
            Directory.Delete(Path, recursive: true);
    }
}
