using System.Data.Common;
using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Schemas;

namespace XPathSql.Databases;

internal sealed class SqliteDatabase(SqliteConnection connection, string store, TimeSpan busyTimeout)
    : Database(connection, store)
{
    /// <summary>
    /// Interrupting a write rolls back the whole transaction, so inside the caller's a write stops only between statements.
    /// </summary>
    private bool writingForCaller;

    public override DatabaseKind Kind => DatabaseKind.Sqlite;

    public sqlite3 Handle => connection.Handle ?? throw new StoreException("the connection to the database is closed");

    public TimeSpan BusyTimeout => busyTimeout;

    private bool InTransaction => raw.sqlite3_get_autocommit(Handle) == 0;

    public override DbCommand Command(string sql, params object?[] values)
    {
        var command = base.Command(sql, values);
        for (var index = 0; index < values.Length; index++)
            command.Parameters[index].ParameterName = $"${index + 1}";
        return command;
    }

    public override Task<bool> InTransactionAsync() => Task.FromResult(InTransaction);

    public override async Task<Transaction> BeginAsync(bool write, CancellationToken cancellationToken)
    {
        if (InTransaction)
        {
            var before = writingForCaller;
            var savepoint = await Transaction.SavepointAsync(this, () => writingForCaller = before).ConfigureAwait(false);
            writingForCaller |= write;
            return savepoint;
        }

        await ExecuteAsync(write ? "BEGIN IMMEDIATE" : "BEGIN", cancellationToken).ConfigureAwait(false);
        return new(
            isOwn: true,
            token => ExecuteAsync("COMMIT", token),
            () => InTransaction ? ExecuteAsync("ROLLBACK", CancellationToken.None) : Task.CompletedTask
        );
    }

    public override Task<List<string>> FindObjectsAsync(string[] names, CancellationToken cancellationToken) =>
        QueryAsync(
            $"SELECT name FROM sqlite_master WHERE name COLLATE NOCASE IN ({SqlList.Parameters(names.Length)})",
            row => row.GetString(0),
            cancellationToken,
            [.. names]
        );

    public override async Task<List<long>> ReserveDocumentIdsAsync(int count, CancellationToken cancellationToken)
    {
        var used = await IntegerAsync(
                "SELECT seq FROM sqlite_sequence WHERE name = $1 COLLATE NOCASE",
                cancellationToken,
                $"{Store}_document"
            )
            .ConfigureAwait(false);
        return [.. Enumerable.Range(1, count).Select(offset => (used ?? 0) + offset)];
    }

    public override RowWriter CreateWriter(Schema schema) => new SqliteRowWriter(this, schema);

    protected override string Explain(DbException error) =>
        (error as SqliteException)?.SqliteErrorCode switch
        {
            raw.SQLITE_BUSY => "another connection kept the SQLite file locked for too long; try again when it has finished",
            raw.SQLITE_LOCKED => "a result that is still being read holds the store's tables; finish or dispose it first",
            raw.SQLITE_READONLY => "the SQLite file, its folder or the connection is read-only",
            raw.SQLITE_FULL => "the disk is full, or the SQLite file has reached its size limit",
            raw.SQLITE_NOTADB => "the file is not a SQLite database",
            raw.SQLITE_CORRUPT => "the SQLite file is damaged",
            raw.SQLITE_IOERR => "SQLite could not read or write its file; the disk may be full or failing",
            raw.SQLITE_CANTOPEN => "SQLite cannot open the database, its journal or a temporary file",
            _ => error.Message,
        };

    /// <summary>The driver cannot be cancelled while it waits for a lock, so it waits a second at a time.</summary>
    protected override async Task<T> RunAsync<T>(
        string sql,
        object?[] values,
        Func<DbCommand, Task<T>> run,
        CancellationToken cancellationToken
    )
    {
        // The caller's transaction may hold the very lock that the other connection waits for.
        var patience =
            writingForCaller && connection.DefaultTimeout > 0
                ? TimeSpan.FromSeconds(Math.Min(connection.DefaultTimeout, busyTimeout.TotalSeconds))
                : busyTimeout;
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                using var command = Command(sql, values);
                command.CommandTimeout = 1;
                using var interruption = writingForCaller
                    ? default
                    : cancellationToken.Register(handle => raw.sqlite3_interrupt((sqlite3)handle!), Handle);
                return await run(command).ConfigureAwait(false);
            }
            catch (SqliteException error)
            {
                if (error.SqliteErrorCode != raw.SQLITE_BUSY || Stopwatch.GetElapsedTime(started) >= patience)
                    throw Translate(error, cancellationToken);
            }
        }
    }
}
