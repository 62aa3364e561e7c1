using System.Diagnostics;
using XPathSql.Schemas.Published;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Paths;

/// <summary>
/// What <c>dewey</c>, <c>ltix</c> and <c>bird</c> share: named nodes are found through an index on their paths, and the nodes
/// above them are computed from their labels. Without a summary, the steps go through the parent index and the key.
/// </summary>
internal abstract class ComputingNavigation(PlanScope scope) : RowPerNodeNavigation(scope), IPathIndex
{
    protected const string PathIndex = "node_path";

    /// <summary>A type with no name uses the path index only if it has at most this many paths.</summary>
    private const int FewPaths = 8;

    public override IPathIndex ByPath => this;

    public override bool ComputesAncestors => true;

    /// <summary>Whether the path index sorts by the label, so that a search from one can stop early.</summary>
    protected virtual bool IndexesLabels => true;

    public Node Scan(RowSet rows, NodeType type, Demand demand) => Between(rows, type, default, demand);

    public Node Probe(RowSet rows, Region region, PathRun run, Demand demand)
    {
        // The planner allows a run with too many arms only if it takes whole subtrees.
        if (run.Ends.Count == 0 || run.Arms > Scope.Costs.MostArms)
            return Join(
                rows,
                run.Ends.Count == 0 ? NodeType.Empty : run.Target,
                PrimaryKey,
                row => Inside(row, region.Top, run.IncludesSelf, region.Bounds),
                demand
            );
        var ends = PathTerms.Ends(region.Context, run);
        var isOneLevel = run is { Length: 1, Descends: false, IncludesSelf: false };
        if (IsNearerByLabel(region.Bounds, run, isOneLevel, ends.Length, demand))
            return Join(
                rows,
                run.Target,
                isOneLevel ? "node_par" : PrimaryKey,
                row =>
                    [
                        PathTerms.Unindexed(Scope, row["path"]).In(ends),
                        .. isOneLevel
                            ? Within(row, region.Bounds).Prepend(IsChild(row, region.Top))
                            : Inside(row, region.Top, orSelf: false, region.Bounds),
                    ],
                demand,
                tested: false
            );
        return Join(
            rows,
            run.Target,
            isOneLevel ? ChildIndex : PathIndex,
            row =>
                [
                    row["path"].In(ends),
                    .. isOneLevel
                        ? ChildOnPath(row, region.Top, region.Bounds)
                        : BelowOnPath(row, region.Top, run.IncludesSelf, region.Bounds),
                ],
            demand,
            tested: false
        );
    }

    public override Node Parent(RowSet rows, Node child, NodeType type) =>
        PathTerms.OfParent(Scope, child) is { } path
            ? ComputeParent(rows.Document, child, type, path)
            : base.Parent(rows, child, type);

