using XPathSql.Schemas.Paths;
using XPathSql.Schemas.Published;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>
/// The axes of the default schema. Two nodes on one path never nest, so a range of the path index holds just the nodes on
/// that path below a context, and the last entry before a context is its ancestor on that path.
/// </summary>
internal sealed class SummaryNavigation : Navigation
{
    /// <summary>The text node just before a node, if it has no row of its own.</summary>
    private static readonly Field Lead = new("lead", SqlType.Text);

    /// <summary>The most pairs of a path and one above it that are worth spelling out.</summary>
    private const int MostPairs = 3_000;

    private readonly NodeTable _table;
    private readonly FoldedText _text;
    private readonly SummaryIndex _index;

    public SummaryNavigation(PlanScope scope)
        : base(scope)
    {
        _table = new(scope);
        _text = new(scope, _table);
        _index = new(scope, _table);
    }

    public override IAccessCosts Costs =>
        field ??= new RowCosts(Scope, parentAfterSeek: Scope.Dialect.HasIncludedColumns ? 0 : Scope.Costs.Fetch);

    public override IPathIndex ByPath => _index;

    public override IValueIndex ByValue => _index;

    public override ITextIndex? ByText => Scope.Target.HasTextIndex ? new TextBlocks(Scope, _table) : null;

    public override bool LabelsFollowLoadOrder => HasGlobalLabels && !Scope.Target.IsReordered;

    public override bool StoresSimpleContent => true;

    public override bool CanClimb => !Scope.Target.Distributed;

    public override bool HasGlobalLabels => !_table.HasDocumentColumn;

    private int MostAncestors => Scope.Costs.MostAncestors;

    public override SqlExpr Lowest(Document document) => 0;

    public override Node Parent(RowSet rows, Node child, NodeType type) =>
        new ParentLookup(Scope, _table, rows, child, type).Node;

    public override Node Root(Document document) =>
        new(
            new NodeType(new(Kinds.Document)),
            field =>
                field switch
                {
                    _ when field == Field.Id => document.Root,
                    _ when field == Field.End => document.Last,
                    _ when field == Field.Path => 0,
                    _ when field == NodeTable.Key => (document.Root * 4) + FoldedText.Own,
                    _ => new SqlNull(field.Type),
                }
        );

    public override Node ById(RowSet rows, Func<SqlExpr, SqlExpr> condition, NodeType type) =>
        NodeTable.NodeOf(rows.Join(_table.ById(rows.Document, PlanScope.Label(type), condition)), type);

    public override SqlExpr Key(Node node) => node.Kinds.Meets(Kinds.Text) ? node[NodeTable.Key] : node.Id;

    public override Node ByKeys(RowSet rows, SqlSelect keys, bool single, NodeType type) =>
        type.Kinds.Meets(Kinds.Text) ? _text.ByKeys(rows, keys, type) : base.ByKeys(rows, keys, single, type);

    public override Node Children(RowSet rows, Node parent, NodeType target, Bounds bounds, Demand demand)
    {
        var range = IdRange.Inside(parent, bounds);
        if (target.Kinds.Meets(Kinds.Text))
            return ChildrenWithText(rows, parent, target, bounds, range, demand);
        if (PathRun.ToChildren(parent.Type, target) is { } run && run.Fits(parent.Type, Scope.Costs.MostArms))
            return _index.Probe(rows, parent, run, range, demand);

        // A scan by id reaches the next sibling sooner than a probe of each possible path.
        var wouldSort = Scope.Dialect.SortsJoinedRanges && bounds != default && demand is { Ordered: true, First: null };
        if (demand.StopsEarly && (target.Test.LocalName is null || wouldSort) && target.Kinds != Kinds.Attribute)
        {
            var next = _table.Scan(rows, target, range, demand.Filtered);
            rows.Where(next[Field.Parent].Is(parent.Id));
            return next;
        }

        var path = _table.JoinPaths(rows, target.Test, parent[Field.Path]);
        var named = Scope.Paths.Step(parent.Type, target.Kinds == Kinds.Attribute ? Axis.Attribute : Axis.Child, target.Test);
        var child = _table.Probe(rows, named, range, [path], target.Paths is null ? demand : demand.Filtered);
        rows.Where(Matches(child, target));
        return child.As(target);
    }

    public override Node Descendants(RowSet rows, Node context, NodeType target, bool orSelf, Demand demand)
    {
        var range = IdRange.Subtree(context, orSelf);
        return target.Kinds.Meets(Kinds.Text)
            ? _text.Unfold(rows, Holders(rows, IdRange.Subtree(context, orSelf: true)), target, range, demand)
            : _index.AllIn(rows, context.Type, target, range, demand);
    }

