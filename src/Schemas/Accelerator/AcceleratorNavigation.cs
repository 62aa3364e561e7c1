using XPathSql.Schemas.Published;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Schemas.Accelerator;

/// <summary>Each axis is a window in the pre/post plane.</summary>
internal sealed class AcceleratorNavigation(PlanScope scope) : PrePostNavigation(scope)
{
    /// <summary>The tree's height gives the window an upper bound on <c>pre</c>.</summary>
    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand) =>
        Join(
            rows,
            target,
            IndexFor(target),
            row => [.. IsBelow(row, context, orSelf), row["pre"] <= context[Post] + rows.Document["height"]],
            demand
        );

    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand) =>
        Join(
            rows,
            target,
            IndexFor(target),
            row => [.. IsAbove(row, context, orSelf), floor is null ? Terms.True : row["pre"] >= floor],
            demand
        );

    /// <summary>The ancestor window reaches back to the root, so each context should scan only from the one before.</summary>
    public override bool HasCostlyAncestors(NodeType context, NodeType target) => true;
}
