using System.Text.Json;
using XPathSql.Catalog;
using XPathSql.Databases;

namespace XPathSql.Views;

/// <summary>
/// The definitions of a store's materialized tables, which are in its list of views. See <see
/// cref="StoreLock.TakeForTablesAsync"/>.
/// </summary>
internal sealed class GroupCatalog(StoreSql sql, StoreHeader header)
{
    public const int FirstFormat = 2;

    /// <summary>An older version could open a store of an old format, and would load without filling the tables.</summary>
    public void RequireFormat()
    {
        if (header.Format < FirstFormat)
            throw new StoreException($"the store cannot keep tables in step yet: {StoreFormat.HowToGet(FirstFormat, sql.Store)}");
    }

    public async Task SaveAsync(TableGroup group)
    {
        const string save =
            "INSERT INTO {view} AS listed (name, definition) VALUES ($1, $2) "
            + "ON CONFLICT (name) DO UPDATE SET definition = excluded.definition WHERE listed.definition IS NOT NULL";
        if (await sql.ExecuteAsync(save, group.Name, group.ToJson()).ConfigureAwait(false) == 0)
            throw new StoreException($"the store has a view named '{group.Name}' in another schema; choose another name");
    }

    public Task DeleteAsync(TableGroup group) => sql.ExecuteAsync("DELETE FROM {view} WHERE name = $1", group.Name);

    public static TableGroup Parse(string name, string json)
    {
        try
        {
            return TableGroup.FromJson(json);
        }
        catch (JsonException error)
        {
            throw new StoreException($"the stored definition of the table '{name}' is damaged", error);
        }
    }
}
