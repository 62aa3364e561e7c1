using System.Data.Common;
using Microsoft.Data.Sqlite;
using XPathSql.Databases;
using XPathSql.Providers.Sqlite;

namespace XPathSql.Sessions;

/// <summary>
/// Each call has a connection to itself. PostgreSQL's go back to the driver's pool. SQLite's are kept open here, since its
/// driver throws away a connection's compiled statements and functions when that is closed. They are used again only while
/// their file is still the one at its path.
/// </summary>
internal sealed class OwnConnections(Func<DbConnection> create, XmlStoreOptions options, StoreMemory memory)
    : SessionSource(options)
{
    private const int MostIdle = 16;

    private readonly Stack<DbConnection> idle = [];
    private bool isClosed;

    /// <summary>The log of a file that has left its path, until it is certain that the log has left too.</summary>
    private volatile SqliteLog? abandoned;

    public StoreMemory Memory => memory;

    public override bool IsShared => true;

    public override async ValueTask<StoreSession> TakeAsync(CancellationToken cancellationToken)
    {
        var connection = TakeIdle() ?? await ConnectAsync(cancellationToken).ConfigureAwait(false);
        if (connection is SqliteConnection embedded && SqliteFileMoves.HasMoved(embedded))
            connection = await ReconnectAsync(embedded, cancellationToken).ConfigureAwait(false);
        try
        {
            return await memory.OpenAsync(Database.For(connection, Options), cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public override ValueTask ReturnAsync(StoreSession session, bool isDoubtful)
    {
        memory.Learn(session, isDoubtful);
        var connection = session.Database.Connection;
        (session.Database as SqliteDatabase)?.Session.NoteLog();
        lock (idle)
        {
            if (session.Database is SqliteDatabase && !isClosed && idle.Count < MostIdle && (!isDoubtful || idle.Count == 0))
            {
                idle.Push(connection);
                return default;
            }
        }

        return connection.DisposeAsync();
    }

    /// <summary>A call that is running keeps its connection until it ends.</summary>
    public void Close()
    {
        lock (idle)
        {
            isClosed = true;
            CloseIdle();
        }
    }

    private static void Prepare(SqliteConnection connection)
    {
        var settings = new SqliteConnectionStringBuilder(connection.ConnectionString);
        if (settings is { DataSource: "" or ":memory:" } or { Mode: SqliteOpenMode.Memory, Cache: not SqliteCacheMode.Shared })
        {
            throw new ArgumentException(
                "each connection would have a database of its own; name a file, "
                    + "or write Data Source=NAME;Mode=Memory;Cache=Shared"
            );
        }

        SqliteTuning.Apply(connection);
    }

    private void CloseIdle()
    {
        while (idle.TryPop(out var connection))
            connection.Dispose();
    }

    /// <summary>Gives up all that belongs to a file that has left its path, and opens whatever is there now.</summary>
    private Task<DbConnection> ReconnectAsync(SqliteConnection stale, CancellationToken cancellationToken)
    {
        // Where only a link has changed, the log is still beside its own file.
        if (SqliteFileMoves.HasLeftItsPlace(stale))
            abandoned = SqliteSession.Of(stale).Log ?? abandoned;
        SqliteConnection.ClearPool(stale);
        stale.Dispose();
        lock (idle)
            CloseIdle();
        memory.Forget();
        return ConnectAsync(cancellationToken);
    }

    private DbConnection? TakeIdle()
    {
        lock (idle)
        {
            ObjectDisposedException.ThrowIf(isClosed, typeof(SharedXmlStore));
            return idle.TryPop(out var connection) ? connection : null;
        }
    }

    private async Task<DbConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        abandoned?.RequireGone();
        abandoned = null;
        var connection = create();
        try
        {
            await connection.OpenAsync(cancellationToken).ConfigureAwait(false);
            if (connection is SqliteConnection embedded)
                Prepare(embedded);
            return connection;
        }
        catch (Exception error)
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            if (error is DbException refusal)
                throw new StoreException($"cannot connect to the database: {refusal.Message}", refusal)
                {
                    Code = refusal.IsTransient ? ErrorCode.Transient : ErrorCode.StoreFailure,
                };
            throw;
        }
    }
}
