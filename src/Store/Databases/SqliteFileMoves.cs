using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace XPathSql.Databases;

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

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int FileControl(nint connection, nint database, int operation, ref int result);

    /// <summary>False too where SQLite cannot tell, as for a database in memory.</summary>
    public static bool HasMoved(SqliteConnection connection)
    {
        var moved = 0;
        return connection is { Handle: { } handle, DataSource.Length: > 0 }
            && Control.Value?.Invoke(handle.DangerousGetHandle(), 0, HasMovedOperation, ref moved) == raw.SQLITE_OK
            && moved != 0;
    }
}
