using XPathSql.Schemas;
using XPathSql.Translator.Sql;

namespace XPathSql.Views;

/// <summary>Writes the differences between a table's stored rows and its wanted ones, once they have been matched.</summary>
internal sealed class RowChanges(MaterializedTables tables, ComparedTable table, Func<long, long> successorOf)
{
    /// <summary>SQLite's driver finds each parameter by its name, in time that grows with their number.</summary>
    private const int MostValues = 600;

    private const string Document = TableDefinition.Document;

    private string Name => tables.Ddl.Identifier(table.Definition.Name);

    private IEnumerable<string> Columns => table.Definition.QuotedColumns();

    private IEnumerable<string> Types => table.Definition.Columns.Select(tables.Ddl.TypeOf).Append(tables.Ddl.DocumentType);

    private (string Column, string Type) Address => tables.Ddl.AddressOf(table.Definition, table.Roles.Key is not null);

    /// <summary>Citus cannot change the column by which a row is sharded.</summary>
    private bool CanMove => !tables.Header.Distributed;

    public async Task DeleteAsync()
    {
        var gone = table.Stored.FindAll(row => row.Match is null);
        var kept = table.Stored.Where(row => row.Match is not null).Select(row => row.Document).ToHashSet();
        await tables
            .Contents.ClearAsync(table.Definition, [.. gone.Select(row => row.Document).Distinct().Except(kept)])
            .ConfigureAwait(false);
        foreach (
            var some in gone.Where(row => kept.Contains(row.Document)).GroupBy(Shard).SelectMany(rows => rows.Chunk(MostValues))
        )
        {
            object?[] values = [.. some.Select(row => table.ValuesOf(row)[^1])];
            var these =
                $"FROM {Name} WHERE {Address.Column} IN ({SqlList.Parameters(values.Length, Address.Type)})"
                + (Shard(some[0]) is { } document ? $" AND {Document} = {document}" : "");

            // Fewer are deleted where the user's foreign key has cascaded within the table.
            if (
                await tables.Sql.ExecuteVerbatimAsync($"DELETE {these}", values).ConfigureAwait(false) < some.Length
                && (
                    table.Roles.Key is null && table.Facts.Referrers.Count == 0
                    || await tables.Sql.QueryVerbatimAsync($"SELECT 1 {these}", _ => 1, values).ConfigureAwait(false) is [_, ..]
                )
            )
                throw NotWritten();
        }
    }

    /// <summary>Call it after the deletions in all the tables, and after updating the tables that this one refers to.</summary>
    public async Task UpdateAndInsertAsync()
    {
        var pairs = table.Stored.FindAll(row => row.Match is not null);
        var changed = pairs.ToLookup(row => row.Exact != row.Match!.Exact || row.Match.Document != successorOf(row.Document));
        foreach (var wave in InSafeOrder([.. changed[true]]))
            await UpdateAsync(wave).ConfigureAwait(false);
        await MoveAsync(CanMove ? changed[false] : pairs).ConfigureAwait(false);

        // If a document keeps no row, the database inserts all its rows in one statement, which is faster.
        var kept = pairs.Select(row => row.Match!.Document).ToHashSet();
        var added = table.Wanted.Where(row => row.Match is null).ToLookup(row => kept.Contains(row.Document));
        await tables
            .Contents.FillAsync(table.Group.Scope, table.Definition, [.. added[false].Select(row => row.Document).Distinct()])
            .ConfigureAwait(false);
        foreach (var some in added[true].Chunk(Math.Max(1, MostValues / (table.Width + 1))))
        {
            var (rows, values) = Values([.. Types], some.Select(table.ValuesOf));
            await tables
                .Sql.ExecuteVerbatimAsync($"INSERT INTO {Name} ({string.Join(", ", Columns)}) {rows}", values)
                .ConfigureAwait(false);
        }
    }

    private static (string Sql, object?[] Values) Values(string[] types, IEnumerable<object?[]> rows)
    {
        List<object?> values = [];
        string Parameter(object? value, string type)
        {
            values.Add(value);
            return $"CAST(${values.Count} AS {type})";
        }

        var text = "VALUES " + string.Join(", ", rows.Select(row => $"({string.Join(", ", row.Zip(types, Parameter))})"));
        return (text, [.. values]);
    }

