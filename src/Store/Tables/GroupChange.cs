using XPathSql.Databases;

namespace XPathSql.Tables;

/// <summary>Brings a group's tables from one definition to another, and keeps as much of each as it can.</summary>
internal sealed class GroupChange(Database database, TableDdl ddl, TableContents contents, CancellationToken cancellationToken)
{
    /// <summary>Returns the names of the tables that it has filled from all the documents. The others keep their rows.</summary>
    /// <param name="before">The definition that the tables have, if there are any.</param>
    /// <param name="after">The one that they get.</param>
    /// <param name="isEmpty">Whether a new column of a table is sure to be NULL in the rows that it has.</param>
    public async Task<HashSet<string>> ApplyAsync(
        TableGroup? before,
        TableGroup after,
        Func<TableDefinition, ColumnDefinition, bool> isEmpty
    )
    {
        var present = await ddl.FindAsync(before?.Tables ?? []).ConfigureAwait(false);
        foreach (var name in present.Where(name => after.Tables.All(table => table.Name != name)))
        {
            await RequireUnreferencedAsync(name).ConfigureAwait(false);
            await ddl.DropAsync(name).ConfigureAwait(false);
        }

        HashSet<string> filled = [];
        foreach (var table in after.Tables)
        {
            var old = before?.Tables.FirstOrDefault(each => each.Name == table.Name && present.Contains(each.Name));
            var keepsRows =
                before is not null
                && old?.XPath == table.XPath
                && after.Scope.Extends(before.Scope)
                && !old.Columns.Except(table.Columns).Any()
                && table.Columns.Except(old.Columns).All(column => isEmpty(table, column));
            await (old is null ? CreateAsync(table) : AlterAsync(old, table, keepsRows)).ConfigureAwait(false);
            if (!keepsRows)
            {
                await contents.FillAsync(after.Scope, table, null).ConfigureAwait(false);
                await ddl.AnalyzeAsync(table).ConfigureAwait(false);
                filled.Add(table.Name);
            }

            // Making an index takes a table's owner, even where it is there already.
            if (!keepsRows || old?.Indexes.SequenceEqual(table.Indexes) != true)
                await ddl.AddIndexesAsync(table).ConfigureAwait(false);
        }

        return filled;
    }

    public async Task DropAsync(TableGroup group)
    {
        foreach (var name in await ddl.FindAsync(group.Tables).ConfigureAwait(false))
        {
            await RequireUnreferencedAsync(name).ConfigureAwait(false);
            await ddl.DropAsync(name).ConfigureAwait(false);
        }
    }

    private async Task CreateAsync(TableDefinition table)
    {
        if (await database.FindObjectsAsync([table.Name], cancellationToken).ConfigureAwait(false) is [var taken, ..])
            throw new StoreException($"the database has another object named '{taken}'; choose another name")
            {
                Code = ErrorCode.NameTaken,
            };
        await ddl.CreateAsync(table).ConfigureAwait(false);
    }

    private async Task AlterAsync(TableDefinition old, TableDefinition table, bool keepsRows)
    {
        if (!keepsRows)
            await RequireUnreferencedAsync(table.Name).ConfigureAwait(false);
        await ddl.DropIndexesAsync(old, table).ConfigureAwait(false);
        if (old.Columns.Any(column => table.Find(column.Name)?.Type != column.Type))
        {
            await ddl.ReshapeAsync(old, table).ConfigureAwait(false);
            return;
        }

        await ddl.AddColumnsAsync(old, table).ConfigureAwait(false);
        if (!keepsRows)
            await contents.ClearAsync(table, null).ConfigureAwait(false);
    }

    /// <summary>Emptying such a table could delete the user's own rows too.</summary>
    private async Task RequireUnreferencedAsync(string table)
    {
        if (await ddl.ReferrerAsync(table).ConfigureAwait(false) is { } referrer)
            throw new StoreException($"the table '{table}' cannot be emptied while '{referrer}' has a foreign key to it");
    }
}
