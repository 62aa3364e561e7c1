using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Shredder.Sources;

namespace XPathSql.Providers.Sqlite;

/// <summary>
/// Notices that a SQLite file has been deleted, moved or replaced under a connection, which would go on reading and writing the
/// old file. Windows lets none of this happen to an open file.
/// </summary>
internal static class SqliteFileMoves
{
    /// <summary>SQLITE_FCNTL_HAS_MOVED.</summary>
    private const int HasMovedOperation = 20;

    /// <summary>SQLitePCLRaw lacks this function, so it comes from the native library that the application has chosen.</summary>
    private static readonly Lazy<FileControl?> Control = new(() =>
        NativeLibrary.TryLoad(raw.GetNativeLibraryName(), typeof(raw).Assembly, null, out var library)
        && NativeLibrary.TryGetExport(library, "sqlite3_file_control", out var function)
            ? Marshal.GetDelegateForFunctionPointer<FileControl>(function)
            : null
    );

    /// <summary>Keyed by handle, since the driver's pool gives an old handle to a new connection object.</summary>
    private static readonly ConditionalWeakTable<sqlite3, StrongBox<string?>> LinkedPaths = [];

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int FileControl(nint connection, nint database, int operation, ref int result);

    /// <summary>Whether the path that the connection was given no longer leads to its file.</summary>
    public static bool HasMoved(SqliteConnection connection) => HasFileMoved(connection) || IsLinkRetargeted(connection);

    /// <summary>Whether the open file was deleted, moved or replaced. False if SQLite cannot tell, as in memory.</summary>
    public static bool HasFileMoved(SqliteConnection connection)
    {
        var moved = 0;
        return connection is { Handle: { } handle, DataSource.Length: > 0 }
            && Control.Value?.Invoke(handle.DangerousGetHandle(), 0, HasMovedOperation, ref moved) == raw.SQLITE_OK
            && moved != 0;
    }

    /// <summary>SQLite resolves links when it opens a file, and from then on watches only the path they led to.</summary>
    private static bool IsLinkRetargeted(SqliteConnection connection) =>
        connection is { Handle: { } handle, DataSource: [_, ..] opened }
        && LinkedPaths.GetValue(handle, _ => new(LinkedPath(connection))).Value is { } path
        && RealPath.Of(path) != RealPath.Of(opened);

    /// <summary>The full path that was asked for, if it goes through a link. The working folder may change later.</summary>
    private static string? LinkedPath(SqliteConnection connection)
    {
        var given = new SqliteConnectionStringBuilder(connection.ConnectionString).DataSource;
        if (given.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
            given = Uri.UnescapeDataString(given["file:".Length..].Split('?', '#')[0]);

        // .NET and SQLite read '..' after a link differently.
        if (given.Length == 0 || given.Split('/').SkipWhile(part => part is "." or "..").Contains(".."))
            return null;
        var path = Path.GetFullPath(given);
        return RealPath.Of(path) == path ? null : path;
    }
}