    public override Node Children(RowSet rows, Node parent, NodeType target, Bounds bounds, Demand demand) =>
        IsIndexed(target) && PathRun.ToChildren(parent.Type, target) is { } run && run.Arms <= Scope.Costs.MostArms
            ? Probe(rows, new(parent, parent, bounds), run, demand)
            : base.Children(rows, parent, target, bounds, demand);

    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand) =>
        IsIndexed(target)
        && PathRun.Match(context.Type, [(orSelf ? Axis.DescendantOrSelf : Axis.Descendant, target)]) is { } run
        && run.Arms <= Scope.Costs.MostArms
            ? Probe(rows, new(context, context, default), run, demand).As(target)
            : Join(rows, target, PrimaryKey, row => Inside(row, context, orSelf, default), demand);

    public override Node Between(RowSet rows, NodeType target, Bounds bounds, Demand demand) =>
        IsIndexed(target)
        && target.Paths is { Count: > 0 } paths
        && (bounds == default || !demand.StopsEarly || (IndexesLabels && paths.Count == 1) || IsRare(target))
            ? Join(
                rows,
                target,
                PathIndex,
                row => [row["path"].In(PlanScope.Ids(paths)), .. Apart(row, rows.Document, bounds)],
                demand,
                tested: false
            )
            : base.Between(rows, target, bounds, demand);

    public override SqlExpr Matches(Node node, NodeType target) =>
        target.Paths is { } paths ? PathTerms.Matches(node, target.Kinds, paths) : base.Matches(node, target);

    /// <summary>The index that <see cref="ChildOnPath"/> is written for.</summary>
    protected virtual string ChildIndex => PathIndex;

    protected abstract Node ComputeParent(Document document, Node child, NodeType type, SqlExpr path);

    /// <summary>The conditions under which a row lies below a node, given that its path lies below the node's.</summary>
    protected virtual IEnumerable<SqlExpr> BelowOnPath(SqlTable row, Node top, bool orSelf, Bounds bounds) =>
        Inside(row, top, orSelf, bounds);

    /// <summary>Like <see cref="BelowOnPath"/>, for a row whose path is a child of the node's.</summary>
    protected virtual IEnumerable<SqlExpr> ChildOnPath(SqlTable row, Node parent, Bounds bounds) =>
        Inside(row, parent, orSelf: false, bounds);

    /// <summary>Conditions by which an index finds the row of a computed node.</summary>
    protected virtual IEnumerable<SqlExpr> Identifies(SqlTable row, Node node) => [row[LabelColumn].Is(node.Id)];

    protected override string IndexFor(NodeType target) => PrimaryKey;

    protected override SqlExpr IsOf(SqlTable row, NodeType target) =>
        target.Paths is null ? base.IsOf(row, target) : PathTerms.IsOf(Scope, row, target);

    /// <summary>
    /// A computed ancestor. Its row is read only for the fields for which <paramref name="formula"/> gives null.
    /// </summary>
    protected Node Computed(Document document, NodeType type, Func<Field, SqlExpr?> formula, string index = PrimaryKey)
    {
        Node? node = null;
        return node = new(type, field => formula(field) ?? Shared(field) ?? Fetch(field)) { IsComputed = true };

        SqlExpr? Shared(Field field) =>
            (field == Field.Value || field == Field.Number) && type.Kinds.Within(Kinds.Container)
                ? new SqlNull(field.Type)
                : null;

        SqlExpr Fetch(Field field)
        {
            var row = Scope.Table("node", PlanScope.Label(type));
            SqlExpr[] conditions = [row["doc"].Is(document.Id), .. Identifies(row, node ?? throw new UnreachableException())];
            return new SqlScalar(
                Select(
                    Read(row, field, document),
                    row with
                    {
                        Conditions = conditions,
                        Index = index == PrimaryKey ? index : Scope.Name(index),
                    }
                )
            );
        }
    }

    private static bool IsIndexed(NodeType target) =>
        target.Paths is { } paths && !target.Kinds.Meets(Kinds.Text) && (target.Test.IsNamed || paths.Count <= FewPaths);

    /// <summary>
    /// Whether to read on from a sibling in label order, and not through the path index. That index reads all of a run's nodes if
    /// it cannot start at a label, or if the database sorts the nodes of several paths.
    /// </summary>
    private bool IsNearerByLabel(Bounds bounds, PathRun run, bool isOneLevel, int paths, Demand demand) =>
        bounds != default
        && demand.StopsEarly
        && (isOneLevel ? paths > 1 && demand.Ordered && Scope.Dialect.SortsJoinedRanges : !IndexesLabels && !IsRare(run.Target));

    /// <summary>Whether reading all the nodes of a type costs less than scanning from one of them to the next.</summary>
    private bool IsRare(NodeType type) => (double)type.Count * type.Count <= Scope.Target.Catalog?.Nodes;

    private IEnumerable<SqlExpr> Inside(SqlTable row, Node top, bool orSelf, Bounds bounds) =>
        [
            bounds.After is { } after ? row[LabelColumn] > after : Less(top.Id, row[LabelColumn], orSelf),
            bounds.Before is { } before ? row[LabelColumn] < before : row[LabelColumn] <= top.End,
        ];
}
