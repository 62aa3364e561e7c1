using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>The operators that follow an axis, in terms of the few moves that a schema provides.</summary>
internal sealed class StepLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    public NodeStream Lower(NodeStream from, UnaryPlan plan, Demand demand) =>
        plan switch
        {
            Restriction restriction => Restrict(from, restriction.Target),
            Staircase step when !from.IsSingle => Pruned(from, step.Axis, step.Target, demand),
            Staircase step => Along(from, step, step.Axis, demand),
            Probe step => Along(from, step, step.Axis, demand),
            PathProbe probe => ProbeRegion(from, probe, region => ByPath.Probe(from.Rows, region, probe.Run, demand)),
            NearestContainers containers => new(from.Rows, NearestContainer(from, containers.Target)),
            ProbeFromLeaves step => FromLeaves(from, step),
            _ => throw new UnreachableException(),
        };

    public NodeStream ProbeRegion(NodeStream from, PathProbe probe, Func<Region, Node> find)
    {
        if (from.Type.IsEmpty)
            return from;
        var (context, axis) = (from.Node, probe.Axis);
        Region region = axis.IsSibling()
            ? new(context, ParentBySubquery(from), BoundsOf(context, axis))
            : new(context, context, default);
        var found = find(region);
        return new(
            from.Rows,
            axis.IsSibling()
                ? found
                : Under(from, probe.Input, probe.Run is { Length: 1, Descends: false } ? found.ChildOf(context) : found)
        );
    }

    /// <summary>Joins an element's own declarations, as rows of the name table.</summary>
    public SqlTable Declarations(RowSet rows, Node element)
    {
        var (xmlns, name) = (Scope.Table("xmlns"), Scope.Table("name", "binding"));
        rows.Join(xmlns.On(xmlns["doc"].Is(rows.Document.Id), xmlns["element"].Is(element[Navigation.RowId])));
        return rows.Join(name.On(name["id"].Is(xmlns["name"])));
    }

    private static Bounds BoundsOf(Node context, Axis axis) =>
        axis.IsReverse() ? new(Before: context.Id) : new(After: context.End);

    /// <summary>
    /// If the contexts do not nest, sorting by context and then by node gives document order. With those keys the database sees
    /// that its loops need no sort, and can stop at the first rows.
    /// </summary>
    private static Node Under(NodeStream contexts, NodePlan plan, Node node) => plan.Traits.IsFlat ? Under(contexts, node) : node;

    private static Node Under(NodeStream contexts, Node node) =>
        contexts.IsSingle ? node : node.SortedBy(() => contexts.Order().Concat(node.Order()).Select(order => order.Key));

    /// <summary>Gives each context a value computed over those before it in the document.</summary>
    private static (Node Node, SqlExpr Value) LookBack(NodeStream from, SqlExpr value)
    {
        var stage = from.Rows.Fence("context");
        return (stage.Carry(from.Node), stage.Export(value, "earlier"));
    }

    private static SqlWindow InOrder(NodeStream from, SqlCall function, string? frame) =>
        new(function, from.Rows.Qualifier, [.. from.Node.Identity.Select(key => new SqlOrder(key))], frame);

    /// <summary>
    /// Takes a step upwards, and fences the result if it is computed from a computed node or from a join. Otherwise the statement
    /// would grow exponentially, and SQLite would refuse to sort by the fields of an outer query's node.
    /// </summary>
    private static NodeStream Upwards(NodeStream from, Func<Node> step)
    {
        var width = from.Rows.Width;
        NodeStream found = new(from.Rows, step());
        return found.Node.IsComputed && (from.Node.IsComputed || from.Rows.Width > width) ? SetLowering.Fence(found) : found;
    }

    /// <summary>For each group of contexts, the loosest of their bounds.</summary>
    private (Bounds Bounds, Stage Stage) Outermost(NodeStream from, Axis axis, IReadOnlyList<SqlExpr> groups)
    {
        var extreme = Navigation.Extreme(
            axis.IsReverse() ? from.Node.Id : from.Node.End,
            label => Fn(axis.IsReverse() ? "max" : "min", label)
        );
        var stage = from.Rows.Group("bound", groups);
        var bound = stage.Export(extreme, "bound");
        return (axis.IsReverse() ? new(Before: bound) : new(After: bound), stage);
    }

    private NodeStream Restrict(NodeStream stream, NodeType target)
    {
        var kept = target.Only(stream.Node.Kinds);
        if (kept.IsEmpty)
            return SetLowering.Nothing(stream.Rows);
        stream.Rows.Where(stream.Node.Is(kept.Kinds));
        stream.Rows.Where(Navigation.Matches(stream.Node, kept));
        return stream with { Node = stream.Node.As(kept) };
    }

    private NodeStream Along(NodeStream from, UnaryPlan step, Axis axis, Demand demand)
    {
        var (rows, context, target) = (from.Rows, from.Node, step.Holds);
        return axis switch
        {
            Axis.Child or Axis.Attribute => new(
                rows,
                Under(from, step.Input, Navigation.Children(rows, context, target, default, demand).ChildOf(context))
            ),

            // This query cannot sort or aggregate an outer query's node, so the parent is reused only for one row.
            Axis.Parent => rows.IsOneRow && context.JoinedParent is { } parent
                ? new(rows, parent.As(target))
                : Upwards(from, () => Navigation.Parent(rows, context, target)),
            Axis.Descendant or Axis.DescendantOrSelf => new(
                rows,
                Under(from, step.Input, Below(rows, context, axis, target, demand))
            ),
            Axis.Ancestor or Axis.AncestorOrSelf => Upwards(
                from,
                () => Navigation.Ancestors(rows, context, target, axis.IncludesSelf(), null, demand)
            ),
            Axis.Following or Axis.Preceding => new(rows, Navigation.Between(rows, target, BoundsOf(context, axis), demand)),
            Axis.FollowingSibling or Axis.PrecedingSibling => new(
                rows,
                Navigation.Children(rows, ParentBySubquery(from), target, BoundsOf(context, axis), demand)
            ),
            Axis.Namespace => Namespaces(from, target.Test),
            _ => throw new UnreachableException(),
        };
    }

    private NodeStream Pruned(NodeStream from, Axis axis, NodeType target, Demand demand)
    {
        var rows = from.Rows;
        switch (axis)
        {
            case Axis.Descendant or Axis.DescendantOrSelf:
                // A context that starts before an earlier one ends is inside it.
                var (outer, reach) = LookBack(
                    from,
                    Navigation.Extreme(from.Node.End, end => InOrder(from, Fn("max", end), SqlWindow.RowsBefore))
                );
                rows.Where(Negate(outer.Id <= reach));
                return new(rows, Under(new(rows, outer), Below(rows, outer, axis, target, demand)));
            case Axis.Ancestor or Axis.AncestorOrSelf:
                // An ancestor that starts before the previous context is an ancestor of that one too.
                var (node, previous) = LookBack(from, InOrder(from, Fn("lag", from.Node.Id), null));
                var floor = Fn("coalesce", previous, Navigation.Lowest(rows.Document));
                var found = Navigation.Ancestors(rows, node, target, axis.IncludesSelf(), floor, demand.Filtered);
                rows.Where(axis.IncludesSelf() ? Negate(found.Id.Is(previous)) : True);
                return new(rows, found);
            case Axis.Following or Axis.Preceding:
                return new(rows, Navigation.Between(rows, target, Outermost(from, axis, rows.Evaluation).Bounds, demand));
            case Axis.FollowingSibling or Axis.PrecedingSibling:
                var label = from.Node[Field.Parent];
                var (bounds, stage) = Outermost(from, axis, [.. rows.Qualifier, label]);
                var parent = Navigation.ById(rows, id => id.Is(stage.Export(label, "parent")), ParentsOf(from));
                return new(rows, Navigation.Children(rows, parent, target, bounds, demand));
            default:
                throw new UnreachableException();
        }
    }

    private Node Below(RowSet rows, Node context, Axis axis, NodeType target, Demand demand) =>
        context.Kinds == Kinds.Document && !target.Kinds.Meets(Kinds.Document)
            ? Navigation.Between(rows, target, default, demand)
            : Navigation.Descendants(rows, context, target, axis.IncludesSelf(), demand);

    private NodeType ParentsOf(NodeStream stream) => Paths.Step(stream.Type, Axis.Parent, NodeTest.Any);

    /// <summary>The parent, with a subquery for each field. A join would hide that the next probe comes in order.</summary>
    private Node ParentBySubquery(NodeStream from)
    {
        var (document, type) = (from.Rows.Document, ParentsOf(from));
        return from.Node.JoinedParent?.As(type)
            ?? new(
                type,
                field =>
                {
                    var rows = new RowSet(Scope, document);
                    return field == Field.Id
                        ? from.Node[Field.Parent]
                        : new SqlScalar(rows.Select(Navigation.Parent(rows, from.Node, type)[field]));
                }
            );
    }

    private Node NearestContainer(NodeStream from, NodeType type) =>
        Navigation.ById(
            from.Rows,
            id => id.Is(If(from.Node.Is(NearestContainers.Leaves), from.Node[Field.Parent], from.Node.Id)),
            type
        );

    private NodeStream FromLeaves(NodeStream from, ProbeFromLeaves step)
    {
        var (rows, context, upwards) = (from.Rows, from.Node, step.Axis == Axis.AncestorOrSelf);
        var (isLeaf, container) = (context.Is(NearestContainers.Leaves), NearestContainer(from, step.NearestContainers));
        var found = upwards
            ? Navigation.Ancestors(rows, container, step.Reached, orSelf: true, null, default)
            : Navigation.Descendants(rows, container, step.Reached, orSelf: true, default);
        var isSelf = upwards ? rows.Join(new SqlValues([0, 1], Scope.Alias("self"))).Value.Is(1) : isLeaf;
        rows.Where(Any(Negate(isSelf), All(isLeaf, found.Id.Is(container.Id))));
        return SetLowering.Fence(new(rows, new(step.Holds, field => If(isSelf, context[field], found[field]))));
    }

    /// <summary>An element's namespace nodes are the innermost declarations of each prefix on it and its ancestors.</summary>
    private NodeStream Namespaces(NodeStream from, NodeTest test)
    {
        var rows = from.Rows;
        if (test.Uri is { Length: > 0 })
            return SetLowering.Nothing(rows);
        var owners = Paths.Step(from.Type, Axis.AncestorOrSelf, NodeTest.Any);
        var owner = Navigation.Ancestors(rows, from.Node, owners, orSelf: true, null, default);
        var name = Declarations(rows, owner);
        if (test.LocalName is { } prefix)
            rows.Where(name["local_name"].Is(Parameter(prefix)));

        SqlExpr[] lists = [.. rows.Evaluation, .. from.IsSingle ? [] : from.Node.Identity, name["local_name"]];
        SqlWindow depth = new(Fn("row_number"), lists, [new(owner.Id, Descending: true)]);
        var stage = rows.Fence("in_scope");
        var (element, uri) = (stage.Carry(from.Node), stage.Export(name["uri"], "uri"));
        rows.Where(All(stage.Export(depth, "depth").Is(1), uri.IsNot(Text(""))));
        SqlExpr Read(Field field) =>
            field switch
            {
                _ when field == Field.End || field == Field.Parent => element.Id,
                _ when field == Field.Value => uri,
                _ when field == Field.Number => Functions.ToNumber(uri),
                _ when field == Field.Rank => Concat(Text(":"), stage.Export(name["local_name"], "prefix")),
                _ => element[field],
            };
        return new(rows, new(new NodeType(test), Read));
    }
}
