using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>Nodes written as XML by the database, for the <c>xml</c> columns of tables and views.</summary>
internal sealed class Markup(StatementWriter writer)
{
    private PlanScope Scope => writer.Scope;

    private Lowerer Lowerer => writer.Lowerer;

    /// <summary>The markup of a stream's one node, NULL when it has none.</summary>
    public SqlExpr Of(NodeStream top, Focus focus)
    {
        if (top.Type.IsEmpty)
            return new SqlNull(SqlType.Text);
        var kept = top.Rows.Keep(top.Node);
        var subtree = (NodePlan)Plan(Along(Axis.DescendantOrSelf), top.Type);
        var each = Lowerer.Sets.JoinEach(top with { IsSingle = true }, subtree, focus);
        var (rows, node, at) = (each.Rows, each.Node, focus.At(each));
        var hasContent = Lowerer.Condition(Plan(new Exists(Along(Axis.Child)), each.Type), at);

        // An end tag sorts at the end of its subtree, after the node that starts there and after deeper end tags.
        var side = rows.Join(new SqlValues([0, 1], Scope.Alias("tag"))).Value;
        rows.Where(Any(side.Is(0), All(node.Is(Kinds.Element), hasContent)));
        var piece = If(
            side.Is(0),
            Opening(each, at, node.Id.Is(kept().Id), hasContent),
            Concat(Text("</"), NameOf(each), Text(">"))
        );
        var stage = rows.Fence("piece");
        SqlOrder[] order =
        [
            new(stage.Export(If(side.Is(0), node.Id, node.End), "place")),
            new(stage.Export(side, "side")),
            new(stage.Export(node.Id, "opened"), Descending: true),
        ];
        return Lowerer.Strings.Joined(rows, stage.Export(piece, "markup"), order, Text(""));
    }

    private static LocationPath Along(Axis axis) => new(new ContextNode(), [new(axis, NodeTest.Any)]);

    private static SqlExpr Xmlns(SqlExpr prefix) => If(prefix.Is(Text("")), Text("xmlns"), Concat(Text("xmlns:"), prefix));

    private Expr Plan(Expr tree, NodeType context) =>
        writer.Compiler.Compile(tree, new(Context: context, Evaluations: 0), null).Plan;

    private SqlExpr NameOf(NodeStream each) => Lowerer.Strings.Read(each, Property.Name);

    private SqlCase Opening(NodeStream each, Focus at, SqlExpr isTop, SqlExpr hasContent)
    {
        var value = each.Node[Field.Value];
        SqlExpr Start(NodeKind kind) =>
            kind switch
            {
                NodeKind.Element => Concat(
                    Text("<"),
                    NameOf(each),
                    If(isTop, InScope(each, at), Declared(each)),
                    Attributes(each, at),
                    If(hasContent, Text(">"), Text("/>"))
                ),
                NodeKind.Text => Escape(value, inAttribute: false),
                NodeKind.Comment => Concat(Text("<!--"), value, Text("-->")),
                NodeKind.ProcessingInstruction => Concat(
                    Text("<?"),
                    NameOf(each),
                    If(value.Is(Text("")), Text(""), Concat(Text(" "), value)),
                    Text("?>")
                ),
                NodeKind.Attribute => Pair(NameOf(each), value),
                NodeKind.Namespace => Pair(Xmlns(NameOf(each)), value),
                NodeKind.Document => Text(""),
                _ => throw new UnreachableException(),
            };
        return new(each.Node[Field.Kind], [.. each.Node.Kinds.Members().Select(kind => ((SqlExpr)(int)kind, Start(kind)))], null);
    }

    private SqlExpr Attributes(NodeStream element, Focus at)
    {
        var each = Lowerer.Nodes(Plan(Along(Axis.Attribute), element.Type), at, default);
        return each.Type.IsEmpty ? Text("") : Pairs(each.Rows, NameOf(each), each.Node[Field.Value], each.Order());
    }

    /// <summary>The top element of a fragment declares all that is in scope.</summary>
    private SqlExpr InScope(NodeStream element, Focus at)
    {
        if (Scope.Target.Catalog is { HasDeclarations: false })
            return Text("");
        var each = Lowerer.Nodes(Plan(Along(Axis.Namespace), element.Type), at, default);
        return Declare(each.Rows, Fn("substr", each.Node[Field.Rank], 2), each.Node[Field.Value]);
    }

    private SqlExpr Declared(NodeStream element)
    {
        if (Scope.Target.Catalog is { HasDeclarations: false })
            return Text("");
        var rows = new RowSet(Scope, element.Rows.Document);
        var name = Lowerer.Steps.Declarations(rows, element.Node);
        return Declare(rows, name["local_name"], name["uri"]);
    }

    private SqlExpr Declare(RowSet rows, SqlExpr prefix, SqlExpr uri)
    {
        rows.Where(prefix.IsNot(Text("xml")));
        return Pairs(rows, Xmlns(prefix), uri, [new(prefix)]);
    }

    private SqlExpr Pairs(RowSet rows, SqlExpr name, SqlExpr value, IReadOnlyList<SqlOrder> order) =>
        Lowerer.Strings.Joined(rows, Concat(Text(" "), Pair(name, value)), order, Text("")).OrEmpty();

    private SqlExpr Pair(SqlExpr name, SqlExpr value) => Concat(name, Text("=\""), Escape(value, inAttribute: true), Text("\""));

    private SqlExpr Escape(SqlExpr text, bool inAttribute) =>
        (inAttribute ? "&<\"\t\n\r" : "&<>\r").Aggregate(
            text,
            (done, each) =>
                Fn("replace", done, each < ' ' ? Scope.Functions.Character(each) : Text($"{each}"), Text(XmlEscapes.Of(each)))
        );
}
