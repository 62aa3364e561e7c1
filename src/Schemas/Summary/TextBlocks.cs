using XPathSql.Schemas.Paths;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>Finds nodes through the text index, whose tables are described in sql/sqlite/text.sql.</summary>
internal sealed class TextBlocks(PlanScope scope, NodeTable table) : ITextIndex
{
    /// <summary>An entry has the text of a block of this many labels, counted from the document's first.</summary>
    public const int BlockLabels = 32;

    /// <summary>About how many rows a block has. Its other labels belong to text that has no row.</summary>
    private const int BlockRows = BlockLabels * 2 / 3;

    public double Entries => scope.Target.Catalog is { } catalog ? catalog.Documents + ((double)catalog.Nodes / BlockRows) : 0;

    /// <summary>The first label of the block that holds a label, in the document that begins at a root.</summary>
    public static long BlockOf(long label, long root) => label - ((label - root) % BlockLabels);

    /// <summary>Each visited document looks for its own blocks among all those that were found.</summary>
    public Estimate Price(TextScan scan, double documents)
    {
        var (type, blocks, costs, all) = (scan.Of, scan.Entries, scope.Costs, scope.Counts.Of(scan.Of));

        // The type's share of the rows in its parents' subtrees, or else of those in the whole store.
        var share = Math.Max(
            type.Paths?.Sum(path => (double)path.Nodes * path.Nodes / (path.Parent ?? path).NodesBelow) / type.Count ?? 0,
            all / scope.Counts.Nodes
        );
        var rows = Math.Min(all, Math.Max(blocks, 0.5) * (1 + (share * BlockRows)));
        var probes = blocks * 2 * Math.Max(type.Paths?.Count ?? 1, 1) * costs.Probe;
        return new(
            rows,
            probes + (documents * (costs.Probe + (blocks * costs.Entry / 4))) + (rows * costs.Fetch),
            (scan.Parts.Count * costs.TextSearch) + (blocks * costs.TextEntry)
        );
    }

    public Node Scan(RowSet rows, NodeType type, SqlTable entries, Demand demand) =>
        table.ByLabels(rows, type, Labels(rows.Document, type, entries), demand);

    public SqlSelect Search(SqlExpr pattern)
    {
        var entry = scope.Table("text", "entry");
        var index = scope.Dialect.IndexesTextInOwnTable ? scope.Table("text_index", "found") : entry;
        var found = index.On(new SqlBinary("LIKE", index["body"], pattern));
        return new(
            [new(entry["doc"]), new(entry["first"])],
            index == entry ? [found] : [found, entry.On(entry["id"].Is(index["rowid"]))]
        );
    }

    /// <summary>
    /// The ids of the nodes that overlap the blocks. Nodes on one path do not nest, so of those that start before a block, only
    /// the last can overlap it.
    /// </summary>
    private SqlSelect Labels(Document document, NodeType type, SqlTable blocks)
    {
        var paths = type.Paths?.Members ?? [];
        SqlValues each = new(PathTerms.Literals(paths), scope.Alias("path"));
        var (first, path) = (blocks["first"], paths is [var only] ? (SqlExpr)only.Id : each.Value);
        SqlTable OnPath(string alias, IdRange range, Func<SqlTable, SqlExpr> condition) =>
            table.In(
                table.HasDocumentColumn ? document : null,
                alias,
                range,
                "node_path",
                row => [row["path"].Is(path), condition(row)]
            );

        var before = OnPath("before", new(High: first, WithHigh: true), _ => True);
        var last = Select(before["id"], before) with { OrderBy = [new(before["id"], Descending: true)], Limit = 1 };
        var low = paths.Any(parent => parent.Children.Exists(child => child.Kind != NodeKind.Text))
            ? Fn("coalesce", new SqlScalar(last), first)
            : (SqlExpr)first;
        var node = OnPath(
            PlanScope.Label(type),
            new(low, first + BlockLabels, WithLow: true),
            row => All(NodeTable.Read(row, Field.End) >= first, table.HasDocumentColumn ? True : row["id"] + 0 <= document.Last)
        );
        var own = blocks.On(blocks["doc"].Is(document.Id));
        return Select(node["id"], paths.Length == 1 ? [own, node] : [own, each, node]);
    }
}
