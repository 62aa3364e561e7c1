using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Admin;

/// <summary>Adds or drops an optional index, in one transaction. Readers go on meanwhile, and writers wait.</summary>
internal sealed class IndexChange(StoreSql sql, Schema schema, StoreIndex kind)
{
    private const int FirstFormat = 2;

    /// <summary>False if the store has it already.</summary>
    public Task<bool> AddAsync() =>
        sql.WriteAsync(async _ =>
        {
            var header = await LockAsync().ConfigureAwait(false);
            if (header.Indexes.Has(kind))
                return false;
            var index = OptionalIndex.Of(sql, header, kind);
            await RequireFitAsync(index, header).ConfigureAwait(false);
            await sql.Admin().CreateIndexAsync(index).ConfigureAwait(false);
            await MarkAsync("true").ConfigureAwait(false);
            return true;
        });

    /// <summary>False if the store lacks it.</summary>
    public Task<bool> DropAsync() => sql.WriteAsync(_ => LockRetry.OrFailAsync(sql, null, TryDropAsync));

    private async Task<bool> TryDropAsync()
    {
        var header = await LockAsync().ConfigureAwait(false);
        if (!header.Indexes.Has(kind))
            return false;

        // Queries and checks lock the tables in any order. To avoid a deadlock, lock them all at once or try again.
        var index = OptionalIndex.Of(sql, header, kind);
        await sql.Admin()
            .LockForDropAsync(await sql.ExistingIdentifiersAsync(index.Tables).ConfigureAwait(false))
            .ConfigureAwait(false);
        await index.DropAsync().ConfigureAwait(false);
        await MarkAsync("false").ConfigureAwait(false);
        return true;
    }

    private async Task<StoreHeader> LockAsync()
    {
        var storeLock = await StoreLock.BeginAsync(sql, schema).ConfigureAwait(false);
        await storeLock.TakeAsync().ConfigureAwait(false);
        await storeLock.TakeForTablesAsync().ConfigureAwait(false);
        return await StoreHeader.ReadAsync(sql).ConfigureAwait(false);
    }

    private Task<int> MarkAsync(string value) =>
        sql.ExecuteAsync($"{StoreLock.RaiseGeneration}, {IndexSet.ColumnOf(kind)} = {value}");

    private async Task RequireFitAsync(OptionalIndex index, StoreHeader header)
    {
        var objection =
            index.Objection
            ?? header switch
            {
                { Distributed: true } => "it is distributed",
                { Format: < FirstFormat } => StoreFormat.HowToGet(FirstFormat, sql.Store),
                _ => null,
            };
        if (objection is not null)
            throw new StoreException($"the store '{sql.Store}' cannot have a {index.Title}: {objection}");
        await new DocumentTable(sql).RequireAllVisibleAsync().ConfigureAwait(false);
        if (await sql.FindObjectsAsync(index.Names).ConfigureAwait(false) is [var taken, ..])
            throw new StoreException($"the {index.Title} needs the name '{taken}', which another object has")
            {
                Code = ErrorCode.NameTaken,
            };
        if (await sql.Database.MayMissCommitsAsync(sql.Token).ConfigureAwait(false))
            throw new StoreException(
                "an index must take in the latest documents, so add it outside a repeatable-read or serializable transaction"
            );
    }
}
