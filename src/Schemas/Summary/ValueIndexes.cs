using System.Buffers;
using System.Diagnostics;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>
/// The three value indexes, which between them hold every stored value but the empty one: numbers, short words, and from
/// format 2 the longer values by their hash.
/// </summary>
internal sealed class ValueIndexes(PlanScope scope, NodeTable table)
{
    private static readonly SearchValues<char> InNumbers = SearchValues.Create("0123456789.- \t\r\n");

    private enum Home
    {
        Numbers,
        Words,
        Long,
    }

    private bool HasLong => scope.Target.Format >= 2;

    /// <summary>The test of a row that no index has chosen.</summary>
    public static SqlExpr MayPass(Node node, ValueLookup lookup)
    {
        var passes = Passes(lookup, node[Field.Value], node[Field.Number]);
        return lookup.Search.MayPassUnstored(node.Type) ? Any(node[Field.Value].IsNull(), passes) : passes;
    }

    public bool CanSeek(ValueSearch search, bool inRegion) =>
        inRegion
            ? (HasLong || scope.Dialect.KeepsRowsInKeyOrder)
                && search.Comparison?.Constants.Select(HomeOf).Distinct().ToList() is [not Home.Long]
            : HasLong || search.Comparison?.Constants.All(constant => HomeOf(constant) != Home.Long) == true;

    /// <summary>
    /// Probes that together find all that the lookup asks for, and no node twice. With no document, those of all.
    /// </summary>
    public List<SqlTable> Ways(
        Document? document,
        NodeType type,
        ValueLookup lookup,
        IdRange range = default,
        Func<SqlTable, SqlExpr>? paths = null
    )
    {
        var (search, alias) = (lookup.Search, PlanScope.Label(type));
        SqlTable Way(Home home, IEnumerable<Expr> constants) =>
            table.In(
                document,
                alias,
                range,
                IndexOf(home),
                row =>
                    [
                        paths?.Invoke(row) ?? table.IsOnPaths(row, type),
                        .. Holds(home, row),
                        .. Finds(home, row, lookup, [.. constants]),
                    ]
            );
        List<SqlTable> ways = search.Comparison is { } comparison
            ? [.. comparison.Constants.GroupBy(HomeOf).Select(group => Way(group.Key, group))]
            :
            [
                .. Enum.GetValues<Home>()
                    .Where(home => home != Home.Numbers || MayMatchNumber(search))
                    .Select(home => Way(home, [])),
            ];
        if (search.MayPassUnstored(type))
            ways.Add(
                table.In(document, alias, range, "node_path", row => [table.IsOnPaths(row, type, search), row["value"].IsNull()])
            );
        return ways;
    }

    private static string IndexOf(Home home) =>
        home switch
        {
            Home.Numbers => "node_num",
            Home.Words => "node_value",
            Home.Long => "node_long",
            _ => throw new UnreachableException(),
        };

    private static Home HomeOf(Expr constant) =>
        constant switch
        {
            NumberConstant or Slot { Class.IsNumber: true } => Home.Numbers,
            StringConstant text when !double.IsNaN(XPathNumber.Parse(text.Value)) => Home.Numbers,
            StringConstant text => XPathString.Length(text.Value) <= ValueSample.LongestWord ? Home.Words : Home.Long,
            Slot slot => slot.Class.MostLength <= ValueSample.LongestWord ? Home.Words : Home.Long,
            _ => throw new UnreachableException(),
        };

    private static SqlExpr AsNumber(Expr constant) =>
        constant switch
        {
            Slot slot => new SqlSlot(slot.Index, SqlType.Real),
            StringConstant text => NumberLowering.Constant(new NumberConstant(XPathNumber.Parse(text.Value), IsBound: true)),
            _ => NumberLowering.Constant(constant),
        };

    /// <summary>A number is written with only a few characters, so it cannot hold a part that has any other.</summary>
    private static bool MayMatchNumber(ValueSearch search) =>
        search.Test is not Call { Arguments: [FirstNode, StringConstant part] }
        || !part.Value.AsSpan().ContainsAnyExcept(InNumbers);

    private static SqlExpr Passes(ValueLookup lookup, SqlExpr value, SqlExpr number) =>
        lookup.Search.Comparison switch
        {
            null => lookup.Passes(new(new NodeType(new(Kinds.Attribute)), field => field == Field.Number ? number : value)),
            var (op, constants) => Compare(
                op,
                constants[0].Type == XPathType.String ? value : number,
                [.. constants.Select(NumberLowering.Constant)]
            ),
        };

    private static SqlExpr Compare(Operator op, SqlExpr stored, SqlExpr[] constants) =>
        op == Operator.Equal ? stored.In(constants) : ConditionLowering.Compare(op, stored, constants[0]);

    /// <summary>
    /// The range that holds all that begins with a literal. Raising the last character does that whether the database compares
    /// UTF-8 or UTF-16, as long as only the character's low byte changes.
    /// </summary>
    private static IEnumerable<SqlExpr> Begins(SqlExpr value, Expr? prefix) =>
        prefix is StringConstant { Value: [.. var head, var last] text } && last < '\uD7FF' && (last & 0xFF) != 0xFF
            ? [value >= Parameter(text), value < Parameter(head + (char)(last + 1))]
            : [];

    /// <summary>As in the definitions of the indexes.</summary>
    private IEnumerable<SqlExpr> Holds(Home home, SqlTable row) =>
        home switch
        {
            Home.Numbers => [row["num"].IsNotNull()],
            Home.Words => [row["num"].IsNull(), new SqlBetween(Fn("length", row["value"]), 1, ValueSample.LongestWord)],
            Home.Long when scope.Dialect.HashFunction is null => [row["hash"].IsNotNull()],
            Home.Long => [row["num"].IsNull(), Fn("length", row["value"]) > ValueSample.LongestWord],
            _ => throw new UnreachableException(),
        };

    private IEnumerable<SqlExpr> Finds(Home home, SqlTable row, ValueLookup lookup, Expr[] constants)
    {
        var value = row["value"];
        if (lookup.Search.Comparison is not { Operator: var op })
            return [.. home == Home.Words ? Begins(value, lookup.Search.Prefix) : [], Passes(lookup, value, row["num"])];
        var isText = constants[0].Type == XPathType.String ? value.In(constants.Select(NumberLowering.Constant)) : True;
        return home switch
        {
            Home.Numbers => [Compare(op, row["num"], [.. constants.Select(AsNumber)]), isText],
            Home.Words => [isText],
            Home.Long when scope.Dialect.HashFunction is { } hash =>
            [
                Fn(hash, value).In(constants.Select(each => Fn(hash, NumberLowering.Constant(each)))),
                isText,
            ],
            Home.Long =>
            [
                row["hash"]
                    .In(
                        constants.Select(each =>
                            each is Slot slot
                                ? new SqlSlot(slot.Index, SqlType.Integer)
                                : (SqlExpr)ValueHash.Of(((StringConstant)each).Value)
                        )
                    ),
                isText,
            ],
            _ => throw new UnreachableException(),
        };
    }
}
