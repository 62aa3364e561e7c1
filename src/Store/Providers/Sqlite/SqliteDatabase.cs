using System.Data.Common;
using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Providers.Sqlite;

internal sealed class SqliteDatabase : Database
{
    private const int DriversDefaultSeconds = 30;
    private const int LongestPauseMilliseconds = 32;
    private const string Moved = "the SQLite file was deleted, moved or replaced while the connection had it open; connect again";

    private static readonly RecentlyUsed<bool> NamesTimeout = new(64);

    private readonly SqliteConnection connection;

    public SqliteDatabase(Provider provider, SqliteConnection connection, XmlStoreOptions options)
        : base(provider, connection, options)
    {
        this.connection = connection;

        // The store's views may call these functions before any query has run.
        SqliteXPathFunctions.AddTo(connection);
    }

    /// <summary>SQLite has no queue for its lock. Inside the caller's transaction, the library cannot release the lock.</summary>
    public override bool CanStarveWriters => !Session.InTransaction;

    public override string ExplainPrefix => "EXPLAIN QUERY PLAN ";

    public SqliteSession Session => SqliteSession.Of(connection);

    public sqlite3 Handle => connection.Handle ?? throw Closed();

    /// <summary>Such a write is never interrupted, since that would roll back the caller's whole transaction.</summary>
    private bool IsWritingForCaller => Current is { Access: Access.Write, IsOwn: false };

    /// <summary>The timeout that the caller has chosen, if any. The driver's default is too short for a large store.</summary>
    private TimeSpan? CommandTimeout =>
        connection.DefaultTimeout is > 0 and var seconds
        && (
            seconds != DriversDefaultSeconds
            || NamesTimeout.GetOrAdd(
                connection.ConnectionString,
                () => new SqliteConnectionStringBuilder(connection.ConnectionString).ShouldSerialize("Default Timeout")
            )
        )
            ? TimeSpan.FromSeconds(seconds)
            : null;

    private TimeSpan LockTimeout
    {
        get
        {
            var usual =
                Options.HasBusyTimeout || Current?.Access == Access.TimedRead
                    ? Options.BusyTimeout
                    : CommandTimeout ?? Options.BusyTimeout;

            // The caller's transaction may hold the very lock that the other connection waits for.
            return IsWritingForCaller && connection.DefaultTimeout > 0
                ? TimeSpan.FromSeconds(Math.Min(connection.DefaultTimeout, usual.TotalSeconds))
                : usual;
        }
    }

    public override StatementRows Rows(Statement statement, Transaction transaction, CancellationToken cancellationToken) =>
        new SqliteRows(this, statement, transaction.Access == Access.Read ? CommandTimeout : null, cancellationToken);

    public override RowReader Wrap(DbDataReader reader) => new SqliteRowReader((SqliteDataReader)reader);

    /// <summary>SQLite gives a plan as a tree, in rows of id, parent, an unused column and text.</summary>
    public override Func<RowReader, string> PlanLines()
    {
        var depths = new Dictionary<long, int> { [0] = -1 };
        return row => new string(' ', 2 * (depths[row.Long(0)] = depths.GetValueOrDefault(row.Long(1)) + 1)) + row.GetString(3);
    }

    /// <summary>Retries while another connection's lock is in the way. No thread is held between the tries.</summary>
    public async ValueTask<T> WhenUnlockedAsync<T>(Func<T> attempt, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        for (var pause = 1; ; pause = Math.Min(2 * pause, LongestPauseMilliseconds))
        {
            try
            {
                return WithSqliteError(attempt);
            }
            catch (SqliteException error) when (IsLockedByAnother(error) && Stopwatch.GetElapsedTime(started) < LockTimeout)
            {
                await Task.Delay(Random.Shared.Next(1, pause + 1), cancellationToken).ConfigureAwait(false);
            }
        }
    }

