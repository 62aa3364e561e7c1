using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;

namespace XPathSql.Admin;

internal static class StoreMeasure
{
    public static async Task<StoreInfo> ReadAsync(Database database, CancellationToken cancellationToken)
    {
        var header = await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
        var totals = await database
            .QueryAsync(
                "SELECT count(*), CAST(coalesce(sum(nodes), 0) AS bigint), CAST(coalesce(sum(bytes), 0) AS bigint) FROM {document}",
                row => (Documents: row.Long(0), Nodes: row.Long(1), Bytes: row.Long(2)),
                cancellationToken
            )
            .ConfigureAwait(false);
        var own = await StoredBytesAsync(database, header, cancellationToken).ConfigureAwait(false);
        return new()
        {
            Name = database.Store,
            Schema = header.Schema.Name,
            Format = header.Format,
            ProxyLevel = header.ProxyLevel,
            Distributed = header.Distributed,
            IndexBits = OptionalIndex.In(header).Sum(index => 1 << (int)index.Kind),
            Documents = totals[0].Documents,
            Nodes = totals[0].Nodes,
            XmlBytes = totals[0].Bytes,
            Paths = (await PathListing.ReadAsync(database, header, cancellationToken).ConfigureAwait(false)).Count,
            StoredBytes = own ?? await FileBytesAsync(database, cancellationToken).ConfigureAwait(false),
            StoredBytesAreWholeFile = own is null,
        };
    }

    private static async Task<long> FileBytesAsync(Database database, CancellationToken cancellationToken) =>
        await database
            .IntegerAsync(
                "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
                cancellationToken
            )
            .ConfigureAwait(false)
        ?? 0;

    /// <summary>Null with a build of SQLite that cannot tell which pages are whose.</summary>
    private static async Task<long?> StoredBytesAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        List<string> tables =
        [
            .. header.Schema.TableNames(database.Kind, header.Format),
            .. OptionalIndex.In(header).SelectMany(index => index.Tables(database.Kind)),
        ];
        if (database.Kind == DatabaseKind.Postgres)
        {
            var size = header.Distributed ? "citus_total_relation_size" : "pg_total_relation_size";
            return await database
                .IntegerAsync(
                    $"SELECT sum({size}(name::regclass))::bigint FROM unnest(ARRAY[{SqlList.Parameters(tables.Count)}]) AS name",
                    cancellationToken,
                    [.. tables.Select(table => database.Expand($"{{{table}}}"))]
                )
                .ConfigureAwait(false);
        }

        if (
            await database
                .IntegerAsync("SELECT sqlite_compileoption_used('ENABLE_DBSTAT_VTAB')", cancellationToken)
                .ConfigureAwait(false) == 0
        )
            return null;

        return await database
            .IntegerAsync(
                "SELECT sum(pgsize) FROM sqlite_master AS object CROSS JOIN dbstat('main', 1) AS pages "
                    + $"WHERE pages.name = object.name AND tbl_name COLLATE NOCASE IN ({SqlList.Parameters(tables.Count)})",
                cancellationToken,
                [.. tables.Select(table => $"{database.Store}_{table}")]
            )
            .ConfigureAwait(false);
    }
}
