using System.Text.RegularExpressions;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas;
using XPathSql.Schemas.Editing;
using XPathSql.Translator.Sql;

namespace XPathSql.Views;

/// <summary>
/// Reads and writes the rows of materialized tables by document, and compares them with the documents. The engine's catalogue
/// must be current.
/// </summary>
internal sealed partial class TableContents(StoreSql sql, QueryEngine engine, TableDdl ddl)
{
    /// <summary>The most document ids that one statement lists.</summary>
    public const int DocumentsPerStatement = 10_000;

    private const string Document = TableDefinition.Document;

    /// <summary>Splits documents into lists for one statement each. Null means all the documents, and is one batch.</summary>
    public static List<long[]?> Batches(IReadOnlyList<long>? documents) =>
        documents is null ? [null] : [.. documents.Chunk(DocumentsPerStatement)];

    /// <summary>Adds the rows of some documents, or of all.</summary>
    public async Task FillAsync(ExpressionScope scope, TableDefinition table, IReadOnlyList<long>? documents)
    {
        foreach (var some in Batches(documents))
            await RunAsync(
                    table.Request(scope, some),
                    (rows, _) => $"INSERT INTO {ddl.Identifier(table.Name)} ({Columns(table)})\n{rows}",
                    _ => true
                )
                .ConfigureAwait(false);
    }

    /// <summary>The rows that a table has for some documents, in the order in which their keys were given out.</summary>
    public async Task<List<Row>> StoredAsync(ComparedTable compared, IReadOnlyList<long> documents)
    {
        var (table, hasKey) = (compared.Definition, compared.Roles.Key is not null);

        var own = compared.Facts.UsersColumns(table).ConvertAll(column => HasOwnValue(column, compared.Facts.Columns[column]));
        var outputs = table
            .Columns.Select(column => ddl.Readable(SqlText.Quoted(column.Name), column))
            .Concat([Document, ddl.ReadableAddress(table, hasKey), string.Join(" OR ", own.Prepend("false"))]);
        var locking = own.Count > 0 && compared.Facts.CanUpdate ? ddl.KeepingAddresses(hasKey) : "";
        List<Row> rows = [];
        foreach (var some in documents.Chunk(DocumentsPerStatement))
        {
            rows.AddRange(
                await sql.QueryVerbatimAsync(
                        $"SELECT {string.Join(", ", outputs)} FROM {ddl.Identifier(table.Name)} "
                            + $"WHERE {Document} IN ({SqlList.Integers(some)}){locking}",
                        reader =>
                        {
                            var row = compared.NewRow(Values(reader, compared.Width + 2), isStored: true, null);
                            row.HasUsersValues = reader.GetBoolean(compared.Width + 2);
                            return row;
                        }
                    )
                    .ConfigureAwait(false)
            );
        }
        return [.. rows.OrderBy(row => row.Key?.Number)];
    }

    /// <summary>The rows that a table should have for some documents, each with the key of its node.</summary>
    public async Task<List<Row>> WantedAsync(ComparedTable compared, IReadOnlyList<long> documents)
    {
        var table = compared.Definition;
        var asked = table.Key() is null
            ? table with
            {
                Columns = [.. table.Columns, new(Document, TableDefinition.KeyXPath, XPathColumnType.Text)],
            }
            : table;
        string[] names = [.. Enumerable.Range(0, asked.Columns.Count + 1).Select(index => $"c{index}")];
        var outputs = table
            .Columns.Zip(names, (column, name) => ddl.Readable($"CAST({name} AS {ddl.TypeOf(column)})", column))
            .Concat(
                [
                    $"CAST({names[^1]} AS {ddl.DocumentType})",
                    names[asked.Columns.ToList().FindIndex(column => column.Name == asked.Key())],
                ]
            );
        List<Row> rows = [];
        foreach (var some in documents.Chunk(DocumentsPerStatement))
        {
            rows.AddRange(
                await RunAsync(
                        asked.Request(compared.Group.Scope, some),
                        (query, _) =>
                            $"WITH wanted ({string.Join(", ", names)}) AS ({query})\n"
                            + $"SELECT {string.Join(", ", outputs)} FROM wanted",
                        reader =>
                            compared.NewRow(
                                Values(reader, compared.Width + 1),
                                isStored: false,
                                NodeKey.Parse(reader.GetString(compared.Width + 1))
                            )
                    )
                    .ConfigureAwait(false)
            );
        }
        return rows;
    }

    /// <summary>Whether any of some columns is NULL in a row of some documents, or of any.</summary>
    public async Task<bool> HasNullAsync(
        TableDefinition table,
        IEnumerable<ColumnDefinition> columns,
        IReadOnlyList<long>? documents
    )
    {
        var condition =
            $"({string.Join(" OR ", columns.Select(column => $"{SqlText.Quoted(column.Name)} IS NULL"))})"
            + (documents is null ? "" : $" AND {Document} IN ({SqlList.Integers(documents)})");
        return await sql.QueryVerbatimAsync($"SELECT 1 FROM {ddl.Identifier(table.Name)} WHERE {condition} LIMIT 1", _ => true)
            .ConfigureAwait(false)
            is [_];
    }

    /// <summary>Refuses a snapshot that may miss documents committed by concurrent writers since it was taken.</summary>
    public async Task RequireLatestAsync()
    {
        if (engine.Catalog.Opened.IsConcurrent && await sql.Database.MayMissCommitsAsync(sql.Token).ConfigureAwait(false))
            throw new StoreException(
                "a table cannot be filled from all the documents in a REPEATABLE READ or SERIALIZABLE transaction, which may "
                    + "not see them all; use READ COMMITTED, or no transaction"
            );
    }

