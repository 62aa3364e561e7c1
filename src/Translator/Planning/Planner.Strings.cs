using System.Diagnostics;
using System.Numerics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>String expressions, and the values and names of nodes.</summary>
internal sealed partial class Planner
{
    public SqlExpr String(Expr expression, Focus focus) =>
        Once(expression, focus, String)
        ?? expression switch
        {
            StringConstant or Slot => Constant(expression),
            Conversion { Operand.Type: XPathType.Boolean } conversion => If(
                Condition(conversion.Operand, focus),
                Text("true"),
                Text("false")
            ),
            Conversion conversion when IsWhole(conversion.Operand) => new SqlCast(
                Number(conversion.Operand, focus),
                SqlType.Text
            ),
            Conversion conversion => Functions.ToText(Real(conversion.Operand, focus)),
            Call { Function: Function.Substring } call => Substring(call.Arguments, focus),
            Call call => OfStrings(call.Function, [.. call.Arguments.Select(argument => String(argument, focus))]),
            FirstNode first => OfFirst(first.Set, focus, stream => Read(stream, first.Property)) switch
            {
                null => Text(""),
                SqlScalar value => value.OrEmpty(),
                var value => value,
            },
            Aggregate aggregate => Reduce(aggregate, focus),
            _ => throw new UnreachableException(),
        };

    private SqlExpr OfStrings(Function function, SqlExpr[] arguments) =>
        function switch
        {
            Function.Concat => Concat(arguments),
            Function.SubstringBefore => Functions.Before(arguments[0], arguments[1]),
            Function.SubstringAfter => Functions.After(arguments[0], arguments[1]),
            Function.NormalizeSpace => Functions.NormalizeSpace(arguments[0]),
            Function.Translate => Functions.Translate(arguments[0], arguments[1], arguments[2]),
            Function.FoldCase => Functions.FoldCase(arguments[0]),
            _ => throw new UnreachableException(),
        };

    private SqlExpr Substring(IReadOnlyList<Expr> arguments, Focus focus)
    {
        var text = String(arguments[0], focus);
        return arguments.Skip(1).All(argument => argument is NumberConstant { Value: >= 1 } && IsWhole(argument))
            ? Fn("substr", [text, .. arguments.Skip(1).Select(argument => Number(argument, focus))])
            : Functions.Substring(text, Rounded(arguments[1], focus), arguments.Count > 2 ? Rounded(arguments[2], focus) : null);
    }

    /// <summary>The string-value, or enough of it to tell how it compares with a literal.</summary>
    private SqlExpr Beginning(FirstNode first, Expr literal, Focus focus) =>
        first.Set is ContextNode && scope.Target.Optimize
            ? StringValue(
                Nodes(first.Set, focus),
                mostPieces: (int)
                    BitOperations.RoundUpToPowerOf2(
                        (uint)(literal is Slot slot ? slot.Class.MostLength : ((StringConstant)literal).Value.Length) + 1
                    )
            )
            : String(first, focus);

    /// <summary>A value of the set's first node, NULL when it has none; or null when it never has one.</summary>
    public SqlExpr? OfFirst(Expr set, Focus focus, Func<NodeStream, SqlExpr> read)
    {
        var stream = Nodes(
            set,
            focus,
            new Demand
            {
                Ordered = true,
                Few = true,
                First = 1,
            }
        );
        if (stream.Type.IsEmpty)
            return null;
        if (set is ContextNode or RootNode)
            return read(stream);

        var order = stream.Order();
        if (order.Count > 0 && Navigation.MayLackValue(stream.Type))
        {
            // Put the text together only for the node that wins.
            var stage = stream.Rows.Stage("first", select => select with { OrderBy = order, Limit = 1, Fenced = true });
            return new SqlScalar(stream.Rows.Select(read(stream with { Node = stage.Carry(stream.Node) })));
        }

        return new SqlScalar(stream.Rows.Select(read(stream)) with { OrderBy = order, Limit = 1 });
    }

    public SqlExpr StringValue(NodeStream stream) => StringValue(stream, null);

    private SqlExpr StringValue(NodeStream stream, int? mostPieces) =>
        !Navigation.MayLackValue(stream.Type) ? stream.Node[Field.Value]
        : stream.Node.Kinds == Kinds.Document ? TextBelow(stream, mostPieces)
        : Fn("coalesce", stream.Node[Field.Value], TextBelow(stream, mostPieces));

    /// <summary>The string-values of all a set's nodes in order, with a separator between; NULL when it has none.</summary>
    public SqlExpr Joined(Expr set, Focus focus, string separator)
    {
        var stream = Distinct(Nodes(set, focus, new Demand { Ordered = true }));
        var value = Sorted(stream, StringValue(stream));
        return new SqlScalar(stream.Rows.Select(Functions.Join(value, Parameter(separator))));
    }

    private SqlExpr TextBelow(NodeStream stream, int? mostPieces = null)
    {
        var rows = new RowSet(scope, stream.Rows.Document);
        var (piece, order) = Navigation.TextPieces(rows, stream.Node);
        if (mostPieces is not { } most)
            return Joined(rows, piece, new SqlOrder(order));
        rows.Where(piece.IsNot(Text("")));
        var first = rows.Stage("first", select => select with { OrderBy = [new(order)], Limit = most, Fenced = true })
            .Export(piece, "value");
        return new SqlScalar(rows.Select(Functions.Join(first, Text("")))).OrEmpty();
    }

    private SqlExpr Joined(RowSet rows, SqlExpr piece, params IReadOnlyList<SqlOrder> order)
    {
        var value = Sorted(rows, piece, order);
        return new SqlScalar(rows.Select(Functions.Join(value, Text("")))).OrEmpty();
    }

    /// <summary>The string-value or a part of the name, never NULL.</summary>
    public SqlExpr Read(NodeStream stream, Property property)
    {
        if (property == Property.String)
            return StringValue(stream);
        var node = stream.Node;
        if (node.Type.Paths?.Select(path => path.NamePart(property)).Distinct().Take(2).ToList() is [var only])
            return Parameter(only);

        var (path, name) = (scope.Table("path"), scope.Table("name"));
        var part = property switch
        {
            Property.LocalName => name["local_name"],
            Property.NamespaceUri => name["uri"],
            _ => If(name["prefix"].Is(Text("")), name["local_name"], Concat(name["prefix"], Text(":"), name["local_name"])),
        };
        var stored = new SqlScalar(
            Select(
                part,
                path with
                {
                    Conditions = [path["id"].Is(node[Field.Path])],
                },
                name with
                {
                    Conditions = [name["id"].Is(path["name"])],
                }
            )
        ).OrEmpty();
        return If(
            node.Is(Kinds.Namespace),
            property == Property.NamespaceUri ? Text("") : Fn("substr", node[Field.Rank], 2),
            stored
        );
    }
}
