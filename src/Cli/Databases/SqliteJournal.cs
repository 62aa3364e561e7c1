using Microsoft.Data.Sqlite;

namespace XPathSql.Cli.Databases;

/// <summary>
/// Switches a file that this tool created to WAL mode during a load, so that readers need not wait. The file's application id
/// records the switch. A later load can then undo it, and never undoes a mode that the user set.
/// </summary>
internal static class SqliteJournal
{
    /// <summary>A file that this tool made: "XSQL" in ASCII.</summary>
    private const int OwnFile = 0x5853514C;

    /// <summary>Such a file while a load has it in WAL mode: "XSQW".</summary>
    private const int OwnFileInWal = 0x58535157;

    private static readonly TimeSpan LockTimeout = TimeSpan.FromSeconds(1);

    public static void MarkNewFile(SqliteConnection connection, CancellationToken cancellationToken)
    {
        connection.Run(SqliteTuning.ForNewFiles, cancellationToken);
        connection.Run($"PRAGMA application_id = {OwnFile}", cancellationToken);
    }

    /// <summary>Returns whether the file is the tool's own, and so needs <see cref="EndLoad"/>.</summary>
    public static bool BeginLoad(SqliteConnection connection, CancellationToken cancellationToken)
    {
        connection.Run("BEGIN", cancellationToken);
        connection.Run("SELECT 1 FROM sqlite_master LIMIT 1", cancellationToken);
        var isOwn = connection.Value<long>("PRAGMA application_id") is OwnFile or OwnFileInWal;

        // sqlite_sequence gets a row with a store's first document.
        var wantsWal =
            isOwn && !IsInWal(connection) && connection.Value<long>("SELECT count(*) FROM sqlite_sequence WHERE seq > 0") > 0;
        connection.Run("COMMIT", cancellationToken);

        // The id is set after the switch. While this connection is in WAL mode, no other load can undo either.
        if (wantsWal && connection.TryRun("PRAGMA journal_mode = WAL", LockTimeout, cancellationToken))
            connection.Run($"PRAGMA application_id = {OwnFileInWal}", cancellationToken);
        return isOwn;
    }

    /// <summary>Leaves WAL mode, so the database is one file again. If others have it open, a later load does this.</summary>
    public static void EndLoad(string path)
    {
        using var connection = SqliteFile.Connect(path, SqliteOpenMode.ReadWrite);
        bool TryRun(string sql) => connection.TryRun(sql, LockTimeout, default);

        if (!TryRun("BEGIN") || !TryRun("SELECT 1 FROM sqlite_master LIMIT 1"))
            return;
        var isMarked = connection.Value<long>("PRAGMA application_id") == OwnFileInWal;
        if (!TryRun("COMMIT") || !isMarked || !TryRun("PRAGMA journal_mode = DELETE"))
            return;

        // Another load may have begun meanwhile.
        if (TryRun("BEGIN IMMEDIATE") && !IsInWal(connection) && TryRun($"PRAGMA application_id = {OwnFile}"))
            TryRun("COMMIT");
    }

    private static bool IsInWal(SqliteConnection connection) => connection.Value<string>("PRAGMA journal_mode") == "wal";
}
