using System.Data.Common;
using SQLitePCL;
using XPathSql.Databases;
using XPathSql.Querying;

namespace XPathSql.Loading;

/// <summary>
/// Runs a caller's query, and refuses one that writes. A load goes on after a bad document and commits in groups, so the rows
/// that such a statement had deleted or marked as done could end up nowhere.
/// </summary>
internal static class ReadOnlyQuery
{
    private const string ReadOnlyTransaction = "25006";

    /// <summary>The rows that this transaction has written, in temporary tables and the system's too.</summary>
    private const string PostgresChanges =
        "SELECT sum(n_tup_ins + n_tup_upd + n_tup_del)::bigint FROM pg_catalog.pg_stat_xact_all_tables";

    public static async Task ScanAsync(
        Database database,
        string sql,
        Action<DbDataReader> scan,
        CancellationToken cancellationToken
    )
    {
        var isSqlite = database is SqliteDatabase;
        var tokens = CallersSql.Tokens(sql, isSqlite);
        List<string> words =
        [
            .. tokens.Where(token => !string.IsNullOrWhiteSpace(token)).Select(word => word.ToUpperInvariant()),
        ];
        if (words is not ["SELECT" or "WITH" or "VALUES" or "TABLE" or "EXECUTE" or "FETCH" or "(", ..])
            throw Refusal($"this begins with {words.FirstOrDefault() ?? "nothing"}");
        if (database is SqliteDatabase sqlite && Writes(sqlite, sql))
            throw Refusal("this one writes");

        // A read-only transaction cannot lock rows. A query that does keeps its locks, and is judged by what it has changed.
        var locksRows = words.Zip(words.Skip(1)).Any(pair => pair is ("FOR", "UPDATE" or "SHARE" or "NO" or "KEY"));
        await Transaction.TryAsync(database, TryAsync, cancellationToken).ConfigureAwait(false);

        async Task<bool> TryAsync()
        {
            if (!isSqlite && !locksRows)
                await database.ExecuteAsync("SET LOCAL transaction_read_only = on", cancellationToken).ConfigureAwait(false);
            var before = await ChangesAsync().ConfigureAwait(false);
            try
            {
                await database.ScanVerbatimAsync(sql, scan, cancellationToken).ConfigureAwait(false);
            }
            catch (StoreException error) when (error.InnerException is DbException { SqlState: ReadOnlyTransaction } cause)
            {
                throw Refusal("this one writes", cause);
            }

            if (await ChangesAsync().ConfigureAwait(false) != before)
                throw Refusal("this one writes");

            // On PostgreSQL, rolling back is what makes the caller's transaction writable again.
            return isSqlite || locksRows;
        }

        Task<long?> ChangesAsync() =>
            database.IntegerAsync(isSqlite ? "SELECT total_changes()" : PostgresChanges, cancellationToken);
    }

    /// <summary>False too if it does not compile, which running it will report.</summary>
    private static bool Writes(SqliteDatabase database, string sql)
    {
        var result = raw.sqlite3_prepare_v2(database.Handle, sql, out var statement);
        using (statement)
            return result == raw.SQLITE_OK && raw.sqlite3_stmt_readonly(statement) == 0;
    }

    private static StoreException Refusal(string reason, Exception? cause = null) =>
        new(
            $"the SQL must be a query that only reads, but {reason}. Nothing was changed or loaded; "
                + "select the rows, and delete or mark them once their documents are stored",
            cause
        );
}
