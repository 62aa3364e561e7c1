using System.Data;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Databases;

namespace XPathSql.Providers.Sqlite;

/// <summary>
/// What belongs to one opening of a SQLite connection, and goes when it closes. The driver would let a command from before
/// run on, against a native handle that is by then another connection's or nobody's.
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
    /// Whether a statement of the caller's is being read. The driver lacks <c>sqlite3_txn_state</c>, but a checkpoint is refused
    /// in just that case, even one of the mode that does nothing.
    /// </summary>
    public bool IsReading => raw.sqlite3_wal_checkpoint_v2(Handle, "main", CheckpointNothing, out _, out _) == raw.SQLITE_LOCKED;

    public static SqliteSession Of(SqliteConnection connection) => Sessions.GetValue(connection, open => new(open));

    /// <summary>
    /// A command that fails at once on a lock. With any other timeout the driver sleeps on the caller's thread.
    /// </summary>
    public SqliteCommand Command(string sql)
    {
        var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, -1);
        return command;
    }

    /// <summary>Whether the text is one statement that only reads rows.</summary>
    public bool IsQuery(string sql)
    {
        // This spares the others from being compiled twice.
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
    public bool TryMark()
    {
        // In a shared cache another connection can keep a statement from compiling, so the way out is compiled first.
        (release ??= Command("RELEASE xpathsql")).Prepare();
        try
        {
            Joined(savepoint ??= Command("SAVEPOINT xpathsql")).ExecuteNonQuery();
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

    /// <summary>
    /// Ends the savepoint of <see cref="TryMark"/>. A statement that has begun keeps its snapshot until it ends.
    /// </summary>
    public void Unmark()
    {
        if (release is not null && InTransaction)
            Joined(release).ExecuteNonQuery();
    }

    /// <summary>
    /// A command that is the rows' alone until they return it: the one kept for this statement, if that is free.
    /// </summary>
    public SqliteCommand Borrow(SqliteRows rows, Statement statement)
    {
        var command = commands.Find(statement) is { } kept && !IsRunning(kept) ? Joined(kept) : Command(statement.Text);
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
            // One that is running is disposed of when it comes back.
            foreach (var dropped in commands.Add(store, rows.Statement, command, capacity).Where(each => !IsRunning(each)))
                dropped.Dispose();
        }
        else if (kept != command)
            command.Dispose();
    }

    /// <summary>SQLite does not isolate a statement from its own connection's writes, so results are finished first.</summary>
    public void SetResultsAside(CancellationToken cancellationToken)
    {
        foreach (var rows in running.ToArray())
        {
            rows.SetAside(cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>A write may start the log anew, so it is read again after one.</summary>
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

    /// <summary>A kept command may be from before the connection's present transaction, which only a new command tells.</summary>
    private SqliteCommand Joined(SqliteCommand command)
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
