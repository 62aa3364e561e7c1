using XPathSql.Schemas.Paths;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Ltix;

/// <summary>
/// An ancestor is a path and a prefix of the serial path. Its children are an equijoin on its serial number, and what lies deeper
/// is a range of serial paths. Only its place in document order has to be read.
/// </summary>
internal sealed class LtixNavigation(PlanScope scope) : ComputingNavigation(scope)
{
    private const int Width = LtixSchema.Width;

    private static readonly Field Serials = new("serials", SqlType.Bytes);

    protected override bool IndexesLabels => false;

    protected override string ChildIndex => "node_child";

    public override SqlExpr Tier(Node node) => LengthOf(node);

    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        if (floor is not null || AncestorLevels.Of(context.Type, target, orSelf) is not { } levels)
            return Join(
                rows,
                target,
                PrimaryKey,
                row =>
                    [Less(row["pre"], context.Id, orSelf), row["last"] >= context.Id, floor is null ? True : row["pre"] >= floor],
                demand
            );
        var (level, path) = levels.Join(Scope, rows, context);
        return Above(rows.Document, context, LengthAt(level), target, path);
    }

    /// <summary>
    /// A serial path means nothing without its path, so with no summary the search goes back through the document.
    /// </summary>
    public override bool HasCostlyAncestors(NodeType context, NodeType target) =>
        AncestorLevels.Of(context, target, orSelf: true) is null;

    protected override Node ComputeParent(Document document, Node child, NodeType type, SqlExpr path) =>
        Above(document, child, Plus(LengthOf(child), -Width), type, path);

    protected override IEnumerable<SqlExpr> BelowOnPath(SqlTable row, Node top, bool orSelf, Bounds bounds) =>
        [
            Less(top[Serials], row["serials"], orSelf),
            row["serials"] < Scope.Functions.JoinBytes(top[Serials], new SqlBytes("FF")),
            .. Within(row, bounds),
        ];

    protected override IEnumerable<SqlExpr> ChildOnPath(SqlTable row, Node parent, Bounds bounds) =>
        [row["parent_serial"].Is(Fn("substr", parent[Serials], Plus(LengthOf(parent), 1 - Width))), .. Within(row, bounds)];

    protected override IEnumerable<SqlExpr> Identifies(SqlTable row, Node node) =>
        [row["path"].Is(node[Field.Path]), row["serials"].Is(node[Serials])];

    protected override SqlExpr SubtreeEnd(SqlTable row, Document document) => row["last"];

    private static SqlExpr LengthAt(SqlExpr level) => level is SqlInteger known ? Width * (known.Value + 1) : (level + 1) * Width;

    private static SqlExpr LengthOf(Node node) =>
        AncestorLevels.Constant(node.Type) is { } level ? LengthAt(level) : Fn("length", node[Serials]);

    private Node Above(Document document, Node below, SqlExpr length, NodeType type, SqlExpr path) =>
        Computed(
            document,
            type,
            field =>
                field == Serials ? Fn("substr", below[Serials], 1, length)
                : field == Field.Path ? path
                : null,
            PathIndex
        );
}
