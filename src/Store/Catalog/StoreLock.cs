using System.Diagnostics;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;

namespace XPathSql.Catalog;

/// <summary>Another writer has the store's lock, and waiting for it could deadlock. The write must start again, and take it first.</summary>
internal sealed class LockOrderException() : Exception("the store's lock must come first");

internal interface ICatalogServices
{
    /// <summary>Begins a write by reading the header, and fails if the store no longer has this schema.</summary>
    Task<StoreLock> BeginWritingAsync(StoreSql sql, Schema schema);
}

/// <summary>
/// The lock on the catalogue: the store's row, held to the end of the transaction. Names and paths change only under it. This base
/// class is for a store in which every writer takes it, so it also guards counts, documents and the definitions of tables.
/// </summary>
internal class StoreLock(StoreSql sql, StoreHeader header)
{
    /// <summary>An update, so that a transaction with an older snapshot fails here and does not act on a stale catalogue.</summary>
    protected const string Touch = "UPDATE {store} SET generation = generation";

    /// <summary>Outdates all plans. The step is random, so that a generation which was rolled back does not come again.</summary>
    public static string Raise => $"UPDATE {{store}} SET generation = generation + {Random.Shared.Next(1, 1 << 30)}";

    public StoreHeader Header => header;

    public bool IsHeld { get; protected set; }

    /// <summary>Set once the writer has locked documents, for which the holder of this lock may be waiting.</summary>
    public bool MayNotWait { get; set; }

    /// <summary>Whether the definitions of the materialized tables are this transaction's to change.</summary>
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

    /// <summary>Keeps the definitions of the tables as they are, and fails if this transaction's snapshot has older ones.</summary>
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