    public override Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken) =>
        With(cancellationToken)
            .TextsAsync(
                $"SELECT name FROM sqlite_master WHERE name COLLATE NOCASE IN ({SqlList.Parameters(names.Length)})",
                [.. names]
            );

    public override async Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken)
    {
        var used = await With(cancellationToken)
            .IntegerAsync("SELECT seq FROM sqlite_sequence WHERE name = $1 COLLATE NOCASE", $"{Store}_document")
            .ConfigureAwait(false);
        return [.. Enumerable.Range(1, count).Select(offset => (used ?? 0) + offset)];
    }

    protected override string Explain(DbException error) =>
        (error as SqliteException)?.SqliteErrorCode switch
        {
            _ when IsLockedByAnother(error) =>
                "another connection kept the SQLite file locked for too long; try again when it has finished",
            raw.SQLITE_BUSY =>
                "another connection has written since this one began to read; end its transaction and readers, and try again",
            raw.SQLITE_INTERRUPT when CommandTimeout is { } limit => TimedOut(limit),
            raw.SQLITE_LOCKED => "a result that is still being read holds the store's tables; finish or dispose it first",
            raw.SQLITE_READONLY when SqliteFileMoves.HasMoved(connection) => Moved,
            raw.SQLITE_READONLY => "the SQLite file, its folder or the connection is read-only",
            raw.SQLITE_FULL => "the disk is full, or the SQLite file has reached its size limit",
            raw.SQLITE_NOTADB => "the file is not a SQLite database",
            raw.SQLITE_CORRUPT => "the SQLite file is damaged",
            raw.SQLITE_IOERR => "SQLite could not read or write its file; the disk may be full or failing",
            raw.SQLITE_CANTOPEN => "SQLite cannot open the database, its journal or a temporary file",
            _ => error.Message,
        };

    protected override ErrorCode CodeOf(DbException error) =>
        (error as SqliteException)?.SqliteErrorCode switch
        {
            var code when code == raw.SQLITE_BUSY || IsLockedByAnother(error) => ErrorCode.Transient,
            raw.SQLITE_INTERRUPT => ErrorCode.Timeout,
            _ => ErrorCode.StoreFailure,
        };

    protected override async Task<Transaction> OpenTransactionAsync(Access access, CancellationToken cancellationToken)
    {
        var session = Session;
        var isOwn = !session.InTransaction;
        if (access != Access.Write)
        {
            // A failed read harms no transaction here, and a connection that is writing has a snapshot already.
            isOwn = isOwn && await WhenUnlockedAsync(session.TrySavepoint, cancellationToken).ConfigureAwait(false);
            return new(access, isOwn, _ => EndReading(), EndReading);
        }

        session.SpoolOpenResults(cancellationToken);

        // A statement of the caller's that is still writing has not committed, and would become part of this transaction.
        if (!await WhenUnlockedAsync(session.TrySavepoint, cancellationToken).ConfigureAwait(false))
            throw new StoreException(
                "a statement that writes is still being read on this connection; finish or dispose it first"
            );
        session.ReleaseSavepoint();
        if (!isOwn)
            return (await Transaction.SavepointAsync(this, access).ConfigureAwait(false)).BeforeCommit(RequireFile);

        await WhenUnlockedAsync(BeginWriting, cancellationToken).ConfigureAwait(false);
        return new Transaction(
            access,
            isOwn,
            token => With(token).ExecuteAsync("COMMIT"),
            () => session.InTransaction ? With(CancellationToken.None).ExecuteAsync("ROLLBACK") : Task.CompletedTask
        ).BeforeCommit(RequireFile);

        // In WAL mode SQLite itself would commit to a file that nobody can open any more.
        Task RequireFile() => SqliteFileMoves.HasMoved(connection) ? throw new StoreException(Moved) : Task.CompletedTask;

        int BeginWriting()
        {
            using var begin = session.Command("BEGIN IMMEDIATE");
            try
            {
                return begin.ExecuteNonQuery();
            }
            catch (SqliteException error) when (error.SqliteExtendedErrorCode == raw.SQLITE_BUSY && session.IsReading)
            {
                // The other writer is waiting for this connection's reader, or is about to make the reader's snapshot stale.
                throw new StoreException(
                    "another connection is writing while this one has a reader open; finish or dispose that, and try again",
                    error
                )
                {
                    Code = ErrorCode.Transient,
                };
            }
        }

        Task EndReading()
        {
            if (isOwn)
                session.ReleaseSavepoint();
            return Task.CompletedTask;
        }
    }

    public override async Task<T> RunAsync<T>(
        string sql,
        object?[] values,
        Func<DbCommand, Task<T>> run,
        CancellationToken cancellationToken
    )
    {
        var session = Session;
        using var command = session.Command(sql);
        foreach (var (index, value) in values.Index())
            command.Parameters.AddWithValue($"${index + 1}", value ?? DBNull.Value);
        var canBeStopped = cancellationToken.CanBeCanceled && (!IsWritingForCaller || session.IsQuery(sql));
        try
        {
            return await WhenUnlockedAsync(Attempt, cancellationToken).ConfigureAwait(false);
        }
        catch (SqliteException error)
        {
            throw Translate(error, cancellationToken);
        }

        // The driver's asynchronous methods have done their work when they return.
        T Attempt()
        {
            if (!canBeStopped)
                return Blocking.Wait(run(command));
            session.Interrupter.Install();
            session.Interrupter.Arm(null, cancellationToken);
            try
            {
                return Blocking.Wait(run(command));
            }
            finally
            {
                session.Interrupter.Disarm();
                session.Interrupter.Uninstall();
            }
        }
    }

    /// <summary>
    /// Reports SQLite's own error for a statement that it refuses before parsing. SQLite then does not say where the statement
    /// ends, and SQLitePCLRaw 2 may throw an argument error instead, depending on the text's address in memory.
    /// </summary>
    private T WithSqliteError<T>(Func<T> attempt)
    {
        try
        {
            return attempt();
        }
        catch (ArgumentOutOfRangeException)
            when (raw.sqlite3_extended_errcode(Handle) is raw.SQLITE_LOCKED_SHAREDCACHE or raw.SQLITE_TOOBIG)
        {
            SqliteException.ThrowExceptionForRC(raw.sqlite3_errcode(Handle), Handle);
            throw;
        }
    }

    /// <summary>Waiting does not help if the snapshot is too old to write on, or if this connection holds the lock.</summary>
    private static bool IsLockedByAnother(DbException error) =>
        error
            is SqliteException { SqliteErrorCode: raw.SQLITE_BUSY, SqliteExtendedErrorCode: not raw.SQLITE_BUSY_SNAPSHOT }
                or SqliteException { SqliteExtendedErrorCode: raw.SQLITE_LOCKED_SHAREDCACHE };
}
