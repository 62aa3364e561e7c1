using System.Data;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Databases;

namespace XPathSql.Providers.Sqlite;

/// <summary>
/// The state of a SQLite connection from opening to closing. It must not outlive the opening: the driver would run an old command
/// against a native handle that is freed, or that belongs to another connection.
/// </summary>
internal sealed class SqliteSession
{
    private const int CheckpointNothing = -1;

    private static readonly ConditionalWeakTable<SqliteConnection, SqliteSession> Sessions = [];

    private readonly SqliteConnection connection;
    private readonly StatementCache<SqliteCommand> commands = new();
    private readonly List<SqliteRows> running = [];
    private SqliteCommand? savepoint;
    private SqliteCommand? release;
    private int changesAtLog;

    private SqliteSession(SqliteConnection connection)
    {
        this.connection = connection;
        Handle = connection.Handle ?? throw Database.Closed();
        Interrupter = new(Handle);
        connection.StateChange += End;
    }

    public sqlite3 Handle { get; }

    public SqliteInterrupter Interrupter { get; }

    /// <summary>The write-ahead log that the file had at <see cref="NoteLog"/>.</summary>
    public SqliteLog? Log { get; private set; }

    public bool InTransaction => raw.sqlite3_get_autocommit(Handle) == 0;

    /// <summary>
    /// Whether one of the caller's statements is being read. The driver lacks <c>sqlite3_txn_state</c>. So this asks for a
    /// checkpoint that does nothing, which SQLite refuses in exactly that case.
    /// </summary>
    public bool IsReading => raw.sqlite3_wal_checkpoint_v2(Handle, "main", CheckpointNothing, out _, out _) == raw.SQLITE_LOCKED;

    public static SqliteSession Of(SqliteConnection connection) => Sessions.GetValue(connection, open => new(open));

    /// <summary>A command that fails at once on a lock. Any other timeout makes the driver block the thread.</summary>
    public SqliteCommand Command(string sql)
    {
        var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, -1);
        return command;
    }

    /// <summary>Whether the text is one statement that only reads rows.</summary>
    public bool IsQuery(string sql)
    {
        // Checking the first word saves compiling other statements twice.
        var text = sql.AsSpan().TrimStart();
        if (
            !text.StartsWith("SELECT", StringComparison.OrdinalIgnoreCase)
            && !text.StartsWith("WITH", StringComparison.OrdinalIgnoreCase)
        )
            return false;
        var result = raw.sqlite3_prepare_v2(Handle, sql, out var statement, out string rest);
        using (statement)
            return result == raw.SQLITE_OK && string.IsNullOrWhiteSpace(rest) && raw.sqlite3_stmt_readonly(statement) != 0;
    }

    /// <summary>Whether a statement writes. False too if it does not compile, which running it will report.</summary>
    public bool Writes(string sql)
    {
        var result = raw.sqlite3_prepare_v2(Handle, sql, out var statement);
        using (statement)
            return result == raw.SQLITE_OK && raw.sqlite3_stmt_readonly(statement) == 0;
    }

    /// <summary>
    /// Opens a savepoint, which outside a transaction begins one. False means that a statement of the caller's is still writing.
    /// </summary>
    public bool TrySavepoint()
    {
        // In a shared cache another connection can block compilation, so RELEASE is compiled first.
        (release ??= Command("RELEASE xpathsql")).Prepare();
        try
        {
            InCurrentTransaction(savepoint ??= Command("SAVEPOINT xpathsql")).ExecuteNonQuery();
            return true;
        }
        catch (SqliteException error) when (error.SqliteErrorCode == raw.SQLITE_BUSY)
        {
            return false;
        }
        catch (InvalidOperationException error)
        {
            throw new StoreException("SQLite has rolled back the connection's transaction; dispose of it first", error);
        }
    }

    /// <summary>Ends the savepoint. A statement that has begun keeps its snapshot until it ends.</summary>
    public void ReleaseSavepoint()
    {
        if (release is not null && InTransaction)
            InCurrentTransaction(release).ExecuteNonQuery();
    }

    /// <summary>Lends a command for exclusive use: the statement's cached one if that is free, else a new one.</summary>
    public SqliteCommand Borrow(SqliteRows rows, Statement statement)
    {
        var command =
            commands.Find(statement) is { } kept && !IsRunning(kept) ? InCurrentTransaction(kept) : Command(statement.Text);
        command.Parameters.Clear();
        foreach (var (name, value) in statement.Parameters)
            command.Parameters.AddWithValue(name, value);
        running.Add(rows);
        return command;
    }

    public void Return(SqliteRows rows, SqliteCommand command, string store, int capacity)
    {
        running.Remove(rows);
        var kept = commands.Find(rows.Statement);
        if (kept is null && rows.Statement.Generation is not null)
        {
            // A running command is disposed of when it is returned.
            foreach (var dropped in commands.Add(store, rows.Statement, command, capacity).Where(each => !IsRunning(each)))
                dropped.Dispose();
        }
        else if (kept != command)
            command.Dispose();
    }

    /// <summary>SQLite does not isolate a query from its own connection's writes, so open results are read first.</summary>
    public void SpoolOpenResults(CancellationToken cancellationToken)
    {
        foreach (var rows in running.ToArray())
        {
            rows.SpoolRest(cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Remembers the file's write-ahead log. A write may restart the log, so it is read again after one.</summary>
    public void NoteLog()
    {
        var changes = raw.sqlite3_total_changes(Handle);
        if (
            (Log is null || changes != changesAtLog)
            && SqliteLog.Of(connection.DataSource) is { } log
            && !SqliteFileMoves.HasMoved(connection)
        )
            (Log, changesAtLog) = (log, changes);
    }

    private bool IsRunning(SqliteCommand command) => running.Exists(rows => rows.Command == command);

    /// <summary>A cached command may predate the current transaction, which only a new command reveals.</summary>
    private SqliteCommand InCurrentTransaction(SqliteCommand command)
    {
        using var fresh = connection.CreateCommand();
        command.Transaction = fresh.Transaction;
        return command;
    }

    /// <summary>The driver has disposed of every command by now, and the handle is no longer this connection's.</summary>
    private void End(object sender, StateChangeEventArgs change)
    {
        if (change.CurrentState != ConnectionState.Closed)
            return;
        connection.StateChange -= End;
        Sessions.Remove(connection);
        running.ForEach(rows => rows.Abandon());
    }
}
