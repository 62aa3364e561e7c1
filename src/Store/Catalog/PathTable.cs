using XPathSql.Databases;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Catalog;

/// <summary>Reads the path summary and its names.</summary>
internal static class PathTable
{
    /// <summary>
    /// Writers of a concurrent store do not change a path's count. Each puts its change in the census, under a negative document
    /// id. This query adds those changes up.
    /// </summary>
    public const string Changes = "SELECT path, CAST(sum(nodes) AS bigint) AS nodes FROM {census} WHERE doc < 0 GROUP BY path";

    /// <summary>The path table with its full counts, for a <c>FROM</c> clause. It needs an alias.</summary>
    public static string From(StoreHeader header) =>
        header.IsConcurrent
            ? "(SELECT id, parent, name, own.nodes + coalesce(changes.nodes, 0) AS nodes, "
                + $"{string.Join(", ", new MarkColumns(header.Format).Names)} "
                + $"FROM {{path}} AS own LEFT JOIN ({Changes}) AS changes ON changes.path = own.id)"
            : "{path}";

    /// <summary>All the paths. The document node's has the parent <paramref name="noParent"/>.</summary>
    public static Task<List<StoredPath>> ReadAsync(StoreSql sql, StoreHeader header, int noParent) =>
        sql.QueryAsync(
            $"SELECT id, parent, name, nodes, {new MarkColumns(header.Format).Selected} FROM {From(header)} AS p",
            row => new StoredPath(row.Int(0), row.IntOrNull(1) ?? noParent, row.Int(2), row.Long(3), MarkColumns.Read(row, 4))
        );

    /// <summary>The names that meet a condition.</summary>
    public static Task<List<StoredName>> ReadNamesAsync(StoreSql sql, string condition = "true", params object?[] values) =>
        sql.QueryAsync(
            $"SELECT id, kind, uri, local_name, prefix FROM {{name}} WHERE {condition}",
            row => new StoredName(row.Int(0), (NodeKind)row.Int(1), row.GetString(2), row.GetString(3), row.GetString(4)),
            values
        );
}
