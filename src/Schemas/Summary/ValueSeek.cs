using System.Buffers;
using System.Diagnostics;
using XPathSql.Schemas.Paths;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>
/// One search of the three value indexes. Together they hold every stored value but the empty one: numbers, short words and, from
/// format 2, longer values by their hash.
/// </summary>
internal sealed class ValueSeek(PlanScope scope, NodeTable table, SummaryIndex index, NodeType type, ValueSearch search)
    : IValueSeek
{
    /// <summary>A value that is not a number is indexed as it is up to this length, and by its hash beyond it.</summary>
    public const int LongestWord = 40;

    private static readonly SearchValues<char> InNumbers = SearchValues.Create("0123456789.- \t\r\n");

    private enum IndexKind
    {
        Numbers,
        Words,
        Long,
    }

    public bool IsIndexed => HasLong || search.Comparison?.Constants.All(constant => KindOf(constant) != IndexKind.Long) == true;

    /// <summary>In format 1 an index has the node's id only where the table's key ends every entry.</summary>
    public bool SupportsRegions =>
        (HasLong || scope.Dialect.KeepsRowsInKeyOrder)
        && search.Comparison?.Constants.Select(KindOf).Distinct().ToList() is [not IndexKind.Long];

    /// <summary>A small document can have fewer rows to read than there are paths to probe.</summary>
    public bool ScansDocuments => !(search.IsEquality || CanAffordRanges) || index.HasTooManyPaths(type.Paths?.Count, default);

    private bool HasLong => scope.Target.Format >= 2;

    /// <summary>
    /// Only the entries for one value are sorted by document, so each document that searches a range reads the whole store's
    /// entries in it. That needs a small store, or else a statement that reads few documents and has counts to price it with.
    /// </summary>
    private bool CanAffordRanges =>
        (type.Paths is null ? scope.Target.Catalog?.Documents : scope.Counts.Documents) <= scope.Costs.FewDocuments;

    public Estimate? Price(Estimate scan, Estimate test, bool inEachDocument)
    {
        // Without a catalogue the estimates are guesses, and starting from the value is a rule.
        var readsRanges = inEachDocument && !search.IsEquality;
        if (readsRanges && ScansDocuments && scope.Target.Catalog is not null)
            return null;

        var (costs, counts, rows) = (scope.Costs, scope.Counts, scan.Rows * test.Rows);
        var unstored =
            type.Paths?.Members.Where(search.MayPassUnstored).Sum(path => (double)path.Nodes) / Math.Max(type.Count, 1) ?? 0;

        // The index of words holds the text itself. Any other text is fetched from its row.
        double Fetch() =>
            costs.Fetch * (scope.Samples.Mean(type, sample => sample.Numeric + sample.LongerThan(LongestWord)) ?? 1);
        var (entries, found) = search.Comparison is { Constants: [var first, ..] }
            ? (rows, rows * (costs.Entry + (first.Type == XPathType.String ? Fetch() : 0)))
            : (scan.Rows, (scan.Rows * (costs.Entry + costs.Function + (1.5 * Fetch()))) + (rows * costs.Probe));
        var ofOtherDocuments = readsRanges ? counts.Documents * entries * ((1 / counts.Share) - 1) * costs.Entry : 0;
        return new(
            rows,
            scan.Cost + (scan.Rows * ((unstored * (test.Cost + costs.Probe)) - costs.Entry)) + found + ofOtherDocuments,
            scan.Setup
        );
    }

    public Node InRegion(RowSet rows, Region region, PathRun run, Func<Node, SqlExpr> test, Demand demand)
    {
        var paths = PathTerms.Ends(region.Context, run);
        return table.Either(rows, type, Probes(rows.Document, test, IdRange.Of(region, run), paths), demand);
    }

    public Node InDocument(RowSet rows, Func<Node, SqlExpr> test, Demand demand)
    {
        if (!ScansDocuments)
            return index.ChoosesForEachDocument
                ? index.ProbeOrScan(rows, type, Probes(rows.Document, test), row => MayPass(NodeTable.NodeOf(row, type), test))
                : table.Either(rows, type, Probes(rows.Document, test), demand);
        var all = index.AllIn(rows, scope.Paths.Root, type, default, demand);
        rows.Where(MayPass(all, test));
        return all;
    }

    public NodeStream InStore(Func<Node, SqlExpr> test) => table.InStore(type, Probes(null, test));

    public SqlQuery Documents(Func<Node, SqlExpr> test) => table.DocumentsOf(Probes(null, test));

    /// <summary>The test for a row that was not found through a value index.</summary>
    private SqlExpr MayPass(Node node, Func<Node, SqlExpr> test)
    {
        var passes = Passes(test, node[Field.Value], node[Field.Number]);
        return search.MayPassUnstored(node.Type) ? Any(node[Field.Value].IsNull(), passes) : passes;
    }

    /// <summary>Probes that together find every node of the search once. Without a document they cover the whole store.</summary>
    private List<SqlTable> Probes(Document? document, Func<Node, SqlExpr> test, IdRange range = default, SqlExpr[]? paths = null)
    {
        var alias = PlanScope.Label(type);
        SqlExpr IsOnPaths(SqlTable row) => paths is null ? table.IsOnPaths(row, type) : row["path"].In(paths);
        SqlTable Probe(IndexKind kind, Expr[] constants) =>
            table.In(
                document,
                alias,
                range,
                IndexOf(kind),
                row => [IsOnPaths(row), .. Holds(kind, row), .. Finds(kind, row, test, constants)]
            );
        List<SqlTable> probes = search.Comparison is { } comparison
            ? [.. comparison.Constants.GroupBy(KindOf).Select(group => Probe(group.Key, [.. group]))]
            :
            [
                .. Enum.GetValues<IndexKind>()
                    .Where(kind => kind != IndexKind.Numbers || MayMatchNumber)
                    .Select(kind => Probe(kind, [])),
            ];
        if (search.MayPassUnstored(type))
            probes.Add(
                table.In(document, alias, range, "node_path", row => [table.IsOnPaths(row, type, search), row["value"].IsNull()])
            );
        return probes;
    }

    private static string IndexOf(IndexKind kind) =>
        kind switch
        {
            IndexKind.Numbers => "node_num",
            IndexKind.Words => "node_value",
            IndexKind.Long => "node_long",
            _ => throw new UnreachableException(),
        };

    private static IndexKind KindOf(Expr constant) =>
        constant switch
        {
            NumberConstant or Slot { Class.IsNumber: true } => IndexKind.Numbers,
            StringConstant text when !double.IsNaN(XPathNumber.Parse(text.Value)) => IndexKind.Numbers,
            StringConstant text => XPathString.Length(text.Value) <= LongestWord ? IndexKind.Words : IndexKind.Long,
            Slot slot => slot.Class.MostLength <= LongestWord ? IndexKind.Words : IndexKind.Long,
            _ => throw new UnreachableException(),
        };

    private static SqlExpr AsNumber(Expr constant) =>
        constant switch
        {
            Slot slot => new SqlSlot(slot.Index, SqlType.Real),
            StringConstant text => Constants.ToSql(new NumberConstant(XPathNumber.Parse(text.Value), IsBound: true)),
            _ => Constants.ToSql(constant),
        };

    /// <summary>A number cannot contain a substring that has characters other than those of numbers.</summary>
    private bool MayMatchNumber =>
        search.Test is not Call { Arguments: [FirstNode, StringConstant part] }
        || !part.Value.AsSpan().ContainsAnyExcept(InNumbers);

    private SqlExpr Passes(Func<Node, SqlExpr> test, SqlExpr value, SqlExpr number) =>
        search.Comparison switch
        {
            null => test(new(new NodeType(new(Kinds.Attribute)), field => field == Field.Number ? number : value)),
            var (op, constants) => Compare(
                op,
                constants[0].Type == XPathType.String ? value : number,
                [.. constants.Select(Constants.ToSql)]
            ),
        };

    private static SqlExpr Compare(Operator op, SqlExpr stored, SqlExpr[] constants) =>
        op == Operator.Equal ? stored.In(constants) : Binary(op, stored, constants[0]);

    /// <summary>
    /// The range of strings that begin with a literal. Its end is the literal with the last character raised by one. That works
    /// in both UTF-8 and UTF-16, as long as only the character's low byte changes.
    /// </summary>
    private static IEnumerable<SqlExpr> Begins(SqlExpr value, Expr? prefix) =>
        prefix is StringConstant { Value: [.. var head, var last] text } && last < '\uD7FF' && (last & 0xFF) != 0xFF
            ? [value >= Parameter(text), value < Parameter(head + (char)(last + 1))]
            : [];

    /// <summary>The partial index's own condition, which a query must repeat to use it.</summary>
    private IEnumerable<SqlExpr> Holds(IndexKind kind, SqlTable row) =>
        kind switch
        {
            IndexKind.Numbers => [row["num"].IsNotNull()],
            IndexKind.Words => [row["num"].IsNull(), new SqlBetween(Fn("length", row["value"]), 1, LongestWord)],
            IndexKind.Long when scope.Dialect.HashFunction is null => [row["hash"].IsNotNull()],
            IndexKind.Long => [row["num"].IsNull(), Fn("length", row["value"]) > LongestWord],
            _ => throw new UnreachableException(),
        };

    private IEnumerable<SqlExpr> Finds(IndexKind kind, SqlTable row, Func<Node, SqlExpr> test, Expr[] constants)
    {
        var value = row["value"];
        if (search.Comparison is not { Operator: var op })
            return [.. kind == IndexKind.Words ? Begins(value, search.Prefix) : [], Passes(test, value, row["num"])];
        var isText = constants[0].Type == XPathType.String ? value.In(constants.Select(Constants.ToSql)) : True;
        return kind switch
        {
            IndexKind.Numbers => [Compare(op, row["num"], [.. constants.Select(AsNumber)]), isText],
            IndexKind.Words => [isText],
            IndexKind.Long when scope.Dialect.HashFunction is { } hash =>
            [
                Fn(hash, value).In(constants.Select(each => Fn(hash, Constants.ToSql(each)))),
                isText,
            ],
            IndexKind.Long => [row["hash"].In(constants.Select(Constants.HashOf)), isText],
            _ => throw new UnreachableException(),
        };
    }
}
