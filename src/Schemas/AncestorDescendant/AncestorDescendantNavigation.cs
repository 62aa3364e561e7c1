using XPathSql.Schemas.Published;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Schemas.AncestorDescendant;

/// <summary>Both axes are equijoins through AncDesc, leaving out the node's pair with itself.</summary>
internal sealed class AncestorDescendantNavigation(PlanScope scope) : RowPerNodeNavigation(scope)
{
    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand) =>
        Across(rows, "anc", context, "desc", target, orSelf);

    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand) =>
        Across(rows, "desc", context, "anc", target, orSelf);

    protected override SqlExpr SubtreeEnd(SqlTable row, Document document)
    {
        var pair = Pairs("anc_desc", document.Id, pair => [pair["anc"].Is(row["pre"])]);
        return new SqlScalar(Terms.Select(Terms.Fn("max", pair["desc"]), pair));
    }

    private Node Across(RowSet rows, string from, Node context, string to, NodeType target, bool orSelf)
    {
        var pair = rows.Join(
            Pairs(
                "anc_desc",
                rows.Document.Id,
                pair => [pair[from].Is(context.Id), orSelf ? Terms.True : pair[to].IsNot(context.Id)]
            )
        );
        return Join(rows, target, PrimaryKey, row => [row["pre"].Is(pair[to])]);
    }
}
