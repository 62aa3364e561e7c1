using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>Lowers lists, quantifiers and the values that they name.</summary>
internal sealed class ListLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    public SqlExpr Let(Let let, Focus focus, Func<Expr, Focus, SqlExpr> lower) =>
        let.Value is NodePlan
            ? lower(let.Body, Naming(let.Name, let.Value, focus))
            : Functions.Let(
                Lowerer.Scalar(let.Value, focus),
                value => lower(let.Body, focus with { Values = focus.Values.SetItem(let.Name, value) })
            );

    public Focus Naming(Needs name, Expr value, Focus focus) =>
        value is NodePlan
            ? focus with
            {
                Nodes = focus.Nodes.SetItem(name, Lowerer.Nodes(value, focus, default).Node),
            }
            : focus with
            {
                Values = focus.Values.SetItem(name, Lowerer.Scalar(value, focus)),
            };

    public SqlExpr Gather(Gathered gathered, Focus focus)
    {
        var nodes = Lowerer.Nodes(gathered.Set, focus, gathered.Demand);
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

        (nodes, var at) = PositionLowering.Numbered(nodes, reverse: false, gathered.Item.Needs, focus);
        var (rows, order) = (nodes.Rows, gathered.IsOrdered ? nodes.Order() : []);
        var item =
            gathered.Type == XPathType.Number ? Lowerer.Numbers.Real(gathered.Item, at) : Lowerer.Scalar(gathered.Item, at);
        var result = Functions.Let(
            Lowerer.String(gathered.Separator, focus),
            separator => new SqlScalar(Reduce(gathered, rows, item, order, separator))
        );
        return gathered.Type == XPathType.String ? result.OrEmpty() : result;
    }

    public NodeStream FirstOfEach(NodeStream input, FirstOfEach plan, Focus focus)
    {
        if (input.IsSingle)
            return input;
        var key = Lowerer.Compared(plan.Key, focus.At(input));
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

    private SqlSelect Reduce(Gathered gathered, RowSet rows, SqlExpr item, IReadOnlyList<SqlOrder> order, SqlExpr separator)
    {
        if (gathered.How == Gathering.First)
            return rows.Select(item) with { OrderBy = order, Limit = 1 };

        // An aggregate over outer columns alone would belong to the outer query.
        var sorted = rows.Sort("sorted", order);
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
