using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>The thirteen axes from every kind of node, in terms of the few moves that a schema provides.</summary>
internal sealed partial class Planner
{
    /// <summary>The kinds that a schema need not be able to start from.</summary>
    private const Kinds Leaves = Kinds.Attribute | Kinds.Text | Kinds.Namespace;

    /// <summary>
    /// With <paramref name="prune"/>, contexts that add nothing to the set are dropped (the staircase join). Without it
    /// each context, which must come once, is paired once with each of its nodes, as counting positions needs.
    /// </summary>
    private NodeStream Move(NodeStream from, Axis axis, NodeType target, Demand demand, bool prune)
    {
        if (target.IsEmpty)
            return Nothing(from.Rows);
        if (axis == Axis.Self || (axis.IncludesSelf() && !from.Node.Kinds.Meets(axis.Origins())))
            return Restrict(from, target);
        from = Restrict(from, from.Type.Only(axis.Origins() | (axis.IncludesSelf() ? target.Kinds : 0)));
        if (from.Type.IsEmpty)
            return from;
        if (axis.IncludesSelf() && from.Node.Kinds.Meets(Leaves))
            return FromLeaves(from, axis, target, demand, prune);

        // A search that stops at the first node gains nothing from pruning.
        prune &= !from.IsSingle && !(demand is { RepeatsAreHarmless: true, Few: true });
        return axis switch
        {
            Axis.Child or Axis.Attribute => Children(prune ? Distinct(from) : from, target, demand),
            Axis.Parent => Restrict(Parent(from), target),
            Axis.Descendant or Axis.DescendantOrSelf => Descendants(from, target, axis.IncludesSelf(), demand, prune),
            Axis.Ancestor when from.Node.Kinds.Meets(Kinds.Text | Kinds.Namespace) => Ancestors(
                Parent(from),
                target,
                orSelf: true,
                demand,
                prune
            ),
            Axis.Ancestor or Axis.AncestorOrSelf => Ancestors(from, target, axis.IncludesSelf(), demand, prune),
            Axis.Following or Axis.Preceding => Beyond(from, axis == Axis.Following, target, demand, prune),
            Axis.Namespace => Namespaces(prune ? Distinct(from) : from, target.Test),
            Axis.FollowingSibling or Axis.PrecedingSibling => Siblings(
                from,
                axis == Axis.FollowingSibling,
                target,
                demand,
                prune
            ),
            _ => throw new UnreachableException(),
        };
    }

    private NodeStream Restrict(NodeStream stream, NodeType target)
    {
        if (target == stream.Type)
            return stream;
        if (target.IsEmpty)
            return Nothing(stream.Rows);
        stream.Rows.Where(stream.Node.Is(target.Kinds));
        stream.Rows.Where(Navigation.Matches(stream.Node, target));
        return stream with { Node = stream.Node.As(target) };
    }

    private NodeStream Children(NodeStream from, NodeType target, Demand demand)
    {
        var child = Under(from, Navigation.Children(from.Rows, from.Node, target, default, demand));
        child.JoinedParent = from.Node;
        return new(from.Rows, child)
        {
            IsDistinct = from.IsDistinct,
            IsFlat = from.IsFlat,
            IsSingle = from.IsSingle && IsOneAttribute(target),
        };
    }

    private NodeStream Parent(NodeStream from)
    {
        // A node of an outer query cannot be sorted or aggregated in this one, so it serves only while this has no
        // rows of its own.
        var type = Paths.Step(from.Type, Axis.Parent, NodeTest.Any);
        var joined = from.Rows.Width == 0 ? from.Node.JoinedParent : null;
        return new(from.Rows, joined?.As(type) ?? Stored(from.Rows, from.Node[Field.Parent], type))
        {
            IsSingle = from.IsSingle,
            IsDistinct = from.IsDistinct && IsOneAttribute(from.Type),
        };
    }

    private Node Stored(RowSet rows, SqlExpr label, NodeType type) => Navigation.ById(rows, id => id.Is(label), type);

    /// <summary>
    /// A node whose fields are subqueries. With no join before them, a database can see that probes come in order.
    /// </summary>
    private Node Unjoined(Document document, SqlExpr label, NodeType type) => new(type, field =>
        {
            var rows = new RowSet(scope, document);
            return field == Field.Id ? label : new SqlScalar(rows.Select(Stored(rows, label, type)[field]));
        });

