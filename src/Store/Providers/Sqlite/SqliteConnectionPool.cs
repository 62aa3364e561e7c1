using System.Data.Common;
using Microsoft.Data.Sqlite;
using XPathSql.Databases;

namespace XPathSql.Providers.Sqlite;

/// <summary>
/// Keeps idle connections open, since the driver's pool would drop their compiled statements. It also connects again when the
/// file has been replaced.
/// </summary>
internal sealed class SqliteConnectionPool(Func<DbConnection> create) : ConnectionPool(create)
{
    private const int MostIdle = 16;

    private readonly Stack<SqliteConnection> idle = [];
    private bool isClosed;

    /// <summary>The write-ahead log of a file that has been replaced, until it is known to be gone.</summary>
    private volatile SqliteLog? abandoned;

    public override async Task<DbConnection> TakeAsync(Action onReplaced, CancellationToken cancellationToken)
    {
        var connection = TakeIdle() ?? await ConnectAsync().ConfigureAwait(false);
        if (!SqliteFileMoves.HasMoved(connection))
            return connection;

        // Where only a link has changed, the log is still beside its own file.
        if (SqliteFileMoves.HasFileMoved(connection))
            abandoned = SqliteSession.Of(connection).Log ?? abandoned;
        SqliteConnection.ClearPool(connection);
        await connection.DisposeAsync().ConfigureAwait(false);
        CloseIdle();
        onReplaced();
        return await ConnectAsync().ConfigureAwait(false);

        async Task<SqliteConnection> ConnectAsync()
        {
            abandoned?.RequireGone();
            abandoned = null;
            return (SqliteConnection)await base.TakeAsync(onReplaced, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>The last connection is kept even after a failure, since closing it would destroy an in-memory database.</summary>
    public override ValueTask ReturnAsync(DbConnection connection, bool isDoubtful)
    {
        SqliteSession.Of((SqliteConnection)connection).NoteLog();
        lock (idle)
        {
            if (!isClosed && idle.Count < MostIdle && (!isDoubtful || idle.Count == 0))
            {
                idle.Push((SqliteConnection)connection);
                return default;
            }
        }
        return connection.DisposeAsync();
    }

    public override void Close()
    {
        lock (idle)
            isClosed = true;
        CloseIdle();
    }

    protected override void Prepare(DbConnection connection)
    {
        var settings = new SqliteConnectionStringBuilder(connection.ConnectionString);
        if (settings is { DataSource: "" or ":memory:" } or { Mode: SqliteOpenMode.Memory, Cache: not SqliteCacheMode.Shared })
            throw new ArgumentException(
                "each connection would have a database of its own; name a file, "
                    + "or write Data Source=NAME;Mode=Memory;Cache=Shared"
            );
        SqliteTuning.Apply((SqliteConnection)connection);
    }

    private void CloseIdle()
    {
        while (TakeIdle() is { } connection)
            connection.Dispose();
    }

    private SqliteConnection? TakeIdle()
    {
        lock (idle)
            return idle.TryPop(out var connection) ? connection : null;
    }
}
