using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;

namespace XPathSql.Admin;

internal interface IAdminServices
{
    IAdministration Administer(StoreSql sql);
}

/// <summary>The steps of creating, upgrading, measuring and checking a store that differ between databases.</summary>
internal interface IAdministration
{
    /// <summary>Waits for others who are creating a store. Fails if the database cannot distribute one as asked.</summary>
    Task BeginCreatingAsync(bool distributed);

    /// <summary>Prepares the database for a new store's objects, and throws if it cannot hold them.</summary>
    Task PrepareAsync(StoreHeader header);

    /// <summary>Locks the store exclusively until the transaction ends.</summary>
    Task LockStoreAsync();

    /// <summary>Shards a store's tables, unless they are sharded already.</summary>
    Task DistributeAsync();

    /// <summary>Whether an earlier upgrade made the newest format's tables, although the header has an older format.</summary>
    Task<bool> WasUpgradedAsync();

    /// <summary>Runs the DDL that upgrades a store. Returns warnings about steps that the user must take.</summary>
    Task<List<string>> UpgradeAsync(StoreHeader header, List<DdlStatement> steps);

    /// <summary>Creates an optional index beside the store's tables, with their owner and rights.</summary>
    Task CreateIndexAsync(OptionalIndex index);

    /// <summary>Locks the tables that will be dropped, all at once. Run it under <see cref="LockRetry"/>.</summary>
    Task LockForDropAsync(List<string> identifiers);

    /// <summary>Keeps tables from being altered or dropped. Call it before the transaction takes its snapshot.</summary>
    Task LockSharedAsync(List<string> identifiers);

    /// <summary>What the database's own integrity check finds wrong with one of the store's tables.</summary>
    Task<List<string>> CheckTableAsync(string table);

    /// <summary>The size of some of the store's tables with their indexes, or of the whole database if it cannot tell.</summary>
    Task<(long Bytes, bool IsWholeFile)> MeasureAsync(StoreHeader header, List<string> tables);
}

internal static class Administration
{
    public static IAdministration Admin(this StoreSql sql) => sql.Services<IAdminServices>().Administer(sql);

    /// <summary>The SQL identifiers of those of the store's tables that exist.</summary>
    public static async Task<List<string>> ExistingIdentifiersAsync(this StoreSql sql, IEnumerable<string> tables)
    {
        var present = await sql.FindObjectsAsync([.. tables.Select(sql.NameOf)]).ConfigureAwait(false);
        return [.. tables.Where(table => present.Contains(sql.NameOf(table))).Select(sql.Identifier)];
    }
}
