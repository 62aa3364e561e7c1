using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>Nodes written as XML by the database, for the <c>xml</c> columns of tables and views.</summary>
internal sealed partial class Planner
{
    /// <summary>The markup of a set's first node, NULL when it has none.</summary>
    public SqlExpr Markup(Expr set, Focus focus)
    {
        var top = Nodes(new Filter(set, [new Comparison(Operator.Equal, new ContextPosition(), new NumberConstant(1))]), focus);
        if (top.Type.IsEmpty)
            return new SqlNull(SqlType.Text);
        var kept = top.Rows.Keep(top.Node);
        var each = Move(
            top with
            {
                IsSingle = true,
            },
            Axis.DescendantOrSelf,
            Paths.Step(top.Type, Axis.DescendantOrSelf, NodeTest.Any),
            default,
            false
        );
        var (rows, node, at) = (each.Rows, each.Node, focus.At(each));
        var hasContent = Condition(new Exists(new LocationPath(new ContextNode(), [new(Axis.Child, NodeTest.Any)])), at);

        // An end tag sorts at the end of its subtree, after the node that starts there and after deeper end tags.
        var side = rows.Join(new SqlValues([0, 1], scope.Alias("tag"))).Value;
        rows.Where(Any(side.Is(0), All(node.Is(Kinds.Element), hasContent)));
        var piece = If(
            side.Is(0),
            Opening(each, at, node.Id.Is(kept().Id), hasContent),
            Concat(Text("</"), Read(each, Property.Name), Text(">"))
        );
        var stage = rows.Stage("piece", select => select with { Fenced = true });
        SqlOrder[] order =
        [
            new(stage.Export(If(side.Is(0), node.Id, node.End), "place")),
            new(stage.Export(side, "side")),
            new(stage.Export(node.Id, "opened"), Descending: true),
        ];
        var value = Sorted(rows, stage.Export(piece, "markup"), order);
        return new SqlScalar(rows.Select(Functions.Join(value, Text(""))));
    }

    private SqlExpr Opening(NodeStream each, Focus at, SqlExpr isTop, SqlExpr hasContent)
    {
        var value = each.Node[Field.Value];
        SqlExpr Of(NodeKind kind) =>
            kind switch
            {
                NodeKind.Element => Concat(
                    Text("<"),
                    Read(each, Property.Name),
                    If(isTop, InScope(at), Declared(each)),
                    Attributes(at),
                    If(hasContent, Text(">"), Text("/>"))
                ),
                NodeKind.Text => Escape(value, inAttribute: false),
                NodeKind.Comment => Concat(Text("<!--"), value, Text("-->")),
                NodeKind.ProcessingInstruction => Concat(
                    Text("<?"),
                    Read(each, Property.Name),
                    If(value.Is(Text("")), Text(""), Concat(Text(" "), value)),
                    Text("?>")
                ),
                NodeKind.Attribute => Pair(Read(each, Property.Name), value),
                NodeKind.Namespace => Pair(Xmlns(Read(each, Property.Name)), value),
                _ => Text(""),
            };
        return new SqlCase(
            each.Node[Field.Kind],
            [.. each.Node.Kinds.Members().Select(kind => ((SqlExpr)(int)kind, Of(kind)))],
            null
        );
    }

    private SqlExpr Attributes(Focus at)
    {
        var each = Nodes(new LocationPath(new ContextNode(), [new(Axis.Attribute, NodeTest.Any)]), at);
        return each.Type.IsEmpty
            ? Text("")
            : Joined(each.Rows, Concat(Text(" "), Pair(Read(each, Property.Name), each.Node[Field.Value])), each.Order());
    }

    /// <summary>The top element of a fragment declares all that is in scope.</summary>
    private SqlExpr InScope(Focus at)
    {
        if (scope.Target.Catalog is { HasDeclarations: false })
            return Text("");
        var each = Nodes(new LocationPath(new ContextNode(), [new(Axis.Namespace, NodeTest.Any)]), at);
        return Declare(each.Rows, Fn("substr", each.Node[Field.Rank], 2), each.Node[Field.Value]);
    }

    private SqlExpr Declared(NodeStream element)
    {
        if (scope.Target.Catalog is { HasDeclarations: false })
            return Text("");
        var rows = new RowSet(scope, element.Rows.Document);
        var name = Declarations(rows, element.Node);
        return Declare(rows, name["local_name"], name["uri"]);
    }

    private SqlExpr Declare(RowSet rows, SqlExpr prefix, SqlExpr uri)
    {
        rows.Where(prefix.IsNot(Text("xml")));
        return Joined(rows, Concat(Text(" "), Pair(Xmlns(prefix), uri)), new SqlOrder(prefix));
    }

    private static SqlExpr Xmlns(SqlExpr prefix) => If(prefix.Is(Text("")), Text("xmlns"), Concat(Text("xmlns:"), prefix));

    private SqlExpr Pair(SqlExpr name, SqlExpr value) => Concat(name, Text("=\""), Escape(value, inAttribute: true), Text("\""));

    private SqlExpr Escape(SqlExpr text, bool inAttribute) =>
        (inAttribute ? "&<\"\t\n\r" : "&<>\r").Aggregate(
            text,
            (done, each) =>
                Fn("replace", done, each < ' ' ? Functions.Character(each) : Text($"{each}"), Text(XmlEscapes.Of(each)))
        );
}
