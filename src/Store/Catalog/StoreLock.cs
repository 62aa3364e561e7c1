using System.Diagnostics;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;

namespace XPathSql.Catalog;

/// <summary>
/// Another writer holds the store's lock, and waiting for it could deadlock. The write must start again and take that lock first.
/// </summary>
internal sealed class LockOrderException() : Exception("the store's lock must come first");

internal interface ICatalogServices
{
    /// <summary>Begins a write by reading the header, and fails if the store no longer has this schema.</summary>
    Task<StoreLock> BeginWritingAsync(StoreSql sql, Schema schema);
}

/// <summary>
/// The lock on the catalogue. It is a lock on the store's row, held until the transaction ends. Names and paths change only under
/// it. In this base class every writer takes it, so it also guards counts, documents and table definitions.
/// </summary>
internal class StoreLock(StoreSql sql, StoreHeader header)
{
    /// <summary>An update, so that a transaction with an older snapshot fails instead of using a stale catalogue.</summary>
    protected const string Touch = "UPDATE {store} SET generation = generation";

    /// <summary>Invalidates all cached plans. The step is random, so that a rolled-back generation does not recur.</summary>
    public static string RaiseGeneration => $"UPDATE {{store}} SET generation = generation + {Random.Shared.Next(1, 1 << 30)}";

    public StoreHeader Header => header;

    public bool IsHeld { get; protected set; }

    /// <summary>Set once the writer has locked documents, for which the holder of this lock may be waiting.</summary>
    public bool MayNotWait { get; set; }

    /// <summary>Whether this transaction may change the definitions of the materialized tables.</summary>
    public bool OwnsTables
    {
        get => field || (IsHeld && !header.IsConcurrent);
        protected set;
    }

    protected StoreSql Sql => sql;

    public static Task<StoreLock> BeginAsync(StoreSql sql, Schema schema) =>
        sql.Services<ICatalogServices>().BeginWritingAsync(sql, schema);

    /// <summary>Takes the lock before anything is read.</summary>
    public static async Task<StoreLock> BeginLockedAsync(StoreSql sql, Schema schema)
    {
        await sql.ExecuteAsync(Touch).ConfigureAwait(false);
        return new(sql, await StoreHeader.ReadAsync(sql, schema).ConfigureAwait(false)) { IsHeld = true };
    }

    public virtual async Task TakeAsync()
    {
        if (!IsHeld)
            await sql.ExecuteAsync(Touch).ConfigureAwait(false);
        IsHeld = true;
    }

    /// <summary>Takes the lock if every writer of this store needs it.</summary>
    public virtual Task TakeForWritingAsync() => TakeAsync();

    /// <summary>Takes whatever lock makes <see cref="OwnsTables"/> true.</summary>
    public virtual Task TakeForTablesAsync() => TakeAsync();

    /// <summary>Keeps others from changing table definitions. Fails if this transaction's snapshot has older ones.</summary>
    public virtual Task KeepTablesAsync() => TakeAsync();

    /// <summary>Changes the path counts without the lock, which only a concurrent store can do.</summary>
    /// <param name="changes">The changes.</param>
    /// <param name="added">The ids of the documents that the transaction has added.</param>
    public virtual Task CountUnlockedAsync(IReadOnlyList<PathTally> changes, IReadOnlyList<long> added) =>
        throw new UnreachableException();

    /// <summary>Keeps what the work writes, and the locks that it takes, only if it returns true.</summary>
    public async Task<bool> TryAsync(Func<Task<bool>> work)
    {
        var (before, isKept) = ((IsHeld, OwnsTables), false);
        try
        {
            return isKept = await sql.TryAsync(work).ConfigureAwait(false);
        }
        finally
        {
            if (!isKept)
                (IsHeld, OwnsTables) = before;
        }
    }
}
