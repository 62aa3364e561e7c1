using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Planning;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>Chooses between probing the path index and scanning by id, from the counts in the summary.</summary>
internal sealed partial class SummaryIndex(PlanScope scope, NodeTable table) : IPathIndex
{
    // Costs, in probes of an index.
    private const double RowScanned = 0.2;
    private const double RowSorted = 0.5;
    private const double ArmPassed = 0.01;
    private const int MostArms = 600;

    public Node? Below(
        RowSet rows,
        Node context,
        IReadOnlyDictionary<SummaryPath, SummaryPath[]> map,
        NodeType target,
        Demand demand
    ) =>
        Below(
            rows,
            context,
            map,
            target,
            IdRange.Subtree(context, orSelf: map.Any(pair => pair.Value.Contains(pair.Key))),
            demand
        );

    public Node? Below(
        RowSet rows,
        Node context,
        IReadOnlyDictionary<SummaryPath, SummaryPath[]> map,
        NodeType target,
        IdRange range,
        Demand demand
    )
    {
        if (map.Count == 0)
            return table.Scan(rows, NodeType.Empty, range, default);

        // A subtree holds every target path below its own. That is all there is to test, if the map wants them all.
        int[] ranks = [.. (target.Paths?.Members ?? []).Select(path => path.Rank)];
        int CountUpTo(int rank) => Array.BinarySearch(ranks, rank) is var at && at >= 0 ? at + 1 : ~at;
        var wantsAll = (context.Type.Paths?.Members ?? []).All(path =>
            CountUpTo(path.Last) - CountUpTo(range.WithLow || range.Low is null ? path.Rank - 1 : path.Rank)
            == (map.GetValueOrDefault(path)?.Length ?? 0)
        );
        var (slots, arms) = (map.Values.Max(ends => ends.Length), map.Values.Sum(ends => ends.Length));
        var byCase =
            arms > MostArms ? double.PositiveInfinity : ProbeCost(context.Type, target, slots, demand) + (arms * ArmPassed) + 0.1;
        if (
            wantsAll
            && Math.Min(ProbeCost(context.Type, target, ranks.Length, demand), ScanCost(context.Type, target, demand)) <= byCase
        )
            return AllIn(rows, context.Type, target, range, demand);
        if (arms > MostArms)
            return null;

        SqlExpr Slot(int index) =>
            NodeTable.Choose(context, map.Where(pair => index < pair.Value.Length).Select(pair => (pair.Key, pair.Value[index])));
        return table.Probe(rows, target, range, [.. Enumerable.Range(0, slots).Select(Slot)], demand);
    }

    /// <summary>
    /// All the nodes of a type, text aside, in a range that lies within a node of the type <paramref name="around"/>.
    /// </summary>
    public Node AllIn(RowSet rows, NodeType around, NodeType target, IdRange range, Demand demand, SqlExpr? endsBefore = null)
    {
        if (target.Paths is { } paths)
        {
            return
                paths.Count > 1
                && (around.Paths is null || ScanCost(around, target, demand) < ProbeCost(around, target, paths.Count, demand))
                ? table.Scan(rows, target, range, demand, endsBefore)
                : table.Probe(rows, target, range, NodeTable.Literals(paths), demand, endsBefore);
        }

        // With no counts, a scan is never worse than linear. Probes pay for a name across a whole document, unless
        // there are more paths to try than a document has rows.
        if (around.Kinds != Kinds.Document || target.Test.LocalName is null || IsCrowded(null, demand))
            return table.Scan(rows, target, range, demand, endsBefore);
        if (!ChoosesForEachDocument || range != default || demand.Few)
            return table.Probe(rows, target, range, [table.JoinPaths(rows, target.Test)], demand, endsBefore);
        var probe = table.In(rows.Document, PlanScope.Label(target), range, "node_path", row => [OnPaths(row, target)]);
        return ProbeOrScan(rows, target, [probe], _ => True);
    }

    /// <summary>A statement that knows nothing of the store decides as it runs.</summary>
    private bool ChoosesForEachDocument => scope.Target is { Catalog: null, Distributed: false, Optimize: true };

    /// <summary>
    /// The probes' nodes in a document with more nodes than the store has paths; in any other, those that a scan finds.
    /// </summary>
    private Node ProbeOrScan(RowSet rows, NodeType target, IEnumerable<SqlTable> probes, Func<SqlTable, SqlExpr> test)
    {
        var path = scope.Table("path");
        var isLarge = rows.Document["nodes"] > new SqlScalar(Select(Fn("max", path["id"]), path));
        var scan = table.In(
            rows.Document,
            "scanned",
            default,
            null,
            row => [Negate(isLarge), table.IsOf(row, target), test(row)]
        );
        return Either(
            rows,
            target,
            [.. probes.Select(probe => probe with { Conditions = [isLarge, .. probe.Conditions] }), scan]
        );
    }

    /// <summary>The nodes that any of several ways into the table finds.</summary>
    private Node Either(RowSet rows, NodeType type, IReadOnlyList<SqlTable> ways)
    {
        if (ways is [var only])
            return NodeTable.NodeOf(rows.Join(only), type);
        SqlCompound ids = new("UNION ALL", [.. ways.Select(row => Select(row["id"], row))]);
        return NodeTable.NodeOf(
            rows.Join(table.ById(rows.Document, PlanScope.Label(type), id => scope.Dialect.Among(id, ids))),
            type
        );
    }

    public SqlExpr Census(Document document, NodeType type)
    {
        var census = scope.Table("census");
        return new SqlScalar(
            Select(
                new SqlCast(Fn("sum", census["nodes"]), SqlType.Integer),
                census with
                {
                    Conditions = [census["doc"].Is(document.Id), census["path"].In(PlanScope.Ids(type.Paths?.Members ?? []))],
                }
            )
        );
    }

    /// <summary>Whether so many paths, or all the store's, are more to probe than it is to read a document.</summary>
    private bool IsCrowded(int? paths, Demand demand) =>
        scope.Target.Catalog is { Documents: > 0 } catalog
        && (paths ?? catalog.PathCount) > (demand.Few ? 1_000 : Math.Max(8, catalog.Nodes / catalog.Documents));

    private static double ProbeCost(NodeType context, NodeType target, int paths, Demand demand)
    {
        var hits = (double)target.Count / Math.Max(context.Count, 1);
        var read = demand.First is { } first ? Math.Min(hits, (double)first * paths) : hits;
        return paths + (demand.Ordered && paths > 1 ? read * RowSorted : 0);
    }

    private static double ScanCost(NodeType context, NodeType target, Demand demand)
    {
        var rows = (context.Paths?.Members ?? []).Sum(path => (double)path.NodesBelow) / Math.Max(context.Count, 1);
        var hits = (double)target.Count / Math.Max(context.Count, 1);

        // Hits cluster, so a scan that stops early is charged for far more than the average gap between them.
        var share = demand.Few && hits > 0 ? Math.Min(1, 20 * (demand.First ?? 1) / hits) : 1;
        return 1 + (rows * share * RowScanned);
    }
}
