namespace XPathSql.Shredder.Sources;

internal static class TemporaryFile
{
    /// <summary>A file that has no name, so that it goes however the process ends.</summary>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        FileStream file = new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        File.Delete(path);
        return file;
    }

    /// <summary>A copy that can be read at any place: in memory if it is small.</summary>
    public static Stream Copy(RawBytes bytes)
    {
        const int LongestHeld = 4 << 20;
        try
        {
            Stream copy =
                bytes.Peek(1 << 16).Length < 1 << 16 || bytes.Peek(LongestHeld).Length < LongestHeld
                    ? new MemoryStream()
                    : Create();
            bytes.CopyTo(copy);
            return copy;
        }
        catch (IOException error)
        {
            throw new InputException($"It cannot be copied to a temporary file: {error.Message}", error);
        }
    }
}
