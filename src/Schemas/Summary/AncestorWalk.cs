using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>Follows parents in a recursive query, for ancestors whose paths are unknown or too many to probe.</summary>
internal sealed class AncestorWalk(PlanScope scope, NodeTable table)
{
    private readonly string _climb = scope.Alias("climb");
    private readonly string _reached = scope.Alias("reached");

    private SqlColumn Id => new(_climb, "id");

    /// <summary>The ancestors of the target type whose labels are not below <paramref name="floor"/>.</summary>
    public Node All(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr floor, bool nearestWillDo)
    {
        var step = Step(rows);
        var (start, parent) = (orSelf ? context.Id : context[Field.Parent], NodeTable.Read(step, Field.Parent));
        var chain = Walk(
            Id,
            new([new(start, "id")], []) { Where = [start >= floor] },
            Select(parent, step) with
            {
                Where = [parent >= floor, nearestWillDo ? Negate(table.IsOf(step, target)) : True],
            }
        );
        var row = rows.Join(table.ById(rows.Document, PlanScope.Label(target), id => scope.Dialect.Among(id, chain)));
        rows.Where(table.IsOf(row, target));
        return NodeTable.NodeOf(row, target);
    }

    /// <summary>The first node on the way up that has the target type and passes the test.</summary>
    public Node Nearest(RowSet rows, Node context, NodeType target, bool orSelf, Func<Node, SqlExpr> test)
    {
        var step = Step(rows);
        var passes = Terms.All(table.IsOf(step, target), test(NodeTable.NodeOf(step, target)));

        // A climb that passes the document node ends with NULL.
        var top = Walk(
            Fn("min", Fn("coalesce", Id, -1)),
            new([new(orSelf ? context.Id : context[Field.Parent], "id")], []),
            Select(NodeTable.Read(step, Field.Parent), step) with
            {
                Where = [Negate(passes)],
            }
        );
        return NodeTable.NodeOf(
            rows.Join(table.ById(rows.Document, PlanScope.Label(target), id => id.Is(new SqlScalar(top)))),
            target
        );
    }

    private SqlTable Step(RowSet rows) => table.ById(rows.Document, "step", id => id.Is(new SqlColumn(_reached, "id")));

    private SqlSelect Walk(SqlExpr result, SqlSelect first, SqlSelect next) =>
        Select(result, new SqlTable(_climb, _climb)) with
        {
            With =
            [
                new(
                    _climb,
                    new SqlCompound("UNION ALL", [first, next with { From = [new SqlTable(_climb, _reached), .. next.From] }]),
                    Recursive: true
                ),
            ],
        };
}
