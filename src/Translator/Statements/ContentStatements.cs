using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>
/// The statements in which each node is followed by the stored rows of its subtree, so that content of any size streams.
/// </summary>
internal static class ContentStatements
{
    /// <summary>The name of the <c>value</c> column of a statement in which a value may go on in further rows.</summary>
    public const string Piece = "piece";

    /// <summary>
    /// For markup: <c>document</c>, <c>id</c>, <c>parent</c>, <c>path</c>, the schema's own column,  <c>value</c>, <c>xmlns</c>,
    /// <c>rank</c>. Only a result's first row has a <c>document</c>.
    /// </summary>
    public static SqlQuery Subtrees(this StatementWriter writer, Expr set, Page page) =>
        Expanded(writer, set, page, type => IsBare(writer.Scope, type), each => ForMarkup(writer.Scope, each));

    /// <summary>
    /// For string-values: <c>document</c>, <c>value</c>, <c>id</c>, <c>path</c>, and <c>rank</c> if there can be namespace
    /// nodes. Where a value may be too long for one row, a result's further rows have only a <see cref="Piece"/>.
    /// </summary>
    public static SqlQuery Texts(this StatementWriter writer, Expr set, Page page) =>
        Expanded(
            writer,
            set,
            page,
            type =>
                !writer.Scope.Navigation.MayLackValue(type)
                || type.Paths?.Any(path => path.Marks.HasFlag(PathMarks.Large)) == false,
            each => ForText(writer, each)
        );

    private static SqlSelect Expanded(
        StatementWriter writer,
        Expr set,
        Page page,
        Func<NodeType, bool> isOneRow,
        Func<Subtree, SqlOutput[]> columns
    )
    {
        var limit = page.Reach;
        var (_, source, hits, _) = writer.Find(set, Goal.InOrder(limit));
        Subtree Expand(RowSet rows, Node hit, SqlExpr document)
        {
            if (isOneRow(hit.Type))
                return new(rows, document, hit, hit, False, True);

            // A node with no subtree joins one arbitrary row, and supplies the columns itself.
            var (isTree, root) = (hit.Is(Kinds.Container), writer.Scope.Navigation.Root(rows.Document));
            var (first, last) = True.Equals(isTree)
                ? (hit.Id, hit.End)
                : (If(isTree, hit.Id, root.Id), If(isTree, hit.End, root.Id));
            var row = writer.Scope.Navigation.Stored(rows, first, last);
            return new(rows, document, hit, row, isTree, row.Id.Is(first));
        }

        if (writer.Scope.Target.Distributed)
        {
            // Each shard expands its own nodes, and the coordinator sorts.
            var order = hits.Node.Order();
            var limited = limit is null
                ? hits.Node
                : hits.Rows.Stage("limited", select => select with { OrderBy = order, Limit = limit }).Carry(hits.Node);
            var subtree = Expand(hits.Rows, limited, source.Document["name"]);
            var outputs = columns(subtree);
            var (shards, toTop) = writer.Span(source, hits.Rows);
            return StatementWriter.Finish(
                source,
                shards,
                [.. outputs.Select(column => column with { Value = toTop(column.Value, column.Name ?? "value") })],
                limited.Identity.Concat(subtree.IsOneRow ? [] : [subtree.Row.Id]).Select(key => toTop(key, "place")),
                null
            );
        }

        var (rows, export) = writer.Span(source, hits.Rows, hits.Node.Order(), limit);
        Node hit = new(hits.Type, field => export(hits.Node[field], field.Name));
        SqlExpr[] keys = [.. hits.Node.Order().Select(order => export(order.Key, "place"))];
        var name = writer.DocumentName(source, rows);
        if (isOneRow(hit.Type) && !writer.Scope.Navigation.SeldomHasValue(hit.Type))
            return page.Of(StatementWriter.Finish(source, rows, columns(Expand(rows, hit, name)), keys, limit));

        // Nested loops over sorted nodes keep the rows in order. Sorting them again would spool the whole result.
        var sorted = StatementWriter.InOrder(rows, keys);
        var results = rows.Stage("result", select => page.Of(select with { OrderBy = sorted, Fenced = true }));
        return rows.Select(columns(Expand(rows, results.Carry(hit), results.Export(name, "document")))) with
        {
            With = source.Layers,
        };
    }

    /// <summary>The node's own row is all its markup.</summary>
    private static bool IsBare(PlanScope scope, NodeType type) =>
        !type.Kinds.Meets(Kinds.Container)
        || (
            scope.Target.Catalog is { HasDeclarations: false }
            && !scope.Navigation.MayLackValue(type)
            && type.Paths?.All(path => path.Children.All(child => child.Kind == NodeKind.Text)) == true
        );

    private static SqlOutput[] ForMarkup(PlanScope scope, Subtree each)
    {
        var (row, xmlns, id) = (each.Row, scope.Table("xmlns"), scope.Navigation.RowId);
        var declared = xmlns with { Conditions = [xmlns["doc"].Is(each.Rows.Document.Id), xmlns["element"].Is(row[id])] };
        var declarations =
            each.IsOneRow || scope.Target.Catalog is { HasDeclarations: false }
                ? new SqlNull(SqlType.Text)
                : If(
                    row.Is(Kinds.Element),
                    new SqlScalar(Select(scope.Functions.Join(new SqlCast(xmlns["name"], SqlType.Text), Text(" ")), declared))
                );
        return
        [
            new(If(each.IsFirst, each.Document), "document"),
            new(each[id], "id"),
            new(each.IsOneRow ? new SqlNull(SqlType.Integer) : row[scope.Navigation.ParentRowId], "parent"),
            new(each[Field.Path], "path"),
            scope.Navigation.ReadersColumn(each.IsOneRow ? null : row),
            new(each[Field.Value], "value"),
            new(declarations, "xmlns"),
            new(each.Hit[Field.Rank], "rank"),
        ];
    }

    private static SqlOutput[] ForText(StatementWriter writer, Subtree each)
    {
        var (row, hit) = (each.Row, each.Hit);
        var value = each.IsOneRow ? writer.Lowerer.Strings.ValueOf(new(each.Rows, hit)) : each[Field.Value];
        if (!each.IsOneRow)
        {
            each.Rows.Where(Any(row[Field.Kind].IsNot((int)NodeKind.Attribute), each.IsFirst));
            value = If(each.IsFirst, value, writer.Scope.Navigation.TextIn(row));
        }

        return
        [
            new(If(each.IsFirst, each.Document), "document"),
            new(value, each.IsOneRow ? "value" : Piece),
            new(If(each.IsFirst, new SqlCast(hit[writer.Scope.Navigation.RowId], SqlType.Integer)), "id"),
            new(If(each.IsFirst, hit[Field.Path]), "path"),
            .. hit.Kinds.Meets(Kinds.Namespace) ? [new SqlOutput(hit[Field.Rank], "rank")] : Array.Empty<SqlOutput>(),
        ];
    }

    /// <summary>A result, and one stored row of its subtree.</summary>
    private sealed record Subtree(RowSet Rows, SqlExpr Document, Node Hit, Node Row, SqlExpr IsTree, SqlExpr IsFirst)
    {
        public bool IsOneRow => Row == Hit;

        public SqlExpr this[Field field] => True.Equals(IsTree) ? Row[field] : If(IsTree, Row[field], Hit[field]);
    }
}
