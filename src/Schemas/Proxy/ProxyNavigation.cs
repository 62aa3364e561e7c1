using XPathSql.Schemas.Published;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Proxy;

/// <summary>The nodes that share a proxy with the context include its whole line of descent; pre and post pick it out.</summary>
internal sealed class ProxyNavigation(PlanScope scope) : PrePostNavigation(scope)
{
    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand)
    {
        var own = ProxiesOf(rows, context);
        var shared = Pairs(
            "proxy_reach",
            rows.Document.Id,
            pair => [pair["proxy"].Is(own["proxy"]), Less(context.Id, pair["reach"], orSelf), pair["reach"] <= context.End]
        );
        var reached = Select(shared["reach"], own, shared);
        return Join(
            rows,
            target,
            PrimaryKey,
            row => [Scope.Dialect.Among(row["pre"], reached), Less(row["post"], context[Post], orSelf)]
        );
    }

    /// <summary>
    /// Any one of the context's proxies reaches all its ancestors, and the last has the fewest other nodes before it.
    /// </summary>
    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        var own = ProxiesOf(rows, context);
        var proxy = new SqlScalar(Select(Fn("max", own["proxy"]), own));
        var shared = rows.Join(
            Pairs("proxy_reach", rows.Document.Id, pair => [pair["proxy"].Is(proxy), pair["reach"] <= context.Id])
        );
        return Join(rows, target, PrimaryKey, row => [row["pre"].Is(shared["reach"]), .. IsAbove(row, context, orSelf)]);
    }

    private SqlTable ProxiesOf(RowSet rows, Node node) =>
        Pairs("proxy_reach", rows.Document.Id, pair => [pair["reach"].Is(node.Id)]);
}
