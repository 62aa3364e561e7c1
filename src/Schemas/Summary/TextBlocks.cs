using XPathSql.Schemas.Paths;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Unicode;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>The way from the text index to nodes. Its tables are described in sql/sqlite/text.sql.</summary>
internal sealed class TextBlocks(PlanScope scope, NodeTable table)
{
    public SqlSelect Like(SqlExpr pattern)
    {
        var entry = scope.Table("text", "entry");
        var index = scope.Dialect.IndexesTextInOwnTable ? scope.Table("text_index", "found") : entry;
        var found = index with { Conditions = [new SqlBinary("LIKE", index["body"], pattern)] };
        return new(
            [new(entry["doc"]), new(entry["first"])],
            index == entry ? [found] : [found, entry with { Conditions = [entry["id"].Is(index["rowid"])] }]
        );
    }

    /// <summary>
    /// A way into the node table for the nodes that reach into the blocks. Those on one path do not nest, so only the last to
    /// start before a block can do so.
    /// </summary>
    public SqlSelect Labels(Document document, NodeType type, SqlTable blocks)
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
            new(low, first + TextKey.BlockLabels, WithLow: true),
            row => All(NodeTable.Read(row, Field.End) >= first, table.HasDocumentColumn ? True : row["id"] + 0 <= document.Last)
        );
        var own = blocks with { Conditions = [blocks["doc"].Is(document.Id)] };
        return Select(node["id"], paths.Length == 1 ? [own, node] : [own, each, node]);
    }
}
