using System.Xml.XPath;
using XPathSql.Databases;
using XPathSql.Translator;

namespace XPathSql.Catalog;

/// <summary>The path summary as a user sees it: merged over prefixes, in depth-first order.</summary>
internal static class PathListing
{
    public static async Task<IReadOnlyList<PathInfo>> ReadAsync(StoreSql sql, StoreHeader header)
    {
        // The stored counts include the documents that a row-level policy hides.
        var paths = await sql.IsUnderPolicyAsync("document").ConfigureAwait(false)
            ? $"(SELECT id, parent, name, seen.nodes FROM {{path}} "
                + $"JOIN ({header.Storage.CountByPath(null)}) AS seen ON seen.path = id)"
            : PathTable.From(header);
        var rows = await sql.QueryAsync(
                $$"""
                SELECT p.id, p.parent, n.kind, n.uri, n.local_name, n.prefix, p.nodes
                FROM {{paths}} AS p JOIN {name} AS n ON n.id = p.name WHERE p.id > 0 AND p.nodes > 0 ORDER BY p.id
                """,
                row =>
                    (
                        Id: row.Int(0),
                        Parent: row.Int(1),
                        Path: new PathInfo
                        {
                            Kind = KindOf((NodeKind)row.Int(2)),
                            NamespaceUri = row.GetString(3),
                            LocalName = row.GetString(4),
                            Prefix = row.GetString(5),
                            Nodes = row.Long(6),
                        }
                    )
            )
            .ConfigureAwait(false);

        var root = new Branch(new());
        var byId = new Dictionary<int, Branch> { [0] = root };
        var merged = new Dictionary<(Branch, XPathNodeType, string, string), Branch>();
        foreach (var (id, parentId, path) in rows)
        {
            var parent = byId.GetValueOrDefault(parentId) ?? throw new StoreException("the path summary is damaged; run a check");
            var key = (parent, path.Kind, path.NamespaceUri, path.LocalName);
            if (!merged.TryGetValue(key, out var branch))
                parent.Children.Add(merged[key] = branch = new(path with { Depth = parent.Path.Depth + 1, Nodes = 0 }));
            branch.Add(path);
            byId[id] = branch;
        }

        var listed = new List<PathInfo>();
        for (var pending = new Stack<Branch>([root]); pending.TryPop(out var branch);)
        {
            if (branch != root)
                listed.Add(branch.Path);
            foreach (var child in branch.Children.OrderBy(child => child.Path.Kind != XPathNodeType.Attribute).Reverse())
                pending.Push(child);
        }

        return listed;
    }

    private static XPathNodeType KindOf(NodeKind kind) =>
        kind switch
        {
            NodeKind.Attribute => XPathNodeType.Attribute,
            NodeKind.Comment => XPathNodeType.Comment,
            NodeKind.ProcessingInstruction => XPathNodeType.ProcessingInstruction,
            _ => XPathNodeType.Element,
        };

    private sealed class Branch(PathInfo path)
    {
        private long mostNodes;

        public PathInfo Path { get; private set; } = path;

        public List<Branch> Children { get; } = [];

        public void Add(PathInfo variant)
        {
            var prefix = variant.Nodes > mostNodes ? variant.Prefix : Path.Prefix;
            Path = Path with { Nodes = Path.Nodes + variant.Nodes, Prefix = prefix };
            mostNodes = Math.Max(mostNodes, variant.Nodes);
        }
    }
}
