using XPathSql.Schemas.Paths;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>The access paths of the default schema. It reads the path index, or scans by id if that costs less.</summary>
internal sealed class SummaryIndex(PlanScope scope, NodeTable table) : IPathIndex, IValueIndex
{
    /// <summary>What each pair of paths in a <c>CASE</c> adds to its statement, in probes.</summary>
    private const double ArmPassed = 0.01;

    private CostModel Costs => scope.Costs;

    /// <summary>A statement made without a catalogue chooses between probes and a scan as it runs.</summary>
    public bool ChoosesForEachDocument => scope.Target is { Catalog: null, Distributed: false, Optimize: true };

    public IValueSeek? Find(NodeType type, ValueSearch search) =>
        new ValueSeek(scope, table, this, type, search) is { IsIndexed: true } seek ? seek : null;

    public Node Scan(RowSet rows, NodeType type, Demand demand) =>
        SortsLabels(type, demand)
            ? table.ByLabels(
                rows,
                type,
                [table.In(rows.Document, "listed", default, "node_path", row => [table.IsOnPaths(row, type)])],
                demand
            )
            : AllIn(rows, scope.Paths.Root, type, default, demand);

    public NodeStream InStore(NodeType type) => table.InStore(type, [InAnyDocument(type)]);

    public Node Probe(RowSet rows, Region region, PathRun run, Demand demand) =>
        Probe(rows, region.Context, run, IdRange.Of(region, run), demand);

    /// <summary>The ends of a run that lie in a range.</summary>
    public Node Probe(RowSet rows, Node context, PathRun run, IdRange range, Demand demand)
    {
        var (from, target) = (context.Type, run.Target);
        if (run.Ends.Count == 0)
            return table.Scan(rows, NodeType.Empty, range, default);
        var byCase =
            run.Arms > Costs.MostArms
                ? double.PositiveInfinity
                : ProbeCost(from, target, run.Ends.Values.Max(ends => ends.Length), demand) + (run.Arms * ArmPassed) + 0.1;
        return
            Math.Min(ProbeCost(from, target, target.Paths?.Count ?? 0, demand), ScanCost(from, target, demand)) <= byCase
            && run.TakesWholeSubtrees(from)
            ? AllIn(rows, from, target, range, demand)
            : table.Probe(rows, target, range, PathTerms.Ends(context, run), demand);
    }

    /// <summary>
    /// The nodes of a type, other than text, in a range that lies inside a node of the type <paramref name="around"/>.
    /// </summary>
    public Node AllIn(RowSet rows, NodeType around, NodeType target, IdRange range, Demand demand, SqlExpr? endsBefore = null)
    {
        if (target.Paths is { } paths)
        {
            return
                paths.Count > 1
                && (around.Paths is null || ScanCost(around, target, demand) < ProbeCost(around, target, paths.Count, demand))
                ? table.Scan(rows, target, range, demand, endsBefore)
                : table.Probe(rows, target, range, PathTerms.Literals(paths), demand, endsBefore);
        }

        // With no counts, a scan is never worse than linear. Probes pay for a name across a whole document, unless
        // there are more paths to try than a document has rows.
        if (around.Kinds != Kinds.Document || target.Test.LocalName is null || HasTooManyPaths(null, demand))
            return table.Scan(rows, target, range, demand, endsBefore);
        if (!ChoosesForEachDocument || range != default || demand.StopsEarly)
            return table.Probe(rows, target, range, [table.JoinPaths(rows, target.Test)], demand, endsBefore);
        var probe = table.In(rows.Document, PlanScope.Label(target), range, "node_path", row => [table.IsOnPaths(row, target)]);
        return ProbeOrScan(rows, target, [probe], _ => True);
    }

    public SqlQuery DocumentsWith(NodeType type) => table.DocumentsOf([InAnyDocument(type)]);

    public SqlSelect Values(SummaryPath path, bool backwards)
    {
        // As a range, the path stays in the sort key, which then only the path index has.
        var row = table.In(null, "node", default, "node_path", row => [new SqlBetween(row["path"], path.Id, path.Id)]);
        string[] keys = table.HasDocumentColumn ? ["path", "doc", "id"] : ["path", "id"];
        return Select(row["value"], row) with { OrderBy = [.. keys.Select(key => new SqlOrder(row[key], backwards))] };
    }

    private SqlTable InAnyDocument(NodeType type) =>
        table.In(null, PlanScope.Label(type), default, "node_path", row => [table.IsOnPaths(row, type)]);

    /// <summary>Uses the probes in a document that has more nodes than the store has paths, and a scan in any other.</summary>
    public Node ProbeOrScan(RowSet rows, NodeType target, IEnumerable<SqlTable> probes, Func<SqlTable, SqlExpr> test)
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
        return table.Either(rows, target, [.. probes.Select(probe => probe.On([isLarge, .. probe.Conditions])), scan], default);
    }

    /// <summary>Whether to sort the ids from several paths first, so that later steps read the table in order.</summary>
    private bool SortsLabels(NodeType type, Demand demand) =>
        demand is { Ordered: true, StopsEarly: false }
        && scope.Dialect.KeepsRowsInKeyOrder
        && type.Paths is { Count: > 1 } paths
        && ProbeCost(scope.Paths.Root, type, paths.Count, demand) <= ScanCost(scope.Paths.Root, type, demand);

    /// <summary>
    /// Whether probing so many paths costs more than reading a document. Null stands for all the store's paths.
    /// </summary>
    public bool HasTooManyPaths(int? paths, Demand demand) =>
        scope.Target.Catalog is { Documents: > 0 } catalog
        && (paths ?? catalog.PathCount) > (demand.StopsEarly ? 1_000 : Math.Max(8, catalog.Nodes / catalog.Documents));

    /// <summary>This and <see cref="ScanCost"/> are measured in probes.</summary>
    private double ProbeCost(NodeType context, NodeType target, int paths, Demand demand)
    {
        var hits = (double)target.Count / Math.Max(context.Count, 1);
        var read = demand.First is { } first ? Math.Min(hits, (double)first * paths) : hits;
        return paths + (demand.Ordered && paths > 1 ? read * Costs.Sort / Costs.Probe : 0);
    }

    private double ScanCost(NodeType context, NodeType target, Demand demand)
    {
        var hits = (double)target.Count / Math.Max(context.Count, 1);

        // Hits cluster, so a scan that stops early is charged for far more than the average gap between them.
        var share = demand.StopsEarly && hits > 0 ? Math.Min(1, 20 * (demand.First ?? 1) / hits) : 1;
        return 1 + (Counts.NodesBelow(context) * share * Costs.Row / Costs.Probe);
    }
}
