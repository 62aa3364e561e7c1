using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

internal sealed partial class Statements
{
    /// <summary>
    /// Each node followed by the stored rows of its subtree: <c>document</c>, <c>id</c>, <c>parent</c>, <c>path</c>,
    /// <c>lead</c>, <c>value</c>, <c>xmlns</c>, <c>rank</c>. Only a result's first row has a <c>document</c>.
    /// </summary>
    public SqlQuery Subtrees(Expr set, long? limit)
    {
        set = Rewrite(set, limit);
        var source = Documents(set);
        var hits = Hits(set, source, limit);
        if (scope.Target.Distributed)
        {
            // Each shard expands its own nodes, and the coordinator sorts.
            var limited = limit is null
                ? hits.Node
                : hits
                    .Rows.Stage("limited", select => select with { OrderBy = hits.Node.Order(), Limit = limit })
                    .Carry(hits.Node);
            var (columns, order) = Expand(hits.Rows, limited, source.Document["name"]);
            var (shards, toTop) = Span(source, hits.Rows);
            return Finish(
                source,
                shards,
                [.. columns.Select(column => column with { Value = toTop(column.Value, column.Name ?? "value") })],
                [.. limited.Identity.Append(order).Select(key => toTop(key, "place"))],
                null
            );
        }

        var (rows, export) = Span(source, hits.Rows, hits.Node.Order(), limit);
        Node hit = new(hits.Type, field => export(hits.Node[field], field.Name));
        SqlExpr[] keys = [.. hits.Node.Order().Select(order => export(order.Key, "place"))];
        if (IsOneRow(hit.Type))
            return Finish(source, rows, Expand(rows, hit, DocumentName(source, rows)).Columns, keys, limit);

        // Nested loops over sorted nodes keep the rows in order. Sorting them again would spool the whole result.
        var sorted = InOrder(rows, keys);
        hit = rows.Stage("result", select => select with { OrderBy = sorted, Limit = limit, Fenced = true }).Carry(hit);
        return rows.Select(Expand(rows, hit, DocumentName(source, rows)).Columns) with { With = source.Layers };
    }

    private bool IsOneRow(NodeType type) =>
        !type.Kinds.Meets(Kinds.Container)
        || (
            scope.Target.Catalog is { HasDeclarations: false }
            && !scope.Navigation.MayLackValue(type)
            && type.Paths?.All(path => path.Children.All(child => child.Kind == NodeKind.Text)) == true
        );

    private (SqlOutput[] Columns, SqlExpr Order) Expand(RowSet rows, Node hit, SqlExpr document)
    {
        var isTree = IsOneRow(hit.Type) ? False : hit.Is(Kinds.Container);

        // A node with no subtree joins one arbitrary row, and supplies the columns itself.
        var first = If(isTree, hit.Id, rows.Document.Root);
        var row = False.Equals(isTree) ? hit : scope.Navigation.Stored(rows, first, If(isTree, hit.End, rows.Document.Root));
        SqlOutput Column(Field field) => new(If(isTree, row[field], hit[field]), field.Name);

        var xmlns = scope.Table("xmlns");
        SqlExpr declarations =
            row == hit || scope.Target.Catalog is { HasDeclarations: false }
                ? new SqlNull(SqlType.Text)
                : If(
                    row.Is(Kinds.Element),
                    new SqlScalar(
                        Select(
                            scope.Functions.Join(new SqlCast(xmlns["name"], SqlType.Text), Text(" ")),
                            xmlns with
                            {
                                Conditions = [xmlns["doc"].Is(rows.Document.Id), xmlns["element"].Is(row.Id)],
                            }
                        )
                    )
                );
        SqlOutput[] columns =
        [
            new(row == hit ? document : If(row.Id.Is(first), document), "document"),
            Column(Field.Id),
            new(row == hit ? new SqlNull(SqlType.Integer) : row[Field.Parent], "parent"),
            Column(Field.Path),
            new(row == hit ? new SqlNull(SqlType.Text) : row[Field.Lead], "lead"),
            Column(Field.Value),
            new(declarations, "xmlns"),
            new(hit[Field.Rank], "rank"),
        ];
        return (columns, row == hit ? 0 : row.Id);
    }
}
