using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Storage;

namespace XPathSql.Views;

/// <summary>The views, tables and indexes that a write must update or check. One statement reads them all.</summary>
/// <param name="Groups">The materialized tables.</param>
/// <param name="Views">The plain views, each as a group of one table without columns.</param>
/// <param name="Indexes">The optional indexes that the store has now.</param>
internal sealed record Dependents(List<TableGroup> Groups, List<TableGroup> Views, IndexSet Indexes)
{
    private const string OldKeys = "old_keys";

    /// <summary>Null if nodes keep their keys through changes. Otherwise it tells the user how to get lasting keys.</summary>
    public string? WhyKeysDoNotLast { get; init; }

    public static async Task<Dependents> ReadAsync(StoreSql sql, StoreHeader header)
    {
        var upgrade = header.Format < KeyTable.FirstFormat ? StoreFormat.HowToGet(KeyTable.FirstFormat, sql.Store) : null;
        if (header.Format < GroupCatalog.FirstFormat)
            return new([], [], default) { WhyKeysDoNotLast = upgrade };
        var rows = await sql.QueryAsync(
                $"SELECT name, definition, source, {(upgrade is null ? OldKeys : "false")} FROM {{view}} "
                    + $"WHERE coalesce(definition, source) IS NOT NULL{(upgrade is null ? $" OR {OldKeys}" : "")} "
                    + string.Concat(
                        IndexSet
                            .Kinds.Select(IndexSet.ColumnOf)
                            .Select(flag => $"UNION ALL SELECT '{flag}', NULL, NULL, false FROM {{store}} WHERE {flag} ")
                    )
                    + "ORDER BY 1",
                row =>
                    (
                        Name: row.GetString(0),
                        IsStored: !row.IsNull(1),
                        HasOldKeys: row.GetBoolean(3),
                        Group: (row.TextOrNull(1) ?? row.TextOrNull(2)) is { } json
                            ? GroupCatalog.Parse(row.GetString(0), json)
                            : null
                    )
            )
            .ConfigureAwait(false);
        List<TableGroup> Those(bool stored) =>
            [.. rows.Where(row => row.IsStored == stored).Select(row => row.Group).OfType<TableGroup>()];
        return new(
            Those(stored: true),
            Those(stored: false),
            IndexSet.Where(index =>
                rows.Exists(row => row is { Group: null, HasOldKeys: false } && row.Name == IndexSet.ColumnOf(index))
            )
        )
        {
            WhyKeysDoNotLast =
                upgrade
                ?? rows.Where(row => row.HasOldKeys)
                    .Select(row => $"the view '{row.Name}' works out generate-id() the old way, so make it again")
                    .FirstOrDefault(),
        };
    }
}
