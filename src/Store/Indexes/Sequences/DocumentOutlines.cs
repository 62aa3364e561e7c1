using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Translator;
using XPathSql.Translator.Sequences;

namespace XPathSql.Indexes;

/// <summary>A node as the sequence index sees it. Its values are the hashes of its own, or of its text nodes.</summary>
internal sealed class Outline
{
    public int Path { get; set; }

    public List<int> Values { get; } = [];

    public List<Outline> Children { get; } = [];
}

/// <summary>Reads stored documents as outlines, in any schema and whatever the order of their rows.</summary>
internal sealed class DocumentOutlines(Database database, Schema schema, CancellationToken cancellationToken)
{
    /// <summary>About as many nodes are in memory at once.</summary>
    private const int PageNodes = 50_000;

    private static readonly string Fits = $"nodes < {Symbols.TooManyNodes} AND height <= {Symbols.MostLevels}";

    /// <summary>The ids of documents from all over the store, with about so many nodes in all.</summary>
    public Task<List<long>> SampleAsync(int nodes) =>
        database.QueryAsync(
            "SELECT id FROM (SELECT id, row_number() OVER (ORDER BY id) - 1 AS place, "
                + $"CAST(sum(nodes) OVER () AS bigint) AS total FROM {{document}} WHERE {Fits}) AS listed "
                + $"WHERE place % (1 + total / {nodes}) = 0 ORDER BY id",
            row => row.Long(0),
            cancellationToken
        );

    /// <summary>With no ids, all the documents. One that is too large or too deep is not read, and has no outline.</summary>
    public async IAsyncEnumerable<(long Document, Outline? Root)> ReadAsync(IReadOnlyList<long>? documents)
    {
        await foreach (
            var some in new DocumentTable(database, schema).InOrderAsync(documents, cancellationToken).ConfigureAwait(false)
        )
        {
            var before = 0L;
            var pages = some.GroupBy(document => (before += Math.Min(document.Nodes, Symbols.TooManyNodes)) / PageNodes);
            foreach (var page in pages)
            {
                Dictionary<long, Outline> roots = [];
                await database
                    .ScanAsync(RowsOf(page.Select(document => document.Id)), rows => Build(rows, roots), cancellationToken)
                    .ConfigureAwait(false);
                foreach (var document in page)
                    yield return (document.Id, roots.GetValueOrDefault(document.Id));
            }
        }
    }

    private static void Build(DbDataReader rows, Dictionary<long, Outline> roots)
    {
        Dictionary<(long Document, long Id), Outline> nodes = [];
        Outline At(long document, long id) =>
            nodes.TryGetValue((document, id), out var known) ? known : nodes[(document, id)] = new();
        static void AddValue(Outline owner, string? value)
        {
            if (value is not null && Symbols.IsKept(value))
                owner.Values.Add(ValueHash.Of(value));
        }

        while (rows.Read())
        {
            var (document, row) = (rows.Long(0), TreeRow.Read(rows));
            if (row.Path == 0)
            {
                roots[document] = At(document, row.Id);
                continue;
            }

            // A text node has no path, and gives its value to its parent.
            var parent = At(document, row.Parent ?? 0);
            var node = row.Path is null ? parent : At(document, row.Id);
            if (row.Path is { } own)
            {
                node.Path = own;
                parent.Children.Add(node);
            }

            AddValue(parent, row.Lead);
            AddValue(node, row.Value);
        }
    }

    private string RowsOf(IEnumerable<long> documents)
    {
        static string Short(string text) => $"CASE WHEN length({text}) <= {Symbols.LongestValue} THEN {text} END";

        var (id, parent, lead) = schema.TreeColumns;
        var own = schema.NumbersAcrossDocuments(database.Kind) ? "t.id BETWEEN d.root AND d.last" : "t.doc = d.id";

        // OFFSET 0 makes PostgreSQL probe for each document, whatever its statistics say of a table that is being loaded.
        var nodes =
            database.Kind == DatabaseKind.Sqlite
                ? $"{{node}} AS t ON {own}"
                : $"LATERAL (SELECT * FROM {{node}} AS t WHERE {own} OFFSET 0) AS t";
        return $"SELECT d.id, t.{id}, t.{parent}, t.path, {Short(lead)}, {Short("t.value")} "
            + $"FROM (SELECT id, root, last FROM {{document}} WHERE id IN ({SqlList.Integers(documents)}) AND {Fits}) AS d "
            + $"CROSS JOIN {nodes}";
    }
}
