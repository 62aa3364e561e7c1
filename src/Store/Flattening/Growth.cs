using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Tables;

namespace XPathSql.Flattening;

/// <summary>Lets flattened tables grow to hold what new documents bring, or says why they cannot.</summary>
internal static class Growth
{
    private const int MostNamed = 8;

    /// <summary>What the documents hold that the group's records have not held before; null for nothing.</summary>
    public static async Task<Survey?> FindAsync(MaterializedTables tables, TableGroup group, IReadOnlyList<long> documents)
    {
        if (group.Shape is null)
            return null;
        var (survey, outermost) = (new Survey(group.Shape), RecordsOf(group).Outermost);
        foreach (var some in documents.Chunk(TableContents.DocumentsEach))
            await survey
                .ReadAsync(tables.Engine, group.Scope.Request(Shape.Content, outermost, some), tables.Token)
                .ConfigureAwait(false);
        return survey.Newcomer is null ? null : survey;
    }

    /// <summary>Returns the group as it now is, and the names of the tables that have the new documents' rows already.</summary>
    public static async Task<(TableGroup Group, HashSet<string> Filled)> RunAsync(
        MaterializedTables tables,
        TableGroup group,
        Survey survey,
        Action<LoadWarning> warn
    )
    {
        var (database, token, newcomer) = (tables.Database, tables.Token, survey.Newcomer ?? "");
        FlatLayout layout = new(group.Name, RecordsOf(group), group.Scope, group, grows: true, database.Kind);
        var grown = await Flattener.LayOutAsync(tables, layout, survey.Shape, group).ConfigureAwait(false);
        var changes = Describe(group, grown);
        var attempt = await Transaction.SavepointAsync(database, Access.Write).ConfigureAwait(false);
        try
        {
            if (changes.Length > 0)
                await Materializer.RequireAllDocumentsAsync(database, token).ConfigureAwait(false);
            var filled = await tables.Change.ApplyAsync(group, grown, layout.IsUnseen).ConfigureAwait(false);
            await tables.Catalog.SaveAsync(grown, token).ConfigureAwait(false);
            await attempt.CommitAsync(token).ConfigureAwait(false);
            if (changes.Length > 0)
                warn(new() { Document = newcomer, Message = $"The tables of '{group.Name}' have grown: {changes}." });
            return (grown, filled);
        }
        catch (StoreException error) when (error.InnerException is not DbException cause || tables.Ddl.IsRefusal(cause))
        {
            await attempt.RollbackAsync().ConfigureAwait(false);
            group = group with { Lacking = changes };
            await tables.Catalog.SaveAsync(group, token).ConfigureAwait(false);
            warn(
                new()
                {
                    Document = newcomer,
                    Message = $"It is stored, but {Behind(group, changes)}. They could not grow now: {error.Message}.",
                }
            );
            return (group, []);
        }
        finally
        {
            await attempt.RollbackAsync().ConfigureAwait(false);
        }
    }

    public static string Behind(TableGroup group, string changes) =>
        $"the tables of '{group.Name}' lack some values, for which they need: {changes}; to refresh them, run "
        + $"XmlStore.FlattenAsync for {group.Name} '{group.Tables[0].XPath}' again, with the same options";

    private static Records RecordsOf(TableGroup group) =>
        Records.Of(group.Scope.Request(Shape.Content, group.Tables[0].XPath, null).Bind(null)) with
        {
            Start = group.Tables[0].XPath,
        };

    private static string Describe(TableGroup before, TableGroup after)
    {
        IEnumerable<string> Changes(TableDefinition table)
        {
            if (before.Tables.FirstOrDefault(each => each.Name == table.Name) is not { } old)
                return [$"a new table {table.Name} for {table.XPath}"];
            return old.XPath != table.XPath
                ? [$"{table.Name} for all of {table.XPath}"]
                : table
                    .Columns.Except(old.Columns)
                    .Select(column =>
                        old.Find(column.Name) is not { } was ? $"a new column {table.Name}.{column.Name}"
                        : was.Type != column.Type ? $"a wider type for {table.Name}.{column.Name}"
                        : $"{table.Name}.{column.Name} as {column.XPath}"
                    );
        }

        var all = after.Tables.SelectMany(Changes).ToList();
        return string.Join(", ", all.Take(MostNamed)) + (all.Count > MostNamed ? $" and {all.Count - MostNamed} more" : "");
    }
}