    /// <summary>
    /// Splits updates into waves, because databases check a unique index after each row. A row that takes over another row's
    /// unique value, as when positions shift, comes in a later wave. Rows that swap values have no safe order. They come last,
    /// and the index may refuse them.
    /// </summary>
    private IEnumerable<IEnumerable<Row>> InSafeOrder(List<Row> changed)
    {
        var names = table.Definition.Columns.Select(column => column.Name).Append(Document).ToList();
        List<(Row First, Row Then)> needs = [];
        foreach (var key in changed.Count < 2 ? [] : table.Facts.UniqueKeys)
        {
            int[] columns =
            [
                .. key.Select(name => names.FindIndex(each => each.Equals(name, StringComparison.OrdinalIgnoreCase))),
            ];
            if (columns.Contains(-1))
                continue;
            Dictionary<ulong, Row> holders = [];
            foreach (var row in changed)
                holders.TryAdd(table.Hash(table.ValuesOf(row), columns), row);
            foreach (var row in changed)
            {
                if (
                    holders.GetValueOrDefault(table.Hash(table.ValuesOf(row.Match!), columns), row) is var holder
                    && holder != row
                )
                    needs.Add((holder, row));
            }
        }

        var waiting = needs.GroupBy(need => need.Then).ToDictionary(each => each.Key, each => each.Count());
        var followers = needs.ToLookup(need => need.First, need => need.Then);
        for (var wave = changed.FindAll(row => !waiting.ContainsKey(row)); wave.Count > 0;)
        {
            yield return wave;
            wave = [.. wave.SelectMany(row => followers[row]).Where(row => --waiting[row] == 0)];
        }
        yield return waiting.Where(each => each.Value > 0).Select(each => each.Key);
    }

    /// <summary>Sets only the columns that differ, for the sake of triggers and privileges that name columns.</summary>
    private async Task UpdateAsync(IEnumerable<Row> wave)
    {
        var (names, types) = (Columns.ToList(), Types.ToList());
        foreach (var some in wave.Chunk(SqlList.Longest))
        {
            var alike = some.Select(row => (Old: table.ValuesOf(row), New: table.ValuesOf(row.Match!)))
                .Select(row =>
                    (
                        row.Old,
                        row.New,
                        Columns: Enumerable
                            .Range(0, table.Width + (CanMove ? 1 : 0))
                            .Where(column => !Equals(row.Old[column], row.New[column]))
                            .ToList()
                    )
                )
                .Where(row => row.Columns.Count > 0)
                .GroupBy(row => string.Join(',', row.Columns));
            foreach (
                var batch in alike.SelectMany(rows => rows.Chunk(Math.Max(1, MostValues / (rows.First().Columns.Count + 2))))
            )
            {
                var columns = batch[0].Columns;
                var (rows, values) = Values(
                    [tables.Ddl.DocumentType, Address.Type, .. columns.Select(column => types[column])],
                    batch.Select(row => (object?[])[.. row.Old[^2..], .. columns.Select(column => row.New[column])])
                );
                var text =
                    $"UPDATE {Name} AS t SET "
                    + string.Join(", ", columns.Select((column, index) => $"{names[column]} = v.column{index + 3}"))
                    + $" FROM ({rows}) AS v WHERE t.{Address.Column} = v.column2"
                    + (tables.Header.Distributed ? $" AND t.{Document} = v.column1" : "");
                if (await tables.Sql.ExecuteVerbatimAsync(text, values).ConfigureAwait(false) < batch.Length)
                    throw NotWritten();
            }
        }
    }

    /// <summary>Moves the remaining rows of each replaced document to the document that replaces it.</summary>
    private async Task MoveAsync(IEnumerable<Row> rows)
    {
        var moving = rows.Where(row => row.Document != row.Match!.Document).GroupBy(row => row.Document);
        foreach (var some in moving.Chunk(SqlList.Longest))
        {
            var old = SqlList.Integers(some.Select(each => each.Key));
            var pairs = SqlList.Values(some.Select(each => new[] { each.Key, successorOf(each.Key) }));
            var all = table.Facts.Columns.Keys.Where(name => name != Document).Select(SqlText.Quoted).ToList();
            var text = CanMove
                ? $"UPDATE {Name} AS t SET {Document} = v.column2 FROM {pairs} AS v WHERE t.{Document} = v.column1"
                : $"INSERT INTO {Name} ({string.Join(", ", all)}, {Document}) "
                    + $"SELECT {string.Join(", ", all.Select(name => $"t.{name}"))}, "
                    + $"v.column2 FROM {Name} AS t JOIN {pairs} AS v ON t.{Document} = v.column1 WHERE t.{Document} IN ({old})";
            if (await tables.Sql.ExecuteVerbatimAsync(text).ConfigureAwait(false) < some.Sum(each => each.Count()))
                throw NotWritten();
            if (!CanMove)
                await tables.Contents.ClearAsync(table.Definition, [.. some.Select(each => each.Key)]).ConfigureAwait(false);
        }
    }

    /// <summary>On Citus an address means one row only together with the row's document.</summary>
    private long? Shard(Row row) => tables.Header.Distributed ? row.Document : null;

    private StoreException NotWritten() =>
        new(
            $"a row of the table '{table.Definition.Name}' could not be written: a row-level policy or a trigger is in the way, "
                + "or another transaction has just changed it"
        )
        {
            Code = ErrorCode.Conflict,
        };
}
