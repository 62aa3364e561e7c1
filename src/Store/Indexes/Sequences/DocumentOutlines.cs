using System.Runtime.InteropServices;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Storage;
using XPathSql.Translator;
using XPathSql.Translator.Sequences;

namespace XPathSql.Indexes;

/// <summary>A node as the sequence index sees it. <c>Values</c> has the hash of its own value, or of each text child.</summary>
internal sealed class Outline
{
    public int Path { get; set; }

    public List<int> Values { get; } = [];

    public List<Outline> Children { get; } = [];
}

/// <summary>Reads stored documents as outlines, in any schema and whatever the order of their rows.</summary>
internal sealed class DocumentOutlines(StoreSql sql, NodeStorage storage)
{
    /// <summary>About this many nodes are in memory at once.</summary>
    private const int PageNodes = 50_000;

    private static readonly string Fits = $"nodes < {Symbols.TooManyNodes} AND height <= {Symbols.MostLevels}";

    /// <summary>The ids of evenly spread documents that have about <paramref name="nodes"/> nodes in all.</summary>
    public Task<List<long>> SampleAsync(int nodes) =>
        sql.QueryAsync(
            "SELECT id FROM (SELECT id, row_number() OVER (ORDER BY id) - 1 AS place, "
                + $"CAST(sum(nodes) OVER () AS bigint) AS total FROM {{document}} WHERE {Fits}) AS listed "
                + $"WHERE place % (1 + total / {nodes}) = 0 ORDER BY id",
            row => row.Long(0)
        );

    /// <summary>Null means all the documents. A document that is too large or too deep is not read, and has no outline.</summary>
    public async IAsyncEnumerable<(long Document, Outline? Root)> ReadAsync(IReadOnlyList<long>? documents)
    {
        await foreach (var some in new DocumentTable(sql).InOrderAsync(documents).ConfigureAwait(false))
        {
            var before = 0L;
            var pages = some.GroupBy(document => (before += Math.Min(document.Nodes, Symbols.TooManyNodes)) / PageNodes);
            foreach (var page in pages)
            {
                Dictionary<long, Outline> roots = [];
                var wanted = $"id IN ({SqlList.Integers(page.Select(document => document.Id))}) AND {Fits}";
                await storage.ScanAsync(sql, wanted, Symbols.LongestValue, Builder(roots)).ConfigureAwait(false);
                foreach (var document in page)
                    yield return (document.Id, roots.GetValueOrDefault(document.Id));
            }
        }
    }

    /// <summary>Takes nodes in any order, and puts each document's outline in <paramref name="roots"/>.</summary>
    private static Action<long, StoredNode> Builder(Dictionary<long, Outline> roots)
    {
        Dictionary<(long Document, long Id), Outline> nodes = [];
        Outline At(long document, long id) => CollectionsMarshal.GetValueRefOrAddDefault(nodes, (document, id), out _) ??= new();
        return (document, node) =>
        {
            // A text node has no path, and gives its value to its parent.
            var owner = At(document, node.Path is null ? node.Parent ?? 0 : node.Id);
            if (node.Path == 0)
                roots[document] = owner;
            else if (node.Path is { } path)
            {
                owner.Path = path;
                At(document, node.Parent ?? 0).Children.Add(owner);
            }
            if (node.Value is { } value && Symbols.IsKept(value))
                owner.Values.Add(ValueHash.Of(value));
        };
    }
}
