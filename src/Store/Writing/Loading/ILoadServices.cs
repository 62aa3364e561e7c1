using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Writing;

/// <summary>What a load has added.</summary>
/// <param name="Nodes">The number of nodes.</param>
/// <param name="RebuiltIndexes">Whether it filled bare tables and then built their indexes.</param>
/// <param name="Header">The store's header.</param>
internal sealed record LoadedRows(long Nodes, bool RebuiltIndexes, StoreHeader Header);

internal interface ILoadServices
{
    /// <summary>Tunes the database after a load. It must not fail, since the documents are already committed.</summary>
    Task AfterLoadAsync(StoreSql sql, LoadedRows loaded);

    /// <summary>Runs a caller's query, inside a savepoint. Returns evidence that it writes, or null if it only read.</summary>
    Task<WriteEvidence?> ScanWatchingAsync(StoreSql sql, string statements, string query, Action<RowReader> scan);
}
