using System.Data.Common;
using SQLitePCL;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Providers.Sqlite;
using XPathSql.Querying;

namespace XPathSql.Writing;

/// <summary>
/// Runs a caller's query, and refuses one that writes. A load goes on after a bad document and commits in groups, so the rows
/// that such a statement had deleted or marked as done could end up nowhere.
/// </summary>
internal static class ReadOnlyQuery
{
    private const string ReadOnlyTransaction = "25006";

    public static async Task ScanAsync(
        Database database,
        string sql,
        Action<DbDataReader> scan,
        CancellationToken cancellationToken
    )
    {
        var sqlite = database as SqliteDatabase;
        var statements = CallersSql.Statements(sql, sqlite is not null).FindAll(each => !CallersSql.IsBlank(each));

        // Any other statement might end the transaction, and so commit a write before it could be refused.
        foreach (var words in statements.SkipLast(1).Select(Words))
        {
            if (words is not (["SET" or "RESET" or "DECLARE", ..] or ["CREATE", "TEMP" or "TEMPORARY", ..]))
                throw Refusal($"more follows the semicolon after {words[0]}");
        }

        var query = statements.LastOrDefault() ?? [];
        var first = Words(query).FirstOrDefault();
        if (first is not ("SELECT" or "WITH" or "VALUES" or "TABLE" or "EXECUTE" or "FETCH" or "CALL" or "("))
            throw Refusal($"this begins with {first ?? "nothing"}");
        if (sqlite is not null && Writes(sqlite, string.Concat(query)))
            throw Refusal("this one writes");

        // The savepoint is released and not rolled back, so that the caller's transaction keeps the locks that the query took.
        await Transaction.TryAsync(database, TryAsync, cancellationToken).ConfigureAwait(false);

        async Task<bool> TryAsync()
        {
            var changes = await SqliteChangesAsync().ConfigureAwait(false);
            var writes = sqlite is null
                ? await PostgresWrites.WatchAsync(database, cancellationToken).ConfigureAwait(false)
                : null;
            try
            {
                await database.ScanVerbatimAsync(sql, scan, cancellationToken).ConfigureAwait(false);
            }
            catch (StoreException error) when (error.InnerException is DbException { SqlState: ReadOnlyTransaction } cause)
            {
                throw Refusal("this one writes, or locks rows where that cannot be told from writing", cause);
            }

            var hasWritten = writes is null
                ? await SqliteChangesAsync().ConfigureAwait(false) != changes
                : await writes.AnyAsync(cancellationToken).ConfigureAwait(false);
            return hasWritten ? throw Refusal("this one writes") : true;
        }

        async Task<long?> SqliteChangesAsync() =>
            sqlite is null ? null : await sqlite.IntegerAsync("SELECT total_changes()", cancellationToken).ConfigureAwait(false);
    }

    private static List<string> Words(List<string> tokens) =>
        [.. tokens.Where(token => !string.IsNullOrWhiteSpace(token)).Take(2).Select(word => word.ToUpperInvariant())];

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
