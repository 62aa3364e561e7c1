using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Planning;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>The two value indexes: one holds every value that is a number, the other the short ones that are not.</summary>
internal sealed partial class SummaryIndex
{
    /// <summary>As in the definition of the index.</summary>
    private const int LongestIndexed = 40;

    public bool IsIndexed(Expr constant) =>
        AsNumber(constant) is not null
        || constant is Slot { Class.MostLength: <= LongestIndexed }
        || (constant is StringConstant { Value: var text } && XPathString.Length(text) is > 0 and <= LongestIndexed);

    public Node Seek(RowSet rows, ValueSeek seek, NodeType type)
    {
        // A range of numbers is not ordered by document, so each of many documents would read all of it.
        // And a small document has fewer rows to read than there may be paths to try.
        if (
            (seek.Operator != Operator.Equal && scope.Target.Catalog is not { Documents: <= 4 })
            || IsCrowded(type.Paths?.Count, default)
        )
        {
            var all = AllIn(rows, scope.Paths.Root, type, default, default);
            rows.Where(MayPass(seek, all[Field.Value], all[Field.Number]));
            return all;
        }

        var lookups = Lookups(rows.Document, type, seek);
        return ChoosesForEachDocument
            ? ProbeOrScan(rows, type, lookups, row => MayPass(seek, row["value"], row["num"]))
            : Either(rows, type, lookups);
    }

    private static SqlExpr MayPass(ValueSeek seek, SqlExpr value, SqlExpr number) =>
        Any(
            value.IsNull(),
            seek.Constants[0].Type == XPathType.String ? value.In(seek.Constants.Select(Planner.Constant))
                : seek.Operator == Operator.Equal ? number.In(Numbers(seek))
                : Planner.Compare(seek.Operator, number, Numbers(seek)[0])
        );

    public SqlQuery DocumentsWith(NodeType type, ValueSeek? seek)
    {
        SqlExpr DocumentOf(SqlTable row)
        {
            var document = scope.Table("document", "owner");
            return table.HasDocumentColumn
                ? row["doc"]
                : new SqlScalar(
                    Select(document["id"], document with { Conditions = [document["root"] <= row["id"]] }) with
                    {
                        OrderBy = [new(document["root"], Descending: true)],
                        Limit = 1,
                    }
                );
        }

        var lookups = seek is null
            ? [table.In(null, "any", default, "node_path", row => [OnPaths(row, type)])]
            : Lookups(null, type, seek);
        return new SqlCompound("UNION ALL", [.. lookups.Select(row => Select(DocumentOf(row), row))]);
    }

    /// <summary>Null for what is not a number, and so is in no index of them.</summary>
    private static SqlExpr? AsNumber(Expr constant) =>
        constant switch
        {
            Slot { Class.IsNumber: true } slot => new SqlSlot(slot.Index, SqlType.Real),
            StringConstant text => AsNumber(new NumberConstant(XPathNumber.Parse(text.Value), IsBound: true)),
            NumberConstant { Value: not double.NaN } => Planner.Constant(constant),
            _ => null,
        };

    private static SqlExpr[] Numbers(ValueSeek seek) => [.. seek.Constants.Select(AsNumber).OfType<SqlExpr>()];

    /// <summary>Probes that together find all that the seek asks for, and no node twice.</summary>
    private List<SqlTable> Lookups(Document? document, NodeType type, ValueSeek seek)
    {
        List<SqlTable> lookups = [];
        var alias = PlanScope.Label(type);
        SqlExpr[] words = [.. seek.Constants.Where(constant => AsNumber(constant) is null).Select(Planner.Constant)];
        if (words.Length > 0)
        {
            lookups.Add(
                table.In(document, alias, default, "node_value", row =>
                    [
                        OnPaths(row, type),
                        row["value"].In(words),
                        row["num"].IsNull(),
                        new SqlBetween(Fn("length", row["value"]), 1, LongestIndexed),
                    ]
                )
            );
        }

        if (Numbers(seek) is [var bound, ..] numbers)
        {
            lookups.Add(
                table.In(document, alias, default, "node_num", row =>
                    [
                        OnPaths(row, type),
                        seek.Operator == Operator.Equal
                            ? row["num"].In(numbers)
                            : Planner.Compare(seek.Operator, row["num"], bound),
                    ]
                )
            );
        }

        // Mixed content has no stored value, so all of it is proposed.
        if (type.Kinds.Meets(Kinds.Element) && type.Paths?.Any(path => path.Mixed) != false)
            lookups.Add(
                table.In(document, alias, default, "node_path", row =>
                    [OnPaths(row, type, onlyMixed: true), row["value"].IsNull()]
                )
            );
        return lookups;
    }

    private SqlExpr OnPaths(SqlTable row, NodeType type, bool onlyMixed = false) =>
        type.Paths is { } paths
            ? row["path"].In(PlanScope.Ids(paths.Where(path => path.Mixed || !onlyMixed)))
            : All(
                scope.Dialect.Among(row["path"], table.PathsNamed(type.Test, path => onlyMixed ? path["mixed"] : True)),
                row["path"].IsNotNull()
            );
}
