using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>The operators behind lists, quantifiers, <c>intersect</c> and <c>except</c>.</summary>
internal sealed class ListLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    /// <summary>1 for a node of the input, and 0 for one of the other side.</summary>
    private static readonly Field Side = new("side");

    public SqlExpr Let(Let let, Focus focus, Func<Expr, Focus, SqlExpr> lower) =>
        let.Value is NodePlan
            ? lower(let.Body, Naming(let.Name, let.Value, focus))
            : Functions.Let(
                Whole.Scalar(let.Value, focus),
                value => lower(let.Body, focus with { Values = focus.Values.SetItem(let.Name, value) })
            );

    public Focus Naming(Needs name, Expr value, Focus focus) =>
        value is NodePlan
            ? focus with
            {
                Nodes = focus.Nodes.SetItem(name, Whole.Nodes(value, focus, default).Node),
            }
            : focus with
            {
                Values = focus.Values.SetItem(name, Whole.Scalar(value, focus)),
            };

    public SqlExpr Gather(Gathered gathered, Focus focus)
    {
        var nodes = Whole.Nodes(gathered.Set, focus, gathered.Demand);
        if (nodes.Type.IsEmpty)
        {
            return (gathered.How, gathered.Type) switch
            {
                (Gathering.Sum, _) => 0,
                (Gathering.Json, _) => Text("[]"),
                (_, XPathType.String) => Text(""),
                (_, XPathType.Number) => new SqlNull(SqlType.Real),
                _ => False,
            };
        }

        var (needs, at) = (gathered.Item.Needs & (Needs.Position | Needs.Size), focus.At(nodes));
        if (needs != Needs.Nothing)
            (nodes, at) = PositionLowering.Numbered(nodes, reverse: false, needs, focus);
        var (rows, order) = (nodes.Rows, gathered.IsOrdered ? nodes.Order() : []);
        var item = gathered.Type == XPathType.Number ? Whole.Numbers.Real(gathered.Item, at) : Whole.Scalar(gathered.Item, at);
        var result = Functions.Let(
            Whole.String(gathered.Separator, focus),
            separator => new SqlScalar(Reduce(gathered, rows, item, order, separator))
        );
        return gathered.Type == XPathType.String ? result.OrEmpty() : result;
    }

    public NodeStream FirstOfEach(NodeStream input, FirstOfEach plan, Focus focus)
    {
        if (input.IsSingle)
            return input;
        var key = Whole.Compared(plan.Key, focus.At(input));
        SqlExpr[] alike =
            key is SqlConstant
                ? []
                : [Functions.Forms.SortKey(key, plan.Key.Type == XPathType.String ? SqlType.Text : SqlType.Real)];
        SqlWindow place = new(
            Fn("row_number"),
            [.. input.Rows.Evaluation, .. alike],
            [.. input.Node.Identity.Select(each => new SqlOrder(each))]
        );
        var stage = input.Rows.Fence("alike");
        input.Rows.Where(stage.Export(place, "place").Is(1));
        return input with { Node = stage.Carry(input.Node) };
    }

    /// <summary>Sorts both sides into one list, in which a node that is on both comes twice.</summary>
    public NodeStream Intersect(NodeStream input, Intersection plan, Focus focus)
    {
        var other = Whole.Nodes(plan.Other, focus, default);
        if (!other.Type.Kinds.Meets(input.Type.Kinds))
            return plan.IsAnti ? input : SetLowering.Nothing(input.Rows);
        other.Rows.Where(other.Node.Is(input.Type.Kinds));
        NodeStream[] sides =
        [
            input with
            {
                Node = new(input.Type, field => field == Side ? 1 : input.Node[field]),
            },
            other with
            {
                Node = new(
                    new NodeType(NodeTest.Any),
                    field =>
                        field == Side ? 0
                        : field == Field.Id || field == Field.Rank ? other.Node[field]
                        : Navigation.Absent(field)
                ),
            },
        ];
        var (rows, node) = new UnionStage(Scope.Alias("both"), sides).Open(Scope, focus.Document, input.Type);
        SqlWindow lowest = new(Fn("min", node[Side]), [.. rows.Qualifier, .. node.Identity], []);
        var stage = rows.Fence("paired");
        var found = stage.Carry(node);
        rows.Where(All(found[Side].Is(1), stage.Export(lowest, "alone").Is(plan.IsAnti ? 1 : 0)));
        return new(rows, found);
    }

    private SqlSelect Reduce(Gathered gathered, RowSet rows, SqlExpr item, IReadOnlyList<SqlOrder> order, SqlExpr separator)
    {
        if (gathered.How == Gathering.First)
            return rows.Select(item) with { OrderBy = order, Limit = 1 };

        // An aggregate over outer columns alone would belong to the outer query.
        var sorted = rows.Stage("sorted", select => select with { OrderBy = order, Fenced = true });
        var type = gathered.Type == XPathType.String ? SqlType.Text : SqlType.Real;
        var value = sorted.Export(item is SqlConstant ? new SqlCast(item, type) : item, "value");
        if (gathered.How == Gathering.Average)
        {
            var totals = rows.Fence("total");
            var count = new SqlCast(totals.Export(CountRows, "items"), SqlType.Real);
            return rows.Select(Functions.Arithmetic(Operator.Divide, totals.Export(Functions.Sum(value), "sum"), count));
        }

        return rows.Select(
            gathered.How switch
            {
                Gathering.Sum => Functions.Sum(value),
                Gathering.Join => Functions.Join(value, sorted.Export(separator, "separator")),
                Gathering.Json => Functions.Forms.List(value),
                Gathering.Least => Extreme("min"),
                Gathering.Greatest => Extreme("max"),
                _ => throw new UnreachableException(),
            }
        );

        SqlExpr Extreme(string function) =>
            If(Fn("count", value).Is(CountRows), Fn(function, Functions.Forms.SortKey(value, type)));
    }
}
