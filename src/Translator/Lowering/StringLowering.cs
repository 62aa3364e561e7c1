using System.Diagnostics;
using System.Numerics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>String expressions, and the values and names of nodes.</summary>
internal sealed class StringLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    public SqlExpr Lower(Expr expression, Focus focus) =>
        expression switch
        {
            StringConstant or Slot => Constants.ToSql(expression),
            Conversion { Operand.Type: XPathType.Boolean } conversion => If(
                Lowerer.Condition(conversion.Operand, focus),
                Text("true"),
                Text("false")
            ),
            Conversion conversion when conversion.Operand.IsSmallInteger() => new SqlCast(
                Lowerer.Number(conversion.Operand, focus),
                SqlType.Text
            ),
            Conversion conversion => Functions.ToText(Lowerer.Numbers.Real(conversion.Operand, focus)),
            Call { Function: Function.Substring } call => Substring(call.Arguments, focus),
            Call call => OfStrings(call.Function, [.. call.Arguments.Select(argument => Lowerer.String(argument, focus))]),
            FirstNode first => OfFirst(first.Set, focus, stream => Read(stream, first.Property)) switch
            {
                null => Text(""),
                SqlScalar value => value.OrEmpty(),
                var value => value,
            },
            Aggregate aggregate => Lowerer.Numbers.Reduce(aggregate, focus),
            _ => throw new UnreachableException(),
        };

    /// <summary>The string-value, or enough of it to tell how it compares with a literal.</summary>
    public SqlExpr Beginning(FirstNode first, Expr literal, Focus focus)
    {
        if (first.Set is not ContextItem || !Scope.Target.Optimize)
            return Lowerer.String(first, focus);
        var length = literal is Slot slot ? slot.Class.MostLength : ((StringConstant)literal).Value.Length;
        return ValueOf(
            Lowerer.Nodes(first.Set, focus, default),
            mostPieces: (int)BitOperations.RoundUpToPowerOf2((uint)length + 1)
        );
    }

    /// <summary>Reads the set's first node, giving NULL if there is none. Returns null if the set is always empty.</summary>
    public SqlExpr? OfFirst(Expr set, Focus focus, Func<NodeStream, SqlExpr> read)
    {
        var stream = Lowerer.Nodes(set, focus, Demand.FirstNode);
        if (stream.Type.IsEmpty)
            return null;
        if (set is ContextItem or OuterItem or CurrentItem or NamedItem or DocumentRoot)
            return read(stream);

        var order = stream.Order();
        if (order.Count > 0 && Navigation.MayLackValue(stream.Type))
        {
            // Concatenate the text only for the first node.
            var stage = stream.Rows.Sort("first", order, limit: 1);
            return new SqlScalar(stream.Rows.Select(read(stream with { Node = stage.Carry(stream.Node) })));
        }

        return new SqlScalar(stream.Rows.Select(read(stream)) with { OrderBy = order, Limit = 1 });
    }

    /// <summary>A node's string-value.</summary>
    public SqlExpr ValueOf(NodeStream stream) => ValueOf(stream, null);

    /// <summary>Some strings in order, with a separator between; NULL when there are none.</summary>
    public SqlScalar Joined(RowSet rows, SqlExpr piece, IReadOnlyList<SqlOrder> order, SqlExpr separator)
    {
        var value = rows.Sorted(piece, order);
        return new(rows.Select(Functions.Join(value, separator)));
    }

    public SqlExpr TextBelow(NodeStream stream, int? mostPieces = null)
    {
        var rows = new RowSet(Scope, stream.Rows.Document);
        if (mostPieces is not { } most)
        {
            var (text, separator) = Navigation.WholeText(rows, stream.Node);
            return new SqlScalar(rows.Select(Functions.Join(text, separator))).OrEmpty();
        }

        var (piece, order) = Navigation.TextPieces(rows, stream.Node);
        rows.Where(piece.IsNot(Text("")));
        var first = rows.Sort("first", [new(order)], most).Export(piece, "value");
        return new SqlScalar(rows.Select(Functions.Join(first, Text("")))).OrEmpty();
    }

    /// <summary>The string-value or a part of the name, never NULL.</summary>
    public SqlExpr Read(NodeStream stream, Property property)
    {
        if (property == Property.String)
            return ValueOf(stream);
        var node = stream.Node;
        if (property == Property.Label)
            return new SqlCast(node[Navigation.RowId], SqlType.Text);
        if (property is Property.Identity or Property.Address)
            return Key(stream, lasts: property == Property.Identity && Scope.Target.Format >= PlanTarget.FormatWithLastingKeys);
        if (node.Type.Paths?.Select(path => path.NamePart(property)).Distinct().Take(2).ToList() is [var only])
            return Parameter(only);

        var (path, name) = (Scope.Table("path"), Scope.Table("name"));
        var part = property switch
        {
            Property.LocalName => name["local_name"],
            Property.NamespaceUri => name["uri"],
            Property.Name => If(
                name["prefix"].Is(Text("")),
                name["local_name"],
                Concat(name["prefix"], Text(":"), name["local_name"])
            ),
            _ => throw new UnreachableException(),
        };
        SqlTable[] tables = [path.On(path["id"].Is(node[Field.Path])), name.On(name["id"].Is(path["name"]))];
        return If(
            node.Is(Kinds.Namespace),
            property == Property.NamespaceUri ? Text("") : Fn("substr", node[Field.Rank], 2),
            new SqlScalar(Select(part, tables)).OrEmpty()
        );
    }

    /// <summary>
    /// A key such as <c>d3n17</c>, which is unique because document ids are never reused. With <paramref name="lasts"/>, it is
    /// first looked up among the keys that nodes have kept through a change.
    /// </summary>
    private SqlExpr Key(NodeStream stream, bool lasts)
    {
        static SqlExpr Written(SqlExpr origin, SqlExpr number) =>
            Concat(Text("d"), new SqlCast(origin, SqlType.Text), Text("n"), new SqlCast(number, SqlType.Text));

        var (document, id) = (stream.Rows.Document.Id, stream.Node[Navigation.RowId]);
        var key = Written(document, id);
        if (lasts)
        {
            var run = Scope.Table("node_key");
            var kept = Select(
                If(run["last"] >= id, Written(run["origin"], run["shift"] + id)),
                run.On(run["doc"].Is(document), run["first"] <= id)
            );
            key = Fn("coalesce", new SqlScalar(kept with { OrderBy = [new(run["first"], true)], Limit = 1 }), key);
        }
        return stream.Type.Kinds.Meets(Kinds.Namespace)
            ? Concat(key, Fn("replace", stream.Node[Field.Rank], Text(":"), Text("x")))
            : key;
    }

    private SqlExpr OfStrings(Function function, SqlExpr[] arguments) =>
        function switch
        {
            Function.Concat => Concat(arguments),
            Function.SubstringBefore => Functions.Before(arguments[0], arguments[1]),
            Function.SubstringAfter => Functions.After(arguments[0], arguments[1]),
            Function.NormalizeSpace => Functions.NormalizeSpace(arguments[0]),
            Function.Translate => Functions.Translate(arguments[0], arguments[1], arguments[2]),
            Function.FoldCase => Functions.FoldCase(arguments[0]),
            Function.LowerCase or Function.UpperCase => Functions.ChangeCase(
                arguments[0],
                toUpper: function == Function.UpperCase
            ),
            Function.Replace => Functions.Replace(arguments[0], arguments[1], arguments[2], arguments[3]),
            _ => throw new UnreachableException(),
        };

    private SqlExpr Substring(IReadOnlyList<Expr> arguments, Focus focus)
    {
        var text = Lowerer.String(arguments[0], focus);
        return arguments.Skip(1).All(argument => argument is NumberConstant { Value: >= 1 } && argument.IsSmallInteger())
            ? Fn("substr", [text, .. arguments.Skip(1).Select(argument => Lowerer.Number(argument, focus))])
            : Functions.Substring(
                text,
                Lowerer.Numbers.Rounded(arguments[1], focus),
                arguments.Count > 2 ? Lowerer.Numbers.Rounded(arguments[2], focus) : null
            );
    }

    private SqlExpr ValueOf(NodeStream stream, int? mostPieces) =>
        !Navigation.MayLackValue(stream.Type) ? stream.Node[Field.Value]
        : stream.Node.Kinds == Kinds.Document || (mostPieces is null && Navigation.SeldomHasValue(stream.Type))
            ? TextBelow(stream, mostPieces)
        : Fn("coalesce", stream.Node[Field.Value], TextBelow(stream, mostPieces));
}
