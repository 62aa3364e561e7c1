using XPathSql.Schemas.Published;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Xeek;

/// <summary>The paper's p-desc and p-anc axes, each one equijoin through AncProxy, narrowed by pre and post.</summary>
internal sealed class XeekNavigation(PlanScope scope) : PrePostNavigation(scope)
{
    private static readonly Field Proxy = new("proxy");
    private static readonly Field ProxySelf = new("proxy_self");

    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand)
    {
        var pair = rows.Join(Pairs("anc_proxy", rows.Document.Id, pair => [pair["anc"].Is(context[ProxySelf])]));
        return Join(
            rows,
            target,
            "node_proxy",
            row => [row["proxy"].Is(pair["proxy"]), .. IsBelow(row, context, orSelf), row["pre"] <= context.End]
        );
    }

    /// <summary>
    /// Above the proxies, <c>proxy_self</c> is the node's own <c>pre</c>; at and below them, the nodes that share it follow
    /// their proxy. Either way they are one range of the key.
    /// </summary>
    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        var pair = rows.Join(
            Pairs(
                "anc_proxy",
                rows.Document.Id,
                pair => [pair["proxy"].Is(context[Proxy]), Less(pair["anc"], context.Id, orSelf)]
            )
        );
        var last = If(pair["anc"].Is(pair["proxy"]), context.Id, pair["anc"]);
        return Join(
            rows,
            target,
            IndexFor(target),
            row =>
                [
                    new SqlBetween(row["pre"], floor is null ? pair["anc"] : If(floor > pair["anc"], floor, pair["anc"]), last),
                    row["proxy_self"].Is(pair["anc"]),
                    Less(context[Post], row["post"], orSelf),
                ]
        );
    }

    /// <summary>Below a proxy the search is the accelerator's, and at level 1 that is the whole document.</summary>
    public override bool HasCostlyAncestors(NodeType context, NodeType target) => true;
}
