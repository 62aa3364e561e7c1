using System.Data.Common;
using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Databases;

namespace XPathSql.Querying;

/// <summary>Steps a SQLite statement so that a token can stop it, which the driver's own cancellation does not.</summary>
internal sealed class SqliteExecution : IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(20);

    private readonly SqliteDatabase database;
    private readonly CancellationToken token;
    private readonly CancellationTokenRegistration registration;
    private volatile bool stepping;

    public SqliteExecution(SqliteDatabase database, CancellationToken token)
    {
        (this.database, this.token) = (database, token);
        registration = token.Register(() => _ = InterruptAsync());
    }

    public static bool IsTooComplex(DbException error) =>
        error is SqliteException { SqliteErrorCode: raw.SQLITE_ERROR or raw.SQLITE_NOMEM }
        && ((string[])["too large", "too many", "too deep", "Recursion limit", "stack overflow", "at most 64"]).Any(words =>
            error.Message.Contains(words, StringComparison.Ordinal)
        );

    /// <summary>Waits for a writer's lock a second at a time, since the driver cannot be stopped while it waits.</summary>
    public DbDataReader Execute(DbCommand command)
    {
        // A kept command may be from before the connection's present transaction.
        using (var fresh = database.Connection.CreateCommand())
            command.Transaction = fresh.Transaction;
        command.CommandTimeout = 1;
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            stepping = true;
            try
            {
                token.ThrowIfCancellationRequested();
                return command.ExecuteReader();
            }
            catch (SqliteException error)
                when (error.SqliteErrorCode == raw.SQLITE_BUSY && Stopwatch.GetElapsedTime(started) < database.BusyTimeout)
            {
                continue;
            }
            finally
            {
                stepping = false;
            }
        }
    }

    public bool Read(DbDataReader reader)
    {
        stepping = true;
        try
        {
            token.ThrowIfCancellationRequested();
            return reader.Read();
        }
        finally
        {
            stepping = false;
        }
    }

    public void Dispose() => registration.Dispose();

    /// <summary>An interrupt that comes just before a statement starts is lost, so it is repeated until the step ends.</summary>
    private async Task InterruptAsync()
    {
        while (stepping)
        {
            raw.sqlite3_interrupt(database.Handle);
            await Task.Delay(RetryInterval, CancellationToken.None).ConfigureAwait(false);
        }
    }
}
