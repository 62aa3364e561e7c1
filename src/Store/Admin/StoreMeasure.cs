using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;

namespace XPathSql.Admin;

internal static class StoreMeasure
{
    public static async Task<StoreInfo> ReadAsync(StoreSql sql)
    {
        var header = await StoreHeader.ReadAsync(sql).ConfigureAwait(false);
        var totals = await sql.QueryAsync(
                "SELECT count(*), CAST(coalesce(sum(nodes), 0) AS bigint), CAST(coalesce(sum(bytes), 0) AS bigint) "
                    + "FROM {document}",
                row => (Documents: row.Long(0), Nodes: row.Long(1), Bytes: row.Long(2))
            )
            .ConfigureAwait(false);
        var tables = header
            .Schema.TableNames(sql.Dialect, header.Format)
            .Concat(OptionalIndex.In(sql, header).SelectMany(index => index.Tables));
        var (bytes, isWholeFile) = await sql.Admin().MeasureAsync(header, [.. tables]).ConfigureAwait(false);
        return new()
        {
            Name = sql.Store,
            Schema = header.Schema.Name,
            Format = header.Format,
            ProxyLevel = header.ProxyLevel,
            Distributed = header.Distributed,
            IndexSet = header.Indexes,
            Documents = totals[0].Documents,
            Nodes = totals[0].Nodes,
            XmlBytes = totals[0].Bytes,
            Paths = (await PathListing.ReadAsync(sql, header).ConfigureAwait(false)).Count,
            StoredBytes = bytes,
            StoredBytesAreWholeFile = isWholeFile,
        };
    }
}
