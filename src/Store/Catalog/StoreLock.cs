using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Schemas;

namespace XPathSql.Catalog;

/// <summary>
/// The store's lock is taken, and waiting for it could deadlock. The writer must start again, and take it first.
/// </summary>
internal sealed class LockOrderException() : Exception("the store's lock must come first");

/// <summary>
/// The lock on the catalogue: the store's row, held to the end of the transaction. Names and paths change only under it. So do
/// counts, documents and the definitions of tables, unless the store <see cref="StoreHeader.IsConcurrent"/>.
/// </summary>
internal sealed class StoreLock
{
    private const string Touch = "UPDATE {store} SET generation = generation";

    private readonly Database database;
    private bool excludesWriters;

    private StoreLock(Database database, StoreHeader header) => (this.database, Header) = (database, header);

    /// <summary>A random step, so that a generation that was seen and then rolled back does not come again.</summary>
    public static string Raise => $"UPDATE {{store}} SET generation = generation + {Random.Shared.Next(1, 1 << 30)}";

    public StoreHeader Header { get; }

    public bool IsHeld { get; private set; }

    /// <summary>The writer holds locks on documents, for which whoever has this one may be waiting.</summary>
    public bool MayNotWait { get; set; }

    /// <summary>
    /// Whether no other writer can commit before this one, without meeting what this one has done to the tables.
    /// </summary>
    public bool ExcludesWriters => excludesWriters || (IsHeld && !Header.IsConcurrent);

    /// <summary>On SQLite this takes the lock, since a transaction that has read first cannot wait to write.</summary>
    public static async Task<StoreLock> BeginAsync(Database database, Schema schema, CancellationToken cancellationToken)
    {
        var isHeld = database.Kind == DatabaseKind.Sqlite;
        if (isHeld)
            await database.ExecuteAsync(Touch, cancellationToken).ConfigureAwait(false);
        var header = await StoreHeader.ReadAsync(database, schema, cancellationToken).ConfigureAwait(false);

        // Citus cannot join tables that one transaction has changed over different connections, so this stays until its end.
        if (header.Distributed)
            await Distribution.UseOneConnectionAsync((PostgresDatabase)database, cancellationToken).ConfigureAwait(false);
        return new(database, header) { IsHeld = isHeld };
    }

    /// <summary>
    /// An update, so that a transaction with an older snapshot fails here and does not act on a stale catalogue.
    /// </summary>
    public async Task TakeAsync(CancellationToken cancellationToken)
    {
        var ifFree = MayNotWait ? " WHERE EXISTS (SELECT FROM {store} FOR NO KEY UPDATE SKIP LOCKED)" : "";
        if (!IsHeld && await database.ExecuteAsync(Touch + ifFree, cancellationToken).ConfigureAwait(false) == 0 && MayNotWait)
            throw new LockOrderException();
        IsHeld = true;
    }

    /// <summary>Keeps what the work writes, and the locks that it takes, only if it returns true.</summary>
    public async Task<bool> TryAsync(Func<Task<bool>> work, CancellationToken cancellationToken)
    {
        var (before, isKept) = ((IsHeld, excludesWriters), false);
        try
        {
            return isKept = await Transaction.TryAsync(database, work, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            if (!isKept)
                (IsHeld, excludesWriters) = before;
        }
    }

    /// <summary>Takes the lock where every writer needs it.</summary>
    public Task TakeForWritingAsync(CancellationToken cancellationToken) =>
        Header.IsConcurrent ? Task.CompletedTask : TakeAsync(cancellationToken);

    /// <summary>
    /// Makes the definitions of the materialized tables this transaction's to change. In a concurrent store that takes a lock of
    /// its own, which writers take last, so that it cannot deadlock with the locks on the catalogue and on names.
    /// </summary>
    public async Task TakeForTablesAsync(CancellationToken cancellationToken)
    {
        if (!Header.IsConcurrent)
        {
            await TakeAsync(cancellationToken).ConfigureAwait(false);
            return;
        }

        // Nothing else updates that row, so KeepTablesAsync fails on just the snapshots that are older than this.
        await database
            .ExecuteAsync("LOCK {view} IN EXCLUSIVE MODE; UPDATE {name} SET kind = kind WHERE id = 0", cancellationToken)
            .ConfigureAwait(false);
        excludesWriters = true;
    }

    /// <summary>
    /// Keeps the definitions of the tables as they are, and fails if this transaction's snapshot has older ones.
    /// </summary>
    public Task KeepTablesAsync(CancellationToken cancellationToken) =>
        database.ExecuteAsync(
            $"LOCK {{view}} IN ROW SHARE MODE; SELECT FROM {{name}} WHERE id = 0 AND {PostgresDatabase.HasFixedSnapshot} FOR SHARE",
            cancellationToken
        );

    public static Task RaiseGenerationAsync(Database database, CancellationToken cancellationToken) =>
        database.ExecuteAsync(Raise, cancellationToken);
}
