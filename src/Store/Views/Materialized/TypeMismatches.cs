using XPathSql.Querying;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>Warns of the values that are NULL in a view because they do not fit their column's type.</summary>
internal static class TypeMismatches
{
    /// <summary>Checks a materialized view, for some documents or all. Flattened tables always have types that fit.</summary>
    public static async Task<List<LoadWarning>> OfTableAsync(
        MaterializedTables tables,
        TableGroup group,
        IReadOnlyList<long>? documents
    )
    {
        var table = group.Tables[0];
        var typed = table.Columns.Where(column => CanMismatch(column.Type)).ToList();
        if (group.Shape is not null || typed.Count == 0)
            return [];
        List<LoadWarning> warnings = [];
        foreach (var some in TableContents.Batches(documents))
        {
            if (await tables.Contents.HasNullAsync(table, typed, some).ConfigureAwait(false))
                warnings.AddRange(
                    await FindAsync(tables.Engine, table.Name, table.Request(group.Scope, some), tables.Token)
                        .ConfigureAwait(false)
                );
        }
        return warnings;
    }

    /// <summary>Gives a warning for each column that has such values, with their number and the first of them.</summary>
    public static async Task<List<LoadWarning>> FindAsync(
        QueryEngine engine,
        string view,
        QueryRequest rows,
        CancellationToken cancellationToken
    )
    {
        var typed = rows.Columns.Where(column => column.Type is { } type && CanMismatch(type)).ToList();
        if (typed.Count == 0)
            return [];

        // The order decides which rows are within a limit, and may be by any column.
        var columns = rows.Options.OrderBy is [_, ..] ? rows.Columns : typed;
        rows = rows with { Kind = StatementKind.Table, Columns = columns, ChecksPolicy = false };
        var query = await engine
            .StartAsync(rows with { Options = rows.Options with { OnHint = null } }, cancellationToken)
            .ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        var found = new (long Count, string Document, string Value)[columns.Count];
        while (await query.ReadAsync().ConfigureAwait(false))
        {
            for (var index = 0; index < columns.Count; index++)
            {
                if (query.Row.TextOrNull(1 + columns.Count + index) is { } value && found[index].Count++ == 0)
                    found[index] = (1, query.Row.GetString(0), value);
            }
        }

        return
        [
            .. found
                .Zip(query.Prepared.Bound.ColumnPlans)
                .Where(each => each.First.Count > 0)
                .Select(each => new LoadWarning
                {
                    Document = each.First.Document,
                    Message =
                        $"{view}.{each.Second.Name} is NULL for {each.First.Count} "
                        + $"{(each.First.Count == 1 ? "value that is" : "values that are")} "
                        + $"not {CellValues.Describe(each.Second.Type)}. "
                        + $"The first is '{ColumnValueException.Shortened(each.First.Value)}'.",
                }),
        ];
    }

    /// <summary>The warning as text that names its document, for a call that reports only strings.</summary>
    public static string AsHint(LoadWarning warning) => $"{warning.Document}: {warning.Message}";

    private static bool CanMismatch(XPathColumnType type) =>
        type is not (XPathColumnType.Text or XPathColumnType.Xml or XPathColumnType.List);
}
