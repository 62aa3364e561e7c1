using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>All the nodes of a type that pass some tests. Those that ask for other nodes are the twig's branches.</summary>
internal sealed class Twig(NodeType type, IReadOnlyList<Expr> tests)
{
    private const int MostHops = 8;

    public NodeType Type => type;

    public IReadOnlyList<Expr> Tests => tests;

    /// <summary>
    /// Reverses the first hops of a path from the root: <c>a[p]/b</c> becomes <c>b[parent::a[p]]</c>. The path as it was written
    /// is then one more branch to start from.
    /// </summary>
    public static (Twig Twig, int Hops)? Of(Chain chain)
    {
        if (chain.Start is not (Scan or DocumentRoot))
            return null;
        var (end, tests, taken) = (chain.Start.Holds, (IReadOnlyList<Expr>)[], 0);
        List<Hop> back = [];
        foreach (var hop in chain.Hops.Take(MostHops))
        {
            if (Branch.Reverse(end, hop.Axis, hop.Target) is not { } axis)
                break;

            // Every node has the document for an ancestor.
            var isImplied =
                taken == 0
                && (
                    (axis == Axis.Self && hop.Target == end)
                    || (
                        chain.Start is DocumentRoot
                        && axis is Axis.Ancestor or Axis.AncestorOrSelf
                        && !hop.Target.Kinds.Meets(Kinds.Document)
                    )
                );
            if (!isImplied)
                back.Insert(0, new(axis, end, tests));
            (end, tests, taken) = (hop.Target, hop.Tests, taken + 1);
        }

        return taken == 0
            ? null
            : (new(end, back.Count == 0 ? tests : [.. tests, new Exists(Chain.Follow(new ContextItem(end), back))]), taken);
    }
}

/// <summary>
/// A test that the context has a node of <paramref name="Far"/> on an axis. <paramref name="Back"/> leads the other way.
/// </summary>
internal sealed record Branch(ContextItem Context, Axis Axis, Axis Back, Twig Far)
{
    /// <summary>The branch that a path from the context begins with, unless its tests depend on an outer context.</summary>
    public static Branch? Of(Expr set)
    {
        if (
            (set.Needs & (Needs.Outer | Needs.Outside)) != 0
            || Chain.FromContext(set) is not { Start: ContextItem context, Hops: [var hop, ..] } chain
            || Reverse(context.Of, hop.Axis, hop.Target) is not { } back
        )
            return null;
        return new(
            context,
            hop.Axis,
            back,
            new(hop.Target, chain.Hops.Count == 1 ? hop.Tests : [.. hop.Tests, new Exists(chain.From(1))])
        );
    }

    /// <summary>The axis that leads back. Null if a scan cannot give the nodes, or if no axis is an exact inverse.</summary>
    public static Axis? Reverse(NodeType from, Axis axis, NodeType to)
    {
        static bool InTree(NodeType type) =>
            !type.IsEmpty && type.Kinds.Within(Kinds.Container | Kinds.Comment | Kinds.ProcessingInstruction);
        return axis switch
        {
            Axis.Attribute when InTree(from) && to.Kinds == Kinds.Attribute => Axis.Parent,
            Axis.Parent when from.Kinds == Kinds.Attribute && InTree(to) => Axis.Attribute,
            Axis.Self when from.Kinds == Kinds.Attribute && to.Kinds == Kinds.Attribute => Axis.Self,
            _ when !InTree(from) || !InTree(to) => null,
            Axis.Self => Axis.Self,
            Axis.Child => Axis.Parent,
            Axis.Parent => Axis.Child,
            Axis.Descendant => Axis.Ancestor,
            Axis.Ancestor => Axis.Descendant,
            Axis.DescendantOrSelf => Axis.AncestorOrSelf,
            Axis.AncestorOrSelf => Axis.DescendantOrSelf,
            Axis.FollowingSibling => Axis.PrecedingSibling,
            Axis.PrecedingSibling => Axis.FollowingSibling,
            Axis.Following => Axis.Preceding,
            Axis.Preceding => Axis.Following,
            _ => null,
        };
    }
}
