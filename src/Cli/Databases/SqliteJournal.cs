using Microsoft.Data.Sqlite;

namespace XPathSql.Cli.Databases;

/// <summary>
/// Puts a file that this tool made in WAL mode for the length of a load, so that its readers need not wait. The file's
/// application id says that the tool has done so, for then a later load can undo it, and leaves alone a mode that the user set.
/// </summary>
internal static class SqliteJournal
{
    /// <summary>A file that this tool made: "XSQL" in ASCII.</summary>
    private const int OwnFile = 0x5853514C;

    /// <summary>The same while a load has it in WAL mode: "XSQW".</summary>
    private const int OwnFileInWal = 0x58535157;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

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

        // SQLite adds a row there with a store's first document.
        var wantsWal =
            isOwn && !IsInWal(connection) && connection.Value<long>("SELECT count(*) FROM sqlite_sequence WHERE seq > 0") > 0;
        connection.Run("COMMIT", cancellationToken);

        // The mark comes second: no other load can leave WAL mode, and take the mark away, while this connection is in it.
        if (wantsWal && connection.TryRun("PRAGMA journal_mode = WAL", Patience, cancellationToken))
            connection.Run($"PRAGMA application_id = {OwnFileInWal}", cancellationToken);
        return isOwn;
    }

    /// <summary>At rest the database is one plain file. While others have it open this fails, and a later load does it.</summary>
    public static void EndLoad(string path)
    {
        using var connection = SqliteFile.Connect(path, SqliteOpenMode.ReadWrite);
        bool TryRun(string sql) => connection.TryRun(sql, Patience, default);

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
