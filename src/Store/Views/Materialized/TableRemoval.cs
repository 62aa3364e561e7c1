using XPathSql.Catalog;
using XPathSql.Databases;

namespace XPathSql.Views;

/// <summary>Drops groups of materialized tables.</summary>
internal static class TableRemoval
{
    /// <summary>PostgreSQL takes some ten locks to drop a table, and by default has room for a few thousand.</summary>
    private const int MostAtOnce = FlatLayout.MostTables;

    /// <summary>Other transactions may block this; see <see cref="LockRetry"/>.</summary>
    public static async Task DropAsync(MaterializedTables tables, IReadOnlyList<TableGroup> groups)
    {
        await DropAsync(tables, await tables.PresentAsync(groups).ConfigureAwait(false)).ConfigureAwait(false);
        foreach (var group in groups)
            await tables.Catalog.DeleteAsync(group).ConfigureAwait(false);
    }

    /// <summary>
    /// If there are more tables than one transaction can drop, drops the surplus in separate transactions. Call it before the
    /// transaction that drops the rest. <paramref name="name"/> is the group to drop, or null for all groups.
    /// </summary>
    public static async Task DropSurplusAsync(StoreSql sql, string? name)
    {
        while (sql.Provider.LimitsLockedTables && await sql.WriteAsync(DropSomeAsync).ConfigureAwait(false)) { }

        async Task<bool> DropSomeAsync(Transaction transaction)
        {
            var header = await StoreHeader.ReadAsync(sql).ConfigureAwait(false);
            var tables = await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false);
            var groups = tables?.Groups.Where(group => name is null || group.Name == name).ToList() ?? [];
            if (tables is null || !transaction.IsOwn || groups.Sum(group => group.Tables.Count) <= MostAtOnce)
                return false;
            var present = UpkeepTarget.ReferredToFirst(await tables.PresentAsync(groups).ConfigureAwait(false));
            GroupChange.RequireUnreferenced(present);
            var storeLock = await StoreLock.BeginAsync(sql, header.Schema).ConfigureAwait(false);
            return present.Count > MostAtOnce && await LockRetry.OrFailAsync(sql, storeLock, DropLastAsync).ConfigureAwait(false);

            async Task<bool> DropLastAsync()
            {
                await storeLock.TakeForTablesAsync().ConfigureAwait(false);
                await DropAsync(tables, [.. present.Skip(MostAtOnce).TakeLast(MostAtOnce)]).ConfigureAwait(false);
                return true;
            }
        }
    }

    private static async Task DropAsync(MaterializedTables tables, List<UpkeepTarget> targets)
    {
        await tables.Ddl.ClaimAsync(targets.ConvertAll(target => target.Table.Name), retypes: false).ConfigureAwait(false);
        await new GroupChange(tables).DropAsync(targets).ConfigureAwait(false);
    }
}