    private NodeStream Descendants(NodeStream from, NodeType target, bool orSelf, Demand demand, bool prune)
    {
        if (prune)
            from = Distinct(from);
        if (prune && !from.IsFlat && MayLookBack())
        {
            // A context that starts before an earlier one ends is inside it.
            var (node, reach) = LookBack(from, Fn("max", from.Node.End), "ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING");
            from.Rows.Where(Negate(node.Id <= reach));
            from = new(from.Rows, node) { IsDistinct = true, IsFlat = true };
        }

        var found =
            from.Node.Kinds == Kinds.Document && !target.Kinds.Meets(Kinds.Document)
                ? Navigation.Between(from.Rows, target, default, demand)
                : Navigation.Descendants(from.Rows, from.Node, target, orSelf, demand);
        return new(from.Rows, Under(from, found)) { IsDistinct = from.IsFlat };
    }

    /// <summary>
    /// Nodes below contexts that do not nest are in order once their contexts are. Saying so lets the database see that its
    /// loops need no sort, and so stop at the first rows.
    /// </summary>
    private static Node Under(NodeStream contexts, Node node) =>
        contexts is { IsFlat: true, IsSingle: false }
            ? new(node.Type, field => node[field])
            {
                IndexOrder = [.. contexts.Order().Concat(node.Order()).Select(order => order.Key)],
            }
            : node;

    private NodeStream Ancestors(NodeStream from, NodeType target, bool orSelf, Demand demand, bool prune)
    {
        if (prune)
            from = Distinct(from);
        if (!prune || !Navigation.WantsFloor(from.Type, target) || !MayLookBack())
            return new(from.Rows, Navigation.Ancestors(from.Rows, from.Node, target, orSelf, null, demand))
            {
                IsDistinct = from.IsSingle,
            };

        // An ancestor that starts before the previous context is an ancestor of that one too.
        var (node, previous) = LookBack(from, Fn("lag", from.Node.Id), null);
        var floor = Fn("coalesce", previous, from.Rows.Document.Root);
        var found = Navigation.Ancestors(from.Rows, node, target, orSelf, floor, demand.Filtered);
        if (orSelf)
            from.Rows.Where(Negate(found.Id.Is(previous)));
        return new(from.Rows, found) { IsDistinct = true };
    }

    private bool MayLookBack() => AllowsWindow && scope.Apply("prune-contexts");

    /// <summary>Gives each context a value computed over those before it in the document.</summary>
    private static (Node Node, SqlExpr Value) LookBack(NodeStream from, SqlCall function, string? frame)
    {
        SqlWindow window = new(function, from.Rows.Evaluation, [.. from.Node.Identity.Select(key => new SqlOrder(key))], frame);
        var stage = from.Rows.Stage("context", select => select with { Fenced = true });
        return (stage.Carry(from.Node), stage.Export(window, "earlier"));
    }

    private NodeStream Beyond(NodeStream from, bool forward, NodeType target, Demand demand, bool prune)
    {
        var pruned = prune && scope.Apply("prune-contexts");
        var bounds = pruned ? Outermost(from, forward, []).Bounds : BoundsOf(from.Node, forward);
        return new(from.Rows, Navigation.Between(from.Rows, target, bounds, demand)) { IsDistinct = pruned || from.IsSingle };
    }

    private NodeStream Siblings(NodeStream from, bool forward, NodeType target, Demand demand, bool prune)
    {
        if (!prune || !scope.Apply("prune-contexts"))
        {
            var type = Paths.Step(from.Type, Axis.Parent, NodeTest.Any);
            var own = from.Node.JoinedParent?.As(type) ?? Unjoined(from.Rows.Document, from.Node[Field.Parent], type);
            return new(from.Rows, Navigation.Children(from.Rows, own, target, BoundsOf(from.Node, forward), demand))
            {
                IsDistinct = from.IsSingle,
                IsFlat = from.IsSingle,
            };
        }

        var label = from.Node[Field.Parent];
        var (bounds, stage) = Outermost(from, forward, [label]);
        var parent = Stored(from.Rows, stage.Export(label, "parent"), Paths.Step(from.Type, Axis.Parent, NodeTest.Any));
        return new(from.Rows, Navigation.Children(from.Rows, parent, target, bounds, demand)) { IsDistinct = true };
    }

    private static Bounds BoundsOf(Node context, bool forward) => forward ? new(After: context.End) : new(Before: context.Id);

