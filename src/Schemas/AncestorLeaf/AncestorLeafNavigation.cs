using XPathSql.Schemas.Published;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.AncestorLeaf;

/// <summary>Two nodes that share a leaf lie on one line of descent, and preorder says which is the ancestor.</summary>
internal sealed class AncestorLeafNavigation(PlanScope scope) : RowPerNodeNavigation(scope)
{
    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand)
    {
        var own = Leaves(rows.Document.Id, context.Id);
        var shared = Pairs(
            "anc_leaf",
            rows.Document.Id,
            pair => [pair["leaf"].Is(own["leaf"]), Less(context.Id, pair["anc"], orSelf)]
        );
        return Join(rows, target, PrimaryKey, row => [Scope.Dialect.Among(row["pre"], Select(shared["anc"], own, shared))]);
    }

    /// <summary>Any one of the context's leaves has all its ancestors.</summary>
    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        var leaf = LastLeaf(rows.Document.Id, context.Id);
        var shared = rows.Join(
            Pairs("anc_leaf", rows.Document.Id, pair => [pair["leaf"].Is(leaf), Less(pair["anc"], context.Id, orSelf)])
        );
        return Join(rows, target, PrimaryKey, row => [row["pre"].Is(shared["anc"])]);
    }

    protected override SqlExpr SubtreeEnd(SqlTable row, Document document) => LastLeaf(document.Id, row["pre"]);

    private SqlTable Leaves(SqlExpr document, SqlExpr node) => Pairs("anc_leaf", document, pair => [pair["anc"].Is(node)]);

    private SqlScalar LastLeaf(SqlExpr document, SqlExpr node)
    {
        var leaves = Leaves(document, node);
        return new(Select(Fn("max", leaves["leaf"]), leaves));
    }
}
