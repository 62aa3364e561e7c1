using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace XPathSql;

/// <summary>The SQLite settings that make the command-line tool fast. A store never applies them to your connection.</summary>
public static class SqliteTuning
{
    private const int TrimThreshold = -1;
    private const int MapThreshold = -3;

    /// <summary>Pages of 16 kB. This has no effect on a file that has a table already.</summary>
    public static string ForNewFiles => "PRAGMA page_size = 16384";

    /// <summary>Maps up to 176 MB of the file, which counts as the process's memory, and caches 8 MB.</summary>
    public static string ForQueries => "PRAGMA mmap_size = 184549376; PRAGMA cache_size = -8192";

    /// <summary>
    /// Runs <see cref="ForNewFiles"/> and <see cref="ForQueries"/> on an open connection, without waiting for a lock.
    /// <see cref="SharedXmlStore"/> does this for its own.
    /// </summary>
    public static void Apply(SqliteConnection connection)
    {
        ArgumentNullException.ThrowIfNull(connection);
        var handle = connection.Handle ?? throw new ArgumentException("the connection must be open", nameof(connection));

        // On a file that has tables, the size would be kept for its next VACUUM.
        if (new FileInfo(connection.DataSource is [_, ..] path ? path : ".") is { Exists: true, Length: 0 })
            raw.sqlite3_exec(handle, ForNewFiles);
        raw.sqlite3_exec(handle, ForQueries);
    }

    /// <summary>
    /// Settings for the whole process, to make before its first SQLite connection. SQLite then keeps no memory statistics,
    /// which cost a lock for each allocation. On Linux, glibc keeps up to 8 MB of freed memory, where it would give SQLite's
    /// back to the system after each query.
    /// </summary>
    public static void ConfigureProcess()
    {
        // Each connection must keep its mutex: the finalizer's thread frees the commands that an application leaves undisposed.
        Batteries_V2.Init();
        raw.sqlite3_config(raw.SQLITE_CONFIG_MEMSTATUS, 0);
        if (!OperatingSystem.IsLinux())
            return;
        try
        {
            _ = SetAllocatorOption(TrimThreshold, 8 << 20);
            _ = SetAllocatorOption(MapThreshold, 1 << 20);
        }
        catch (EntryPointNotFoundException)
        {
            // musl has no such settings.
        }
    }

    [DllImport("libc", EntryPoint = "mallopt")]
    private static extern int SetAllocatorOption(int option, int value);
}