    /// <summary>For each group of contexts, the one bound that lets in all that any of theirs does.</summary>
    private static (Bounds Bounds, Stage Stage) Outermost(NodeStream from, bool forward, IReadOnlyList<SqlExpr> groups)
    {
        SqlExpr[] keys = [.. from.Rows.Evaluation, .. groups];
        var extreme = forward ? Fn("min", from.Node.End) : Fn("max", from.Node.Id);
        var stage = from.Rows.Stage("bound", select => select with { GroupBy = keys });
        var bound = stage.Export(extreme, "bound");
        return (forward ? new(After: bound) : new(Before: bound), stage);
    }

    /// <summary>
    /// An or-self axis from contexts of which some are leaves. Each leaf's parent stands in for it, and the leaf then takes
    /// the parent's place in the result, or a place beside it. A union would plan the contexts twice.
    /// </summary>
    private NodeStream FromLeaves(NodeStream from, Axis axis, NodeType target, Demand demand, bool prune)
    {
        var (rows, context) = (from.Rows, from.Node);
        var isLeaf = context.Is(Leaves);
        var standIn = Stored(
            rows,
            If(isLeaf, context[Field.Parent], context.Id),
            NodeType.Union([from.Type.Only(~Leaves), Paths.Step(from.Type.Only(Leaves), Axis.Parent, NodeTest.Any)])
        );
        if (axis == Axis.AncestorOrSelf && !target.Kinds.Meets(context.Kinds & Leaves))
            return Move(new(rows, standIn) { IsSingle = from.IsSingle }, axis, target, demand, prune);

        var reach = Paths.Step(standIn.Type, axis, NodeTest.Any);
        var found =
            axis == Axis.AncestorOrSelf
                ? Navigation.Ancestors(rows, standIn, reach, orSelf: true, null, default)
                : Navigation.Descendants(rows, standIn, reach, orSelf: true, default);
        var isSelf = axis == Axis.AncestorOrSelf ? rows.Join(new SqlValues([0, 1], scope.Alias("self"))).Value.Is(1) : isLeaf;
        rows.Where(Any(Negate(isSelf), All(isLeaf, found.Id.Is(standIn.Id))));
        Node either = new(NodeType.Union([from.Type.Only(Leaves), reach]), field => If(isSelf, context[field], found[field]));
        return Restrict(Fence(new(rows, either) { IsDistinct = from.IsSingle }), target);
    }

    /// <summary>An element's namespace nodes are the innermost declarations of each prefix on it and its ancestors.</summary>
    private NodeStream Namespaces(NodeStream from, NodeTest test)
    {
        var rows = from.Rows;
        var owner = Navigation.Ancestors(
            rows,
            from.Node,
            Paths.Step(from.Type, Axis.AncestorOrSelf, NodeTest.Any),
            true,
            null,
            default
        );
        var name = Declarations(rows, owner);
        if (test.LocalName is { } prefix)
            rows.Where(name["local_name"].Is(Parameter(prefix)));
        if (test.Uri is { Length: > 0 })
            return Nothing(rows);

        var keys = from.IsSingle ? [] : from.Node.Identity;
        SqlWindow depth = new(
            Fn("row_number"),
            [.. rows.Evaluation, .. keys, name["local_name"]],
            [new(owner.Id, Descending: true)]
        );
        var stage = rows.Stage("in_scope", select => select with { Fenced = true });
        var (element, uri) = (stage.Carry(from.Node), stage.Export(name["uri"], "uri"));
        rows.Where(All(stage.Export(depth, "depth").Is(1), uri.IsNot(Text(""))));
        return new(rows, new(new NodeType(new(Kinds.Namespace)), field => field switch
                {
                    _ when field == Field.End || field == Field.Parent => element.Id,
                    _ when field == Field.Value => uri,
                    _ when field == Field.Number => Functions.ToNumber(uri),
                    _ when field == Field.Rank => Concat(Text(":"), stage.Export(name["local_name"], "prefix")),
                    _ => element[field],
                }))
        { IsDistinct = from.IsDistinct };
    }

    /// <summary>Joins an element's own declarations, as rows of the name table.</summary>
    private SqlTable Declarations(RowSet rows, Node element)
    {
        var (xmlns, name) = (scope.Table("xmlns"), scope.Table("name", "binding"));
        rows.Join(xmlns with { Conditions = [xmlns["doc"].Is(rows.Document.Id), xmlns["element"].Is(element.Id)] });
        return rows.Join(name with { Conditions = [name["id"].Is(xmlns["name"])] });
    }
}
