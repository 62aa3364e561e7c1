namespace XPathSql.Providers.Sqlite;

/// <summary>The write-ahead log of a SQLite file, known by the two random numbers in its header.</summary>
internal sealed record SqliteLog(string DatabasePath, long Salts)
{
    private const int SaltsOffset = 16;

    /// <summary>Null if the file has no log, or an empty one.</summary>
    public static SqliteLog? Of(string databasePath)
    {
        var path = $"{databasePath}-wal";
        if (!File.Exists(path))
            return null;
        try
        {
            // Closing a file drops the process's locks on it, but SQLite takes none on the log.
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            Span<byte> salts = stackalloc byte[sizeof(long)];
            return RandomAccess.Read(file, salts, SaltsOffset) == salts.Length
                ? new(databasePath, BitConverter.ToInt64(salts))
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>
    /// Fails if a replaced file's log is still there. SQLite finds a log by name alone, and would apply the old file's pages to
    /// the new file. It discards the log only if the file is missing or empty.
    /// </summary>
    public void RequireGone()
    {
        if (new FileInfo(DatabasePath) is { Exists: true, Length: > 0, Name: var name } && Of(DatabasePath) == this)
            throw new StoreException(
                "the SQLite file was replaced, but the old file's write-ahead log is still beside it and would damage it; "
                    + $"take {name}-wal and {name}-shm away too"
            );
    }
}
