using System.Data.Common;
using Npgsql;
using XPathSql.Catalog;
using XPathSql.Databases;

namespace XPathSql.Providers.Postgres;

/// <summary>Locks tables for altering or dropping, without making their readers fail or wait long.</summary>
internal sealed class PostgresTableLocks(StoreSql sql)
{
    /// <summary>
    /// Far below the one second after which PostgreSQL checks for a deadlock and aborts the waiting transaction. New readers
    /// queue behind the waiting lock for at most this long.
    /// </summary>
    private const string LongestWait = "50ms";

    private const int MostPolls = 10;

    /// <summary>
    /// Lists the other transactions that hold a snapshot, and whether each is waiting. One that keeps its snapshot between
    /// statements counts as waiting. Two kinds are left out. A writer of the store fails anyway at the tables if its snapshot is
    /// fixed. A first statement that waits for a lock takes a new snapshot afterwards, unless it asked for a fixed one.
    /// </summary>
    private const string Holders = """
        SELECT pid, concat(backend_xmin, ' ', xact_start), coalesce(state <> 'active' OR wait_event_type = 'Lock', false)
        FROM pg_catalog.pg_stat_activity AS other
        WHERE datname = current_database() AND pid <> pg_backend_pid() AND backend_xmin IS NOT NULL AND usesysid IS NOT NULL
          AND (wait_event = 'relation' AND xact_start = query_start AND query !~* 'repeatable|serializable'
            AND current_setting('default_transaction_isolation') = 'read committed') IS NOT TRUE
          AND application_name NOT LIKE 'citus_internal%' AND application_name <> 'Citus Maintenance Daemon'
          AND NOT EXISTS (
            SELECT FROM pg_catalog.pg_locks
            WHERE pid = other.pid AND mode <> 'AccessShareLock' AND relation IN ($1::regclass, $2::regclass, $3::regclass))
        """;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly List<string> claimed = [];

    /// <summary>Whether PostgreSQL rewrites one of the claimed tables.</summary>
    public bool Rewrites { get; private set; }

    /// <summary>Takes all the locks before any work starts, so that this transaction cannot deadlock with a reader.</summary>
    /// <param name="tables">The tables' identifiers.</param>
    /// <param name="retypes">Whether a column gets another type, for which PostgreSQL writes its table anew.</param>
    public async Task ClaimAsync(List<string> tables, bool retypes)
    {
        claimed.AddRange(tables.Except(claimed).ToList());
        Rewrites |= retypes;
        if (retypes)
            await ConfirmAsync().ConfigureAwait(false);
        if (tables.Count > 0)
            await RunAsync($"LOCK TABLE {string.Join(", ", tables)}").ConfigureAwait(false);
    }

    /// <summary>
    /// A rewritten table looks empty in every snapshot from before the commit. So this fails if another snapshot outlasts a short
    /// wait. That snapshot may belong to a repeatable-read transaction that has yet to read the table.
    /// </summary>
    public async Task ConfirmAsync()
    {
        var holders = Rewrites ? await HoldersAsync().ConfigureAwait(false) : [];
        for (var poll = 1; holders is [var (process, _, _), ..]; poll++)
        {
            if (poll == MostPolls)
                throw Busy(
                    $"another transaction (process {process}) has a snapshot in which a retyped table would be empty",
                    isSnapshot: true
                );
            await Task.Delay(PollInterval, sql.Token).ConfigureAwait(false);
            var before = holders.Select(holder => (holder.Process, holder.Snapshot)).ToHashSet();
            holders = (await HoldersAsync().ConfigureAwait(false)).FindAll(holder =>
                holder.IsWaiting || before.Contains((holder.Process, holder.Snapshot))
            );
        }
    }

    /// <summary>Runs a statement, and throws <see cref="BusyException"/> if it cannot get its locks at once.</summary>
    public async Task RunAsync(string text)
    {
        try
        {
            await sql.WithSettingAsync("lock_timeout", LongestWait, () => sql.ExecuteVerbatimAsync(text)).ConfigureAwait(false);
        }
        catch (StoreException error) when (error.InnerException is DbException { SqlState: PostgresErrorCodes.LockNotAvailable })
        {
            throw Busy("another transaction is using the tables");
        }
    }

    private BusyException Busy(string reason, bool isSnapshot = false) =>
        new(reason, () => ClaimAsync([.. claimed], Rewrites)) { IsSnapshot = isSnapshot };

    private async Task<List<(int Process, string Snapshot, bool IsWaiting)>> HoldersAsync()
    {
        // Without this, pg_stat_activity stays the same for the whole transaction.
        await sql.ExecuteVerbatimAsync("SELECT pg_stat_clear_snapshot()").ConfigureAwait(false);
        return await sql.QueryVerbatimAsync(
                Holders,
                row => (row.Int(0), row.GetString(1), row.GetBoolean(2)),
                sql.Identifier("store"),
                sql.Identifier("node"),
                sql.Identifier("view")
            )
            .ConfigureAwait(false);
    }
}
