using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;

namespace XPathSql.Tables;

/// <summary>What a write must keep in step or look at, all read by one statement.</summary>
/// <param name="Groups">The materialized tables.</param>
/// <param name="Views">The plain views, each as a group of one table without columns.</param>
/// <param name="Indexes">The optional indexes that the store has by now.</param>
internal sealed record Dependents(List<TableGroup> Groups, List<TableGroup> Views, List<OptionalIndex> Indexes)
{
    public static async Task<Dependents> ReadAsync(Database database, StoreHeader header, CancellationToken cancellationToken)
    {
        if (header.Format < GroupCatalog.FirstFormat)
            return new([], [], []);
        var rows = await database
            .QueryAsync(
                "SELECT name, definition, source FROM {view} WHERE coalesce(definition, source) IS NOT NULL "
                    + string.Concat(
                        OptionalIndex.All.Select(index =>
                            $"UNION ALL SELECT '{index.Flag}', NULL, NULL FROM {{store}} WHERE {index.Flag} "
                        )
                    )
                    + "ORDER BY 1",
                row =>
                    (
                        Name: row.GetString(0),
                        IsStored: !row.IsDBNull(1),
                        Group: (row.TextOrNull(1) ?? row.TextOrNull(2)) is { } json
                            ? GroupCatalog.Parse(row.GetString(0), json)
                            : null
                    ),
                cancellationToken
            )
            .ConfigureAwait(false);
        List<TableGroup> Those(bool stored) =>
            [.. rows.Where(row => row.IsStored == stored).Select(row => row.Group).OfType<TableGroup>()];
        return new(
            Those(stored: true),
            Those(stored: false),
            [.. OptionalIndex.All.Where(index => rows.Exists(row => row.Group is null && row.Name == index.Flag))]
        );
    }
}
