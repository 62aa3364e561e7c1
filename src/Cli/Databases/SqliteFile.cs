using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace XPathSql.Cli.Databases;

/// <summary>Connections to SQLite files, and the tool's own statements on them.</summary>
internal static class SqliteFile
{
    /// <summary>
    /// The tool never uses a connection from two threads at once, so SQLite need not lock it for each row and value. The
    /// finalizer thread is no exception, as long as every command and reader is disposed of.
    /// </summary>
    static SqliteFile()
    {
        SqliteTuning.ConfigureProcess();
        raw.sqlite3_config(raw.SQLITE_CONFIG_MULTITHREAD);
    }

    /// <summary>An empty path gives a private file, which SQLite deletes however the process ends.</summary>
    public static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = mode,
            Pooling = false,
        };
        var connection = new SqliteConnection(settings.ConnectionString);
        try
        {
            connection.Open();
            return connection;
        }
        catch (SqliteException error)
        {
            connection.Dispose();
            throw CommandException.Failed($"cannot open the database {path}: {error.Message}");
        }
    }

    /// <summary>
    /// Runs SQL, and retries while the file is locked. The driver's own wait could not be cancelled. Returns false if the
    /// statement fails or the time runs out.
    /// </summary>
    public static bool TryRun(this SqliteConnection connection, string sql, TimeSpan timeout, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        int result;
        while (
            (result = raw.sqlite3_exec(connection.Handle, sql) & 0xFF) == raw.SQLITE_BUSY
            && Stopwatch.GetElapsedTime(started) < timeout
        )
        {
            cancellationToken.ThrowIfCancellationRequested();
            Thread.Sleep(20);
        }

        return result == raw.SQLITE_OK;
    }

    public static void Run(this SqliteConnection connection, string sql, CancellationToken cancellationToken)
    {
        if (!connection.TryRun(sql, new XmlStoreOptions().BusyTimeout, cancellationToken))
            throw CommandException.Failed($"{connection.DataSource}: {raw.sqlite3_errmsg(connection.Handle).utf8_to_string()}");
    }

    /// <summary>Call it inside a transaction that has its lock, or where no other connection can have one.</summary>
    public static T Value<T>(this SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return (T)command.ExecuteScalar()!;
    }
}
