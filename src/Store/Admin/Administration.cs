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
    /// <summary>Waits for whoever else is creating a store. Fails if the database cannot hold one that is distributed.</summary>
    Task BeginCreatingAsync(bool distributed);

    /// <summary>Makes the database ready for a new store's objects, or says why it cannot hold them.</summary>
    Task PrepareAsync(StoreHeader header);

    /// <summary>Waits for all who use the store, and keeps others out until the transaction ends.</summary>
    Task LockStoreAsync();

    /// <summary>Shards a store's tables, unless they are so already.</summary>
    Task DistributeAsync();

    /// <summary>Whether the newest format's tables are there because an upgrade made them, though the header says otherwise.</summary>
    Task<bool> WasUpgradedAsync();

    /// <summary>Runs the DDL that upgrades a store from the header's format. Returns what only the user can do afterwards.</summary>
    Task<List<string>> UpgradeAsync(StoreHeader header, List<DdlStatement> steps);

    /// <summary>Creates an optional index beside the store's tables, with their owner and rights.</summary>
    Task CreateIndexAsync(OptionalIndex index);

    /// <summary>Locks tables that will be dropped, all at once. It may give way; see <see cref="GivingWay"/>.</summary>
    Task LockForDropAsync(List<string> identifiers);

    /// <summary>Keeps tables from being altered or dropped. Call it before the transaction takes its snapshot.</summary>
    Task KeepAsync(List<string> identifiers);

    /// <summary>What the database's own integrity check finds wrong with one of the store's tables.</summary>
    Task<List<string>> CheckTableAsync(string table);

    /// <summary>The size of some of the store's tables with their indexes, or of the whole database if it cannot tell.</summary>
    Task<(long Bytes, bool IsWholeFile)> MeasureAsync(StoreHeader header, List<string> tables);
}

internal static class Administration
{
    public static IAdministration Admin(this StoreSql sql) => sql.Services<IAdminServices>().Administer(sql);

    /// <summary>What names each of these tables of the store in SQL. Those that are missing are left out.</summary>
    public static async Task<List<string>> IdentifyAsync(this StoreSql sql, IEnumerable<string> tables)
    {
        var present = await sql.FindObjectsAsync([.. tables.Select(sql.NameOf)]).ConfigureAwait(false);
        return [.. tables.Where(table => present.Contains(sql.NameOf(table))).Select(sql.Identifier)];
    }
}
