using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;

namespace XPathSql.Schemas.Published;

/// <summary>The schemas that keep each node's place in the pre/post plane.</summary>
internal abstract class PrePostNavigation(PlanScope scope) : RowPerNodeNavigation(scope)
{
    protected static readonly Field Post = new("post");

    /// <summary>A subtree's last <c>pre</c> counts the nodes that have closed by then, plus the open ancestors.</summary>
    protected override SqlExpr SubtreeEnd(SqlTable row, Document document) => row["post"] + row["level"];

    protected static SqlExpr[] IsBelow(SqlTable row, Node context, bool orSelf) =>
        [Less(context.Id, row["pre"], orSelf), Less(row["post"], context[Post], orSelf)];

    protected static SqlExpr[] IsAbove(SqlTable row, Node context, bool orSelf) =>
        [Less(row["pre"], context.Id, orSelf), Less(context[Post], row["post"], orSelf)];
}
