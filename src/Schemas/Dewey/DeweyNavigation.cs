using XPathSql.Schemas.Paths;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Dewey;

/// <summary>An ancestor's label is a prefix of the node's, and a subtree is the range of labels that have a prefix.</summary>
internal sealed class DeweyNavigation(PlanScope scope) : ComputingNavigation(scope)
{
    private static readonly Field Cuts = new("cuts", SqlType.Text);
    private static readonly SqlBytes RootLabel = new(Convert.ToHexString(DeweyLabels.Root));
    private static readonly SqlBytes Beyond = new(Convert.ToHexString([DeweyLabels.Beyond]));

    public override SqlType LabelType => SqlType.Bytes;

    public override Field RowId { get; } = new("row_id");

    public override Field ParentRowId { get; } = new("par");

    protected override string LabelColumn => "label";

    public override SqlExpr Lowest(Document document) => RootLabel;

    public override Node Root(Document document) =>
        Computed(
            document,
            new(new(Kinds.Document)),
            field =>
                field == Field.Id ? RootLabel
                : field == Field.End ? EndOf(RootLabel)
                : field == RowId || field == Field.Path ? (SqlExpr)0
                : null
        );

    public override Node ByRowId(RowSet rows, Func<SqlExpr, SqlExpr> condition, NodeType type) =>
        Join(rows, type, "node_number", row => [condition(row["id"])], tested: false);

    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        if (AncestorLevels.Of(context.Type, target, orSelf) is { } levels)
        {
            var (level, path) = levels.Join(Scope, rows, context);
            return Above(rows.Document, context, level, target, path);
        }
        var height = Scope.Table("height");
        rows.Join(height.On(Less(height["h"], LevelOf(context), orSelf)));
        return Join(rows, target, PrimaryKey, row => [row["label"].Is(Prefix(context.Id, context[Cuts], height["h"]))]);
    }

    protected override Node ComputeParent(Document document, Node child, NodeType type, SqlExpr path) =>
        Above(document, child, Plus(LevelOf(child), -1), type, path);

    protected override SqlExpr IsChild(SqlTable row, Node parent) => row["par"].Is(parent[RowId]);

    protected override SqlExpr SubtreeEnd(SqlTable row, Document document) => EndOf(row["label"]);

    protected override SqlExpr Read(SqlTable row, Field field, Document document) =>
        field == Field.Parent ? Prefix(row["label"], row["cuts"], Fn("length", row["cuts"]) - 2)
        : field == RowId ? row["id"]
        : base.Read(row, field, document);

    private static SqlExpr LevelOf(Node node) => AncestorLevels.Constant(node.Type) ?? Fn("length", node[Cuts]) - 1;

    private SqlExpr EndOf(SqlExpr label) => Scope.Functions.JoinBytes(label, Beyond);

    /// <summary>The label of the ancestor at a level.</summary>
    private SqlCall Prefix(SqlExpr label, SqlExpr cuts, SqlExpr level) =>
        Fn("substr", label, 1, Scope.Functions.Code(Fn("substr", cuts, Plus(level, 1))));

    private Node Above(Document document, Node below, SqlExpr level, NodeType type, SqlExpr path)
    {
        SqlExpr Label(SqlExpr at) => Prefix(below.Id, below[Cuts], at);
        return Computed(
            document,
            type,
            field =>
                field == Field.Id ? Label(level)
                : field == Field.End ? EndOf(Label(level))
                : field == Field.Parent ? Label(Plus(level, -1))
                : field == Cuts ? Fn("substr", below[Cuts], 1, Plus(level, 1))
                : field == Field.Path ? path
                : null
        );
    }
}
