using System.Data.Common;
using Npgsql;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Writing;

namespace XPathSql.Providers.Postgres;

/// <summary>
/// Detects whether a statement has written to a table. A read-only transaction would be too strict, since it also forbids
/// <c>nextval</c> and <c>FOR UPDATE</c>. Every write locks its table, so a new lock shows a write. If the transaction already
/// held that lock, the server's row counts show it. If there are no counts either, the statement runs read-only.
/// </summary>
internal static class PostgresWrites
{
    /// <summary>
    /// A table that the transaction has dropped has only its lock left, and TRUNCATE gives a table a new file. Citus counts the
    /// rows of a distributed table elsewhere.
    /// </summary>
    private const string Tables = """
        SELECT coalesce(c.oid, l.relation)::bigint, c.oid IS NOT NULL, coalesce(c.relpersistence = 't', false),
            coalesce(l.modes || coalesce(c.relfilenode, 0), ''), coalesce(c.added, 0), coalesce(c.changed, 0),
            pg_catalog.current_setting('track_counts')::boolean AND c.relkind IS DISTINCT FROM 'f'
                AND (c.relpersistence = 't' OR c.added + c.changed > 0
                    OR NOT EXISTS (SELECT FROM pg_catalog.pg_extension WHERE extname = 'citus')) IS TRUE
        FROM (
            SELECT oid, relkind, relpersistence, relfilenode, pg_catalog.pg_stat_get_xact_tuples_inserted(oid) AS added,
                pg_catalog.pg_stat_get_xact_tuples_updated(oid) + pg_catalog.pg_stat_get_xact_tuples_deleted(oid) AS changed
            FROM pg_catalog.pg_class
            WHERE relkind IN ('r', 'p', 'f') AND (relnamespace <> 'pg_catalog'::regnamespace OR relname = 'pg_largeobject')
        ) c FULL JOIN (
            SELECT relation, string_agg(mode, ' ' ORDER BY mode) AS modes FROM pg_catalog.pg_locks
            WHERE pid = pg_catalog.pg_backend_pid() AND locktype = 'relation'
                AND mode IN ('RowExclusiveLock', 'AccessExclusiveLock')
            GROUP BY relation
        ) l ON l.relation = c.oid
        """;

    /// <summary>A savepoint gets an id at its first write. In a read-only one, that is a write to a temporary table.</summary>
    private const string TransactionIds =
        "SELECT count(*) FROM pg_catalog.pg_locks WHERE pid = pg_catalog.pg_backend_pid() AND locktype = 'transactionid'";

    /// <summary>Call it in a new savepoint, whose end also ends the read-only mode.</summary>
    public static async Task<WriteEvidence?> WatchAsync(StoreSql sql, Func<Task> run)
    {
        var before = await ReadAsync(sql).ConfigureAwait(false);
        long? ids = null;
        if (before.Values.Any(table => table.HidesWrites))
        {
            await sql.ExecuteAsync("SET LOCAL transaction_read_only = on").ConfigureAwait(false);
            ids = await sql.IntegerAsync(TransactionIds).ConfigureAwait(false);
        }

        try
        {
            await run().ConfigureAwait(false);
        }
        catch (StoreException error)
            when (error.InnerException is DbException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
        {
            return new("this one writes, or locks rows where that cannot be told from writing", error.InnerException);
        }

        var hasWritten = ids is null
            ? (await ReadAsync(sql).ConfigureAwait(false)).Any(each => IsWritten(before.GetValueOrDefault(each.Key), each.Value))
            : await sql.IntegerAsync(TransactionIds).ConfigureAwait(false) != ids;
        return hasWritten ? new() : null;
    }

    /// <summary>A temporary table may be made and filled, but its rows may not be updated or deleted.</summary>
    private static bool IsWritten(Table? old, Table now) =>
        old switch
        {
            null or { Exists: false } => now is { Exists: true, IsTemporary: false, Locks.Length: > 0 },
            { IsTemporary: true } => now.Changed > old.Changed || now.HidesWrites,
            _ => (now.Locks, now.Added, now.Changed) != (old.Locks, old.Added, old.Changed) || now.HidesWrites,
        };

    private static async Task<Dictionary<long, Table>> ReadAsync(StoreSql sql)
    {
        static (long, Table) Read(RowReader row) =>
            (
                row.Long(0),
                new(row.GetBoolean(1), row.GetBoolean(2), row.GetString(3), row.Long(4), row.Long(5), row.GetBoolean(6))
            );
        return (await sql.QueryVerbatimAsync(Tables, Read).ConfigureAwait(false)).ToDictionary();
    }

    private sealed record Table(bool Exists, bool IsTemporary, string Locks, long Added, long Changed, bool IsCounted)
    {
        /// <summary>Another write would change neither its locks nor its counts.</summary>
        public bool HidesWrites => Exists && !IsCounted && Locks.Contains("RowExclusiveLock", StringComparison.Ordinal);
    }
}