    public async Task ClearAsync(TableDefinition table, IReadOnlyList<long> documents)
    {
        foreach (var some in documents.Chunk(DocumentsPerStatement))
            await sql.ExecuteVerbatimAsync(
                    $"DELETE FROM {ddl.Identifier(table.Name)} WHERE {Document} IN ({SqlList.Integers(some)})"
                )
                .ConfigureAwait(false);
    }

    public async Task<long> CountAsync(TableDefinition table) =>
        (
            await sql.QueryVerbatimAsync($"SELECT count(*) FROM {ddl.Identifier(table.Name)}", row => row.Long(0))
                .ConfigureAwait(false)
        )[0];

    /// <summary>The ids of the documents whose rows are wrong. This includes removed documents that still have rows.</summary>
    public async Task<List<long>> CompareAsync(ExpressionScope scope, TableDefinition table)
    {
        var differing = await sql.QueryVerbatimAsync(
                $"SELECT DISTINCT {Document} FROM {ddl.Identifier(table.Name)} AS t "
                    + $"WHERE NOT EXISTS (SELECT 1 FROM {sql.Identifier("document")} AS d WHERE d.id = t.{Document})",
                row => row.Long(0)
            )
            .ConfigureAwait(false);
        for (
            var after = long.MinValue;
            await NextDocumentsAsync(after).ConfigureAwait(false) is [.., var last] some;
            after = last
        )
            differing.AddRange(await CompareAsync(scope, table, some).ConfigureAwait(false));
        return differing;
    }

    /// <summary>The same, for some stored documents only.</summary>
    public Task<List<long>> CompareAsync(ExpressionScope scope, TableDefinition table, IReadOnlyList<long> among)
    {
        var (name, columns) = (ddl.Identifier(table.Name), Columns(table));
        var numbered = string.Join(", ", Enumerable.Range(1, table.Columns.Count + 1));
        string Differences(string rows, IReadOnlyList<long> documents) =>
            $"SELECT DISTINCT {Document} FROM (SELECT {columns} FROM ("
            + $"SELECT {columns}, 1 AS {Document}_side FROM {name} WHERE {Document} IN ({SqlList.Integers(documents)})\n"
            + $"UNION ALL SELECT expected.*, -1 FROM ({rows}) AS expected) AS sides\n"
            + $"GROUP BY {numbered} HAVING sum({Document}_side) <> 0) AS uneven";

        return RunAsync(table.Request(scope, among), Differences, row => row.Long(0));
    }

    public Task<List<long>> DocumentsAsync() => sql.QueryAsync("SELECT id FROM {document} ORDER BY id", row => row.Long(0));

    private static string Columns(TableDefinition table) => string.Join(", ", table.QuotedColumns());

    /// <summary>The condition that a column that the user added has a value other than its default.</summary>
    private static string HasOwnValue(string column, string? byDefault) =>
        byDefault is not null && Constant().IsMatch(byDefault)
            ? $"coalesce(CAST({SqlText.Quoted(column)} AS text) <> CAST({byDefault} AS text), true)"
            : $"{SqlText.Quoted(column)} IS NOT NULL";

    [GeneratedRegex(@"^(-?[\d.]+|true|false|'[^']*'(::[\w ]+)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Constant();

    private static object?[] Values(RowReader reader, int count)
    {
        var values = new object?[count];
        for (var index = 0; index < count; index++)
            values[index] = reader.GetValue(index) is var value and not DBNull ? value : null;
        return values;
    }

    private Task<List<long>> NextDocumentsAsync(long after) =>
        sql.QueryAsync(
            $"SELECT id FROM {{document}} WHERE id > $1 ORDER BY id LIMIT {DocumentsPerStatement}",
            row => row.Long(0),
            after
        );

    /// <summary>Runs a statement that is built around the request's, for the given documents.</summary>
    private async Task<List<T>> RunAsync<T>(
        QueryRequest request,
        Func<string, IReadOnlyList<long>, string> around,
        Func<RowReader, T> read
    )
    {
        var prepared = await engine.Planner.PrepareAsync(request, sql.Token).ConfigureAwait(false);
        if (!prepared.Plan.Target.Distributed)
            return await RunAsync(prepared, request.DocumentIds ?? []).ConfigureAwait(false);

        List<T> all = [];
        async Task WholeAsync() => all = await RunAsync(prepared, request.DocumentIds ?? []).ConfigureAwait(false);
        if (
            await sql.AttemptAsync(WholeAsync, error => sql.Database.Is(error, Failure.NotShardable)).ConfigureAwait(false)
            is null
        )
            return all;

        // Citus can run any statement that names one document, by sending it unchanged to that document's shard.
        var documents =
            request.DocumentIds
            ?? await engine.Catalog.DocumentIdsAsync(prepared.Plan.Target, request.Selection, sql.Token).ConfigureAwait(false);
        foreach (var document in documents)
            all.AddRange(await RunAsync(prepared.For(document), [document]).ConfigureAwait(false));
        return all;

        Task<List<T>> RunAsync(PreparedQuery query, IReadOnlyList<long> documents) =>
            sql.QueryAsync(query.Statement with { Text = around(query.Statement.Text, documents) }, read);
    }
}