    public override Node Between(RowSet rows, NodeType target, Bounds bounds, Demand demand)
    {
        IdRange range = new(bounds.After, bounds.Before);
        if (!target.Kinds.Meets(Kinds.Text))
            return _index.AllIn(rows, Scope.Paths.Root, target, range, demand, endsBefore: bounds.Before);

        // An element's only text follows its attributes, but is held by the row before them.
        var holder = bounds.After is { } after
            ? Last(rows.Document, after, null, row => row["kind"].IsNot((int)NodeKind.Attribute))
            : null;
        var node = _text.Unfold(rows, Holders(rows, new(holder, bounds.Before, true, true)), target, range, demand);
        if (bounds.Before is { } before)
            rows.Where(node.End < before);
        return node;
    }

    public override Node Ancestors(RowSet rows, Node context, NodeType target, bool orSelf, SqlExpr? floor, Demand demand)
    {
        if (Lineages(context.Type, target, orSelf) is { } lineages)
        {
            var wanted = Math.Min(
                lineages.Max(each => each.Paths.Length),
                (demand.Descending ? demand.First : null) ?? MostAncestors
            );
            SqlExpr Nth(int index) =>
                PathTerms.Choose(
                    context,
                    lineages.Where(each => index < each.Paths.Length).Select(each => (each.From, each.Paths[index]))
                );
            SqlExpr[] paths = [.. Enumerable.Range(0, (int)wanted).Select(Nth)];

            // A lateral probe can stop at its first row, and gives the whole index entry.
            return Scope.CanProbePerValue
                ? _table.Probe(
                    rows,
                    target,
                    new(High: context.Id, WithHigh: true),
                    paths,
                    new(Ordered: true, Descending: true, First: 1)
                )
                : ById(
                    rows,
                    id => id.In(paths.Select(path => Last(rows.Document, context.Id, "node_path", row => row["path"].Is(path)))),
                    target
                );
        }

        var nearestWillDo = demand is { Descending: true, First: 1 } or { StopsEarly: true, AllowsDuplicates: true };
        return new AncestorWalk(Scope, _table).All(rows, context, target, orSelf, floor ?? Lowest(rows.Document), nearestWillDo);
    }

    public override Node Nearest(RowSet rows, Node context, NodeType target, bool orSelf, Func<Node, SqlExpr> test) =>
        new AncestorWalk(Scope, _table).Nearest(rows, context, target, orSelf, test);

    public override bool HasCostlyAncestors(NodeType context, NodeType target) => Lineages(context, target, orSelf: true) is null;

    public override SqlExpr Matches(Node node, NodeType target) =>
        target.Paths is { } paths ? PathTerms.Matches(node, target.Kinds, paths)
        : !target.Test.IsNamed || target.Test == node.Type.Test ? True
        : NodeTable.IsInSet(node[Field.Path], _table.PathsNamed(target.Test));

    public override bool MayLackValue(NodeType type) =>
        type.Paths?.Any(path => path.Mixed || path.Kind == NodeKind.Document) ?? base.MayLackValue(type);

    public override (SqlExpr Piece, SqlExpr Order) TextPieces(RowSet rows, Node node)
    {
        var holders = _table.In(
            rows.Document,
            "row",
            new(node.Id, node.End, WithHigh: true),
            null,
            row => [row["kind"].IsNot((int)NodeKind.Attribute)]
        );
        var row = rows.Join(NodeTable.Sorted(holders, new() { Ordered = true }));
        var own = If(row["kind"].In([(int)NodeKind.Element, (int)NodeKind.Text]), row["value"]);
        return (Fn("coalesce", Concat(row["lead"], own), row["lead"], own, Text("")), row["id"]);
    }

    /// <summary>Starts at the node's own row, which holds an only text child. The first row's lead is never output.</summary>
    public override (SqlExpr Piece, SqlExpr Separator) WholeText(RowSet rows, Node node)
    {
        bool Holds(Kinds kinds) =>
            node.Type.Paths is not { } paths || paths.Summary.Of(kinds).Any(inner => inner.Ancestors.Any(paths.Contains));

        var row = rows.Join(
            _table.In(
                rows.Document,
                "row",
                new(node.Id, node.End, true, true),
                null,
                row => [Holds(Kinds.Attribute) ? row["kind"].IsNot((int)NodeKind.Attribute) : True]
            )
        );
        var isText = Holds(Kinds.Comment | Kinds.ProcessingInstruction)
            ? row["kind"].In([(int)NodeKind.Element, (int)NodeKind.Text])
            : True;
        var piece = If(isText, row["value"]).OrEmpty();
        if (Scope.Dialect.KeepsRowsInKeyOrder)
            return (piece, row["lead"]);
        var sorted = rows.Sort("sorted", [new(row["id"])]);
        return (sorted.Export(piece, "value"), sorted.Export(row["lead"], "lead"));
    }

