using XPathSql.Admin;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;

namespace XPathSql.Providers.Sqlite;

/// <summary>SQLite has one writer and no roles, so most steps need no lock and no grant.</summary>
internal sealed class SqliteAdministration(StoreSql sql) : IAdministration
{
    public Task BeginCreatingAsync(bool distributed) => distributed ? DistributeAsync() : Task.CompletedTask;

    public async Task PrepareAsync(StoreHeader header)
    {
        // SQLite joins two byte strings as text, which in UTF-16 drops an odd byte.
        if (header.Schema.HasByteLabels && await sql.IntegerAsync("SELECT length(CAST('a' AS BLOB))").ConfigureAwait(false) != 1)
            throw new StoreException(
                $"the {header.Schema.Name} schema needs a SQLite database in UTF-8, and this one is in UTF-16"
            );
    }

    public Task LockStoreAsync() => Task.CompletedTask;

    public Task DistributeAsync() =>
        throw new StoreException("a distributed store needs PostgreSQL with the Citus extension, and this is SQLite");

    public Task<bool> WasUpgradedAsync() => Task.FromResult(false);

    public async Task<List<string>> UpgradeAsync(StoreHeader header, List<DdlStatement> steps)
    {
        await sql.ExecuteAllAsync(steps.Select(step => step.Sql)).ConfigureAwait(false);
        return [];
    }

    public Task CreateIndexAsync(OptionalIndex index) => index.CreateAsync();

    public Task LockForDropAsync(List<string> identifiers) => Task.CompletedTask;

    public Task LockSharedAsync(List<string> identifiers) => Task.CompletedTask;

    public Task<List<string>> CheckTableAsync(string table) =>
        sql.TextsAsync(
            "SELECT 'SQLite reports: ' || integrity_check FROM pragma_integrity_check($1) WHERE integrity_check <> 'ok'",
            table
        );

    /// <summary>Only a build of SQLite that has <c>dbstat</c> can tell which pages belong to which table.</summary>
    public async Task<(long Bytes, bool IsWholeFile)> MeasureAsync(StoreHeader header, List<string> tables)
    {
        const string file =
            "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
        var pages =
            "SELECT sum(pgsize) FROM sqlite_master AS object CROSS JOIN dbstat('main', 1) AS pages "
            + $"WHERE pages.name = object.name AND tbl_name COLLATE NOCASE IN ({SqlList.Parameters(tables.Count)})";
        return
            await sql.IntegerAsync("SELECT sqlite_compileoption_used('ENABLE_DBSTAT_VTAB')").ConfigureAwait(false) != 0
            && await sql.IntegerAsync(pages, [.. tables.Select(sql.NameOf)]).ConfigureAwait(false) is { } own
            ? (own, false)
            : (await sql.IntegerAsync(file).ConfigureAwait(false) ?? 0, true);
    }
}
