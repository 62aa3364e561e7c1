using XPathSql.Schemas.Paths;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Bird;

/// <summary>An ancestor's id is the node's, rounded down to the ancestor's weight.</summary>
internal sealed class BirdNavigation(PlanScope scope) : ComputingNavigation(scope)
{
    private static readonly Field ParentWeight = new("parent_weight");

    protected override string LabelColumn => "id";

    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        var path = context[Field.Path];
        var above = rows.Join(
            Pairs(
                "lineage",
                rows.Document.Id,
                row =>
                    [
                        row["path"].Is(path),
                        orSelf ? True : row["ancestor"].IsNot(path),
                        target.Paths is { } paths ? (row["ancestor"] + 0).In(PlanScope.Ids(paths)) : True,
                    ]
            )
        );
        return target.Paths is null
            ? Join(rows, target, PrimaryKey, row => [row["id"].Is(RoundDown(context.Id, above["weight"]))])
            : Above(rows.Document, context, target, above["ancestor"], above["weight"], above["parent_weight"]);
    }

    protected override Node ComputeParent(Document document, Node child, NodeType type, SqlExpr path)
    {
        var own = Pairs("lineage", document.Id, row => [row["path"].Is(path), row["ancestor"].Is(path)]);
        return Above(document, child, type, path, child[ParentWeight], new SqlScalar(Select(own["parent_weight"], own)));
    }

    /// <summary>SQLite does not search an index on an expression for a bare column, whose affinity differs.</summary>
    protected override SqlExpr IsChild(SqlTable row, Node parent) => ParentOf(row).Is(parent.Id + 0);

    protected override SqlExpr SubtreeEnd(SqlTable row, Document document) => row["id"] + row["weight"] - 1;

    protected override SqlExpr Read(SqlTable row, Field field, Document document) =>
        field == Field.Parent ? ParentOf(row) : base.Read(row, field, document);

    private static SqlExpr RoundDown(SqlExpr id, SqlExpr weight) => id - new SqlBinary("%", id, weight);

    /// <summary>As in the definition of the index.</summary>
    private static SqlExpr ParentOf(SqlTable row) => RoundDown(row["id"], row["parent_weight"]);

    private Node Above(Document document, Node below, NodeType type, SqlExpr path, SqlExpr weight, SqlExpr parentWeight) =>
        Computed(
            document,
            type,
            field =>
                field == Field.Id ? RoundDown(below.Id, weight)
                : field == Field.End ? RoundDown(below.Id, weight) + weight - 1
                : field == Field.Parent ? RoundDown(below.Id, parentWeight)
                : field == ParentWeight ? parentWeight
                : field == Field.Path ? path
                : null
        );
}