    public override bool SeldomHasValue(NodeType type) =>
        type.Kinds == Kinds.Document
        || (
            type is { Kinds: Kinds.Element, Paths: { } paths }
            && 2
                * paths.Sum(path =>
                    Math.Min(path.Nodes, path.Children.Sum(child => child.Kind == NodeKind.Element ? child.Nodes : 0))
                )
                > type.Count
        );

    public override SqlExpr TextIn(Node row) => Fn("coalesce", Concat(row[Lead], base.TextIn(row)), row[Lead], base.TextIn(row));

    public override SqlOutput ReadersColumn(Node? row) => new(row is null ? new SqlNull(SqlType.Text) : row[Lead], Lead.Name);

    public override Node Stored(RowSet rows, SqlExpr first, SqlExpr last) =>
        NodeTable.NodeOf(
            rows.Join(NodeTable.Sorted(Holders(rows, new(first, last, true, true)), new() { Ordered = true })),
            new(new(Kinds.All & ~Kinds.Namespace))
        );

    private Node ChildrenWithText(RowSet rows, Node parent, NodeType target, Bounds bounds, IdRange range, Demand demand)
    {
        if (bounds == default && target.Kinds == Kinds.Text && !MayLackValue(parent.Type))
            return FoldedText.OfSimple(rows, parent, target);

        var holders = Holders(rows, range with { WithLow = bounds.After is null, WithHigh = true });
        if (bounds == default && !demand.StopsEarly && !Scope.Target.Distributed && IsFarMoreThanChildren(parent.Type))
        {
            // The children's rows, the parent's own, and the one at the subtree's end, which may be a last text child.
            var children = new RowSet(Scope, rows.Document);
            var child = Children(
                children,
                parent,
                Scope.Paths.Step(parent.Type, Axis.Child, new(Kinds.Content & ~Kinds.Text)),
                default,
                default
            );
            SqlCompound ids = new("UNION ALL", [children.Select(child.Id), Select(parent.Id), Select(parent.End)]);
            holders = _table.ById(rows.Document, "holder", id => Scope.Dialect.Among(id, ids));
        }

        var node = _text.Unfold(rows, holders, target, range, demand);
        rows.Where(node[Field.Parent].Is(parent.Id));
        return node;
    }

    private static bool IsFarMoreThanChildren(NodeType parent) =>
        parent.Paths is not { } paths
        || paths.Sum(path => path.NodesBelow)
            > (10 * parent.Count) + (4 * paths.SelectMany(path => path.Children).Sum(child => child.Nodes));

    private SqlTable Holders(RowSet rows, IdRange range) => _table.In(rows.Document, "row", range, null, _ => []);

    /// <summary>The id of the last row at or before a bound that meets a condition.</summary>
    private SqlScalar Last(Document document, SqlExpr bound, string? index, Func<SqlTable, SqlExpr> condition)
    {
        var row = _table.In(
            _table.HasDocumentColumn ? document : null,
            "last",
            new(High: bound, WithHigh: true),
            index,
            row => [condition(row)]
        );
        return new(Select(row["id"], row) with { OrderBy = [new(row["id"], Descending: true)], Limit = 1 });
    }

    /// <summary>
    /// For each context path, the target paths above it, nearest first; null when they are unknown or too many.
    /// </summary>
    private List<(SummaryPath From, SummaryPath[] Paths)>? Lineages(NodeType context, NodeType target, bool orSelf)
    {
        if (context.Paths is not { Count: <= MostPairs } || target.Paths is not { } wanted)
            return null;
        var lineages = context
            .Paths.Select(path =>
                (From: path, Paths: path.Lineage(orSelf).Where(wanted.Contains).Take(MostAncestors + 1).ToArray())
            )
            .Where(each => each.Paths.Length > 0)
            .ToList();
        return
            lineages.Count > 0
            && lineages.All(each => each.Paths.Length <= MostAncestors)
            && lineages.Sum(each => each.Paths.Length) <= MostPairs
            ? lineages
            : null;
    }
}
