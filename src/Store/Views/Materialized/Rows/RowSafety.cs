using XPathSql.Schemas;
using XPathSql.Schemas.Editing;

namespace XPathSql.Views;

/// <summary>Once a table's rows are matched, refuses changes that would harm what its users have built on them.</summary>
internal sealed class RowSafety(MaterializedTables tables, ComparedTable table)
{
    private const int ValuesShown = 3;

    private string Name => table.Definition.Name;

    /// <summary>Call it before anything is written. It may undo a match, so that the row is deleted and inserted.</summary>
    public async Task CheckAsync()
    {
        var facts = table.Facts;
        var uncertain = table.Stored.FindAll(row => row is { Uncertain: not null, Match: null });
        if (uncertain.Find(row => row.HasUsersValues) is { } annotated)
            throw UncertainRefusal(annotated, $"'{Name}' has values of yours for it");
        if (uncertain.Count > 0 && facts.Referrers.Count > 0)
            await RequireUnreferencedAsync(uncertain).ConfigureAwait(false);

        if (table.Definition.Key() is { } key && facts.IsReferredTo(key) && Rekeyed() is { } rekeyed)
            throw Refusal(
                $"{Described(rekeyed)} would lose its key in {Name}.{key}, "
                    + $"to which '{facts.Referrers[0].Table}' refers. "
                    + (
                        tables.WhyKeysDoNotLast is { } cause
                            ? $"Records cannot keep their keys yet: {cause}"
                            : "A key belongs to one element. Change that element's values, or replace its document"
                    )
            );

        foreach (var old in table.Stored)
        {
            if (old.Match is not { } next || (old.Exact, old.Document) == (next.Exact, next.Document))
                continue;

            // If the user has built nothing on the table, a row whose key changes is quicker to delete and insert.
            if (!facts.IsBuiltOn(table.Definition) && (!facts.CanUpdate || old.Key != next.Key))
                (old.Match, next.Match) = (null, null);
            else if (!facts.CanUpdate)
                throw new StoreException($"this role needs the privilege UPDATE on the table '{Name}', to keep its rows");
            else if (tables.Header.Distributed && old.Document != next.Document && facts.Referrers is [var (other, _), ..])
                throw Refusal(
                    $"on Citus the rows of '{Name}' cannot stay when their document is replaced, and '{other}' refers to them. "
                        + "Update the document instead, or remove it first"
                );
        }
    }

    private static StoreException Refusal(string reason) => new(reason) { Code = ErrorCode.Conflict };

    private static StoreException UncertainRefusal(Row row, string stake)
    {
        var uncertain = row.Uncertain ?? row;
        var table = uncertain.Table.Definition.Name;
        return Refusal(
            $"{Described(uncertain)} of the table '{table}' may have changed or be gone, and {stake}. "
                + $"Give '{table}' a unique index on the columns that identify a record, or delete that row first"
        );
    }

    /// <summary>The group's own tables do not count, since their rows below these go too.</summary>
    private async Task RequireUnreferencedAsync(List<Row> rows)
    {
        var (address, type) = tables.Ddl.AddressOf(table.Definition, table.Roles.Key is not null);
        var references = await tables.Ddl.ReferencesAsync(table.Definition).ConfigureAwait(false);
        foreach (var (referrer, condition) in references.Where(each => table.Group.Find(each.Table) is null))
        {
            foreach (var some in rows.Chunk(SqlList.Longest))
            {
                object?[] addresses = [.. some.Select(row => table.ValuesOf(row)[^1])];
                var found = await tables
                    .Sql.QueryVerbatimAsync(
                        $"SELECT CAST(t.{address} AS text) FROM {tables.Ddl.Identifier(Name)} AS t "
                            + $"WHERE t.{address} IN ({SqlList.Parameters(some.Length, type)}) AND {condition} LIMIT 1",
                        row => row.GetString(0),
                        addresses
                    )
                    .ConfigureAwait(false);
                if (found is [var first])
                    throw UncertainRefusal(
                        some[Array.FindIndex(addresses, each => $"{each}" == first)],
                        $"'{referrer}' refers to it"
                    );
            }
        }
    }

    /// <summary>A stored row whose record gets another key, or whose key goes to another record.</summary>
    private Row? Rekeyed()
    {
        HashSet<NodeKey?> given = [.. table.Wanted.Select(row => row.Key)];
        return table.Stored.Find(row =>
            row.Key is not null && (row.Match is { } next ? next.Key != row.Key : given.Contains(row.Key))
        );
    }

    private static string Described(Row row)
    {
        var values = row.Table.ValuesOf(row);
        var shown = row
            .Table.Roles.Content.Where(column => values[column] is not null)
            .Take(ValuesShown)
            .Select(column => (row.Table.Definition.Columns[column].Name, Text: ComparedTable.TextOf(values[column]!)))
            .Select(value => $"{value.Name} = '{ColumnValueException.Shortened(value.Text)}'")
            .ToList();
        return shown.Count == 0 ? "a record" : $"the record ({string.Join(", ", shown)})";
    }
}
