namespace XPathSql.Shredder.Sources;

internal static class TemporaryFile
{
    /// <summary>The file is deleted while open, so it disappears however the process ends.</summary>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        FileStream file = new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        File.Delete(path);
        return file;
    }
}
