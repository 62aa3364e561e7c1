using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;

namespace XPathSql.Storage;

/// <summary>Reads the table that lists the documents.</summary>
internal class DocumentTable(StoreSql sql)
{
    private const string Select = "SELECT id, root, last, nodes, name, height, proxy_level FROM {document}";

    public static TableLayout Layout { get; } =
        new(
            "document",
            new("id", ColumnType.Int64),
            new("name", ColumnType.Text),
            new("root", ColumnType.Int64),
            new("last", ColumnType.Int64),
            new("height", ColumnType.Int32),
            new("nodes", ColumnType.Int64),
            new("bytes", ColumnType.Int64),
            new("proxy_level", ColumnType.Int32)
        );

    protected StoreSql Sql => sql;

    /// <summary>The tables in which every row belongs to one document.</summary>
    public static IEnumerable<TableLayout> OwnedTables(Schema schema) =>
        [.. schema.Tables, TableLayout.Xmlns, TableLayout.Id, TableLayout.Census];

    public Task<List<DocumentInfo>> ListAsync() =>
        sql.QueryAsync(
            "SELECT id, name, nodes, height, bytes, proxy_level FROM {document} ORDER BY id",
            row => new DocumentInfo
            {
                Id = row.Long(0),
                Name = row.GetString(1),
                Nodes = row.Long(2),
                Height = row.Int(3),
                Bytes = row.Long(4),
                ProxyLevel = row.IntOrNull(5),
            }
        );

    /// <summary>The documents with these ids, or all of them for null, a page at a time.</summary>
    public async IAsyncEnumerable<List<StoredDocument>> InOrderAsync(IEnumerable<long>? ids)
    {
        Task<List<StoredDocument>> ReadAsync(string condition, params object?[] values) =>
            sql.QueryAsync($"{Select} WHERE {condition} ORDER BY id LIMIT {SqlList.Longest}", Read, values);

        foreach (var some in ids?.Chunk(SqlList.Longest) ?? [])
            yield return await ReadAsync($"id IN ({SqlList.Integers(some)})").ConfigureAwait(false);
        for (
            var after = long.MinValue;
            ids is null && await ReadAsync("id > $1", after).ConfigureAwait(false) is [_, ..] some;
            after = some[^1].Id
        )
            yield return some;
    }

    public Task<Dictionary<string, StoredDocument>> FindAsync(IEnumerable<string> names) => FindAsync(names, "");

    /// <summary>Reports a problem for each of some documents, and one more if any id belongs to no document.</summary>
    public async Task<List<StoreProblem>> ProblemsOfAsync(List<long> ids, string problem, string orphaned)
    {
        List<StoreProblem> problems = [];
        await foreach (var some in InOrderAsync(ids).ConfigureAwait(false))
            problems.AddRange(some.Select(document => new StoreProblem(document.Name, problem)));
        return problems.Count < ids.Count ? [.. problems, new(null, orphaned)] : problems;
    }

    /// <summary>Refuses a role that cannot see all the documents, for work that must read them all.</summary>
    public async Task RequireAllVisibleAsync()
    {
        if (await sql.IsUnderPolicyAsync("document", "node").ConfigureAwait(false))
            throw new StoreException(
                "a row-level policy hides part of the store from this role, which so cannot fill a table from it"
            );
    }

    /// <summary>Finds documents by name. The clause is appended to the query.</summary>
    protected async Task<Dictionary<string, StoredDocument>> FindAsync(IEnumerable<string> names, string clause)
    {
        var found = new Dictionary<string, StoredDocument>();
        foreach (var chunk in names.Where(StoredText.IsValid).Order(StringComparer.Ordinal).Chunk(SqlList.Longest))
        {
            var query = $"{Select} WHERE name IN ({SqlList.Parameters(chunk.Length)}){clause}";
            await sql.QueryAsync(query, row => found[row.GetString(4)] = Read(row), [.. chunk]).ConfigureAwait(false);
        }
        return found;
    }

    private static StoredDocument Read(RowReader row) =>
        new(row.Long(0), row.Long(1), row.Long(2), row.Long(3))
        {
            Name = row.GetString(4),
            Height = row.Int(5),
            ProxyLevel = row.IntOrNull(6),
        };
}
