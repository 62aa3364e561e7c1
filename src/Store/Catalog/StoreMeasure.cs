using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Catalog;

internal static class StoreMeasure
{
    public static async Task<StoreInfo> ReadAsync(Database database, CancellationToken cancellationToken)
    {
        var header = await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
        var totals = await database
            .QueryAsync(
                "SELECT count(*), CAST(coalesce(sum(nodes), 0) AS bigint), CAST(coalesce(sum(bytes), 0) AS bigint) FROM {document}",
                row => (Documents: row.GetInt64(0), Nodes: row.GetInt64(1), Bytes: row.GetInt64(2)),
                cancellationToken
            )
            .ConfigureAwait(false);
        return new()
        {
            Name = database.Store,
            Schema = header.Schema.Name,
            Format = header.Format,
            ProxyLevel = header.ProxyLevel,
            Distributed = header.Distributed,
            Documents = totals[0].Documents,
            Nodes = totals[0].Nodes,
            XmlBytes = totals[0].Bytes,
            Paths = (await PathListing.ReadAsync(database, cancellationToken).ConfigureAwait(false)).Count,
            StoredBytes = await StoredBytesAsync(database, header, cancellationToken).ConfigureAwait(false) ?? 0,
        };
    }

    private static async Task<long?> StoredBytesAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        var tables = header
            .Schema.Definition(database.Kind)
            .Where(statement => statement.Creates == "TABLE")
            .Select(statement => statement.Name)
            .ToList();
        if (database.Kind == DatabaseKind.Postgres)
        {
            var size = header.Distributed ? "citus_total_relation_size" : "pg_total_relation_size";
            return await database
                .IntegerAsync(
                    $"SELECT sum({size}(name::regclass)) FROM unnest($1) AS name",
                    cancellationToken,
                    [tables.Select(table => database.Expand($"{{{table}}}")).ToArray()]
                )
                .ConfigureAwait(false);
        }

        if (
            await database
                .IntegerAsync("SELECT sqlite_compileoption_used('ENABLE_DBSTAT_VTAB')", cancellationToken)
                .ConfigureAwait(false) == 0
        )
        {
            return await database
                .IntegerAsync(
                    "SELECT (page_count - freelist_count) * page_size "
                        + "FROM pragma_page_count, pragma_freelist_count, pragma_page_size",
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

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
