using XPathSql.Schemas.Published;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Schemas.RiTree;

/// <summary>A node is the interval between its brackets: descendants are a range, and ancestors a stabbing query.</summary>
internal sealed class RiTreeNavigation(PlanScope scope) : RowPerNodeNavigation(scope)
{
    protected override string LabelColumn => "first";

    protected override string ParentColumn => "parent";

    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand) =>
        Join(rows, target, IndexFor(target), row => [Less(context.Id, row["first"], orSelf), row["first"] < context.End], demand);

    /// <summary>
    /// An interval that holds a point forks on the virtual tree's path to that point, which has one node at each height.
    /// </summary>
    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        var height = Scope.Table("height");
        var bit = new SqlBinary("<<", new SqlCast(1, SqlType.Integer), height["h"]);
        rows.Join(height.On(bit <= rows.Document.Last));
        var above = new SqlBinary("<<", new SqlBinary(">>", context.Id, height["h"] + 1), height["h"] + 1);
        return Join(
            rows,
            target,
            "node_fork",
            row =>
                [row["fork"].Is(new SqlBinary("|", above, bit)), Less(row["first"], context.Id, orSelf), row["last"] > context.Id]
        );
    }

    protected override SqlExpr SubtreeEnd(SqlTable row, Document document) => row["last"];
}
