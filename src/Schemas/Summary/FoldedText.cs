using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>
/// Derives the text nodes that have no row. A row holds up to three nodes, in document order: the text before it, its
/// own node, and the text that is its only child. A join with those three parts gives one row a node.
/// </summary>
internal sealed class FoldedText(PlanScope scope, NodeTable table)
{
    public const int Own = 1;
    private const int Lead = 0;
    private const int OnlyChild = 2;

    /// <summary>The nodes of the target type that some rows hold, and that lie in the range.</summary>
    public Node Unfold(RowSet rows, SqlTable holders, NodeType target, IdRange range, Demand demand)
    {
        var row = rows.Join(NodeTable.Sorted(holders, demand.Filtered));
        var part = rows.Join(new SqlValues([Lead, Own, OnlyChild], scope.Alias("part"))).Value;
        rows.Where(
            ByPart(
                part,
                row["lead"].IsNotNull(),
                table.IsOf(row, target),
                All(row["kind"].Is((int)NodeKind.Element), row["value"].IsNot(Text("")))
            )
        );
        var node = NodeOf(row, part, target);
        rows.Where(All(range.Holds(node.Id)));
        return node;
    }

    public Node ByKeys(RowSet rows, SqlSelect keys, NodeType type)
    {
        var alias = scope.Alias("key");
        var list = new SqlDerived(keys with { Outputs = [keys.Outputs[0] with { Name = "value" }] }, scope.Alias("keys"));
        var key = scope.Dialect.HasLateral
            ? rows.Join(list)["value"]
            : rows.Join(
                new SqlRowFunction(
                    scope.Functions.Expand(new SqlScalar(Select(scope.Functions.Collect(list["value"]), list))),
                    alias
                )
            )["value"];
        var row = rows.Join(table.ById(rows.Document, PlanScope.Label(type), id => id.Is(new SqlBinary("/", key, 4))));
        var node = NodeOf(row, new SqlBinary("%", key, 4), type);

        // The keys may mix attributes with text, which the rows do not hold in order.
        return new(type, field => node[field]);
    }

    /// <summary>The text child of an element that has no other kind of child. It needs no join.</summary>
    public static Node OfSimple(RowSet rows, Node element, NodeType target)
    {
        rows.Where(element[Field.Value].IsNot(Text("")));
        return new(
            target,
            field =>
                field switch
                {
                    _ when field == Field.Id => element.End,
                    _ when field == Field.Parent => element.Id,
                    _ when field == Field.Path => new SqlNull(SqlType.Integer),
                    _ when field == NodeTable.Key => (element.Id * 4) + OnlyChild,
                    _ => element[field],
                }
        );
    }

    private Node NodeOf(SqlTable row, SqlExpr part, NodeType type)
    {
        SqlExpr Derive(Field field)
        {
            var own = NodeTable.Read(row, field);
            var end = NodeTable.Read(row, Field.End);
            return field switch
            {
                _ when field == Field.Id || field == Field.End => ByPart(part, row["id"] - 1, own, end),
                _ when field == Field.Parent => ByPart(part, own, own, row["id"]),
                _ when field == Field.Kind => If(part.Is(Own), own, (int)NodeKind.Text),
                _ when field == Field.Value => If(part.Is(Lead), row["lead"], own),
                _ when field == Field.Number => If(part.Is(Lead), scope.Functions.ToNumber(row["lead"]), own),
                _ when field == NodeTable.Key => (row["id"] * 4) + part,
                _ => If(part.Is(Own), own),
            };
        }

        return new(type, Derive) { IndexOrder = type.Kinds.Meets(Kinds.Attribute) ? null : () => [row["id"], part] };
    }

    private static SqlCase ByPart(SqlExpr part, SqlExpr lead, SqlExpr own, SqlExpr onlyChild) =>
        new(part, [(Lead, lead), (Own, own)], onlyChild);
}
