using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>Evaluates steps and predicates against the path summary. Without a summary it follows only the kinds.</summary>
internal sealed class PathMatcher(PathSummary? summary)
{
    public PathSummary? Summary => summary;

    public NodeType Root { get; } = new(new(Kinds.Document), summary?.Of(Kinds.Document));

    /// <summary>The type of all nodes that pass the test.</summary>
    public NodeType Anywhere(NodeTest test) => new(test, test.Kinds.Meets(Kinds.Namespace) ? null : summary?.Passing(test));

    public NodeType Step(NodeType from, Axis axis, NodeTest test)
    {
        var kinds = (from.Kinds.Meets(axis.Origins()) ? axis.Destinations() : 0) | (axis.IncludesSelf() ? from.Kinds : 0);
        test = test with { Kinds = test.Kinds & kinds };
        if (axis == Axis.Self)
        {
            if (Clash(from.Test.Uri, test.Uri) || Clash(from.Test.LocalName, test.LocalName))
                return NodeType.Empty;
            test = new(test.Kinds, test.Uri ?? from.Test.Uri, test.LocalName ?? from.Test.LocalName);
        }

        return from.Paths is not { } paths || axis == Axis.Namespace
            ? Anywhere(test)
            : new(test, paths.Summary.Along(paths, axis) & paths.Summary.Passing(test));
    }

    /// <summary>For each step, the type of the nodes that may pass its predicates and lead to a result.</summary>
    public NodeType[] Route(NodeType from, IReadOnlyList<Step> steps) => Follow(from, steps).Useful;

    /// <summary>The part of a type that may pass the predicate.</summary>
    public NodeType Passing(NodeType type, Expr predicate) =>
        type.Paths is { } paths ? type.NarrowedTo(new(type.Test, Evaluate(type, paths, predicate).Possible)) : type;

    /// <summary>The part of <paramref name="from"/> whose nodes may have a node of <paramref name="to"/> on the axis.</summary>
    public static NodeType Leading(NodeType from, Axis axis, NodeType to)
    {
        from = from.Only(to.IsEmpty ? Kinds.None : axis.Origins() | (axis.IncludesSelf() ? to.Kinds : 0));
        return from.Paths is null || to.Paths is null
            ? from
            : new(from.Test, from.Paths.Summary.Leading(from.Paths, axis, to.Paths));
    }

    /// <summary>The paths on which a part of the name is equal, or unequal, to the text.</summary>
    public static PathSet Named(PathSet paths, Property part, Operator op, string text) =>
        paths.Summary.Set(paths.Where(path => (path.NamePart(part) == text) == (op == Operator.Equal)));

    private static bool Clash(string? left, string? right) => left is not null && right is not null && left != right;

    private (NodeType[] Useful, PathSet?[] Certain) Follow(NodeType from, IReadOnlyList<Step> steps)
    {
        var types = new NodeType[steps.Count];
        var certain = new PathSet?[steps.Count];
        for (var i = 0; i < steps.Count; i++)
        {
            types[i] = Step(i == 0 ? from : types[i - 1], steps[i].Axis, steps[i].Test);
            certain[i] = types[i].Paths;
            foreach (var predicate in steps[i].Predicates)
            {
                if (types[i].Paths is not { Count: > 0 } paths || certain[i] is not { } sure)
                    break;
                var verdict = Evaluate(types[i], paths, predicate);
                (types[i], certain[i]) = (new(types[i].Test, verdict.Possible), sure & verdict.Certain);
            }
        }

        for (var i = steps.Count - 1; i > 0; i--)
            types[i - 1] = Leading(types[i - 1], steps[i].Axis, types[i]);
        return (types, certain);
    }

    /// <summary>Of a type's paths, those on which the predicate can be true, and those on which it must be.</summary>
    private (PathSet Possible, PathSet Certain) Evaluate(NodeType type, PathSet all, Expr predicate)
    {
        ExpressionLimits.CheckStack();
        var none = all.Summary.None;
        (PathSet, PathSet) Combine(Operator op, IEnumerable<Expr> operands) =>
            operands
                .Select(operand => Evaluate(type, all, operand))
                .Aggregate(
                    (left, right) =>
                        op == Operator.And
                            ? (left.Possible & right.Possible, left.Certain & right.Certain)
                            : (left.Possible | right.Possible, left.Certain | right.Certain)
                );
        switch (predicate)
        {
            case BooleanConstant constant:
                return constant.Value ? (all, all) : (none, none);
            case Not not:
                var inner = Evaluate(type, all, not.Operand);
                return (all - inner.Certain, all - inner.Possible);
            case Junction junction:
                return Combine(junction.Operator, junction.Operands);
            case Exists { Minimum: 1, Set: Union union }:
                return Combine(Operator.Or, union.Sets.Select(set => new Exists(set)));
            case Exists { Set: LocationPath { Start: ContextNode } path } exists:
                var reach = Reach(type, all, path.Steps);
                return (reach.Possible, exists.Minimum == 1 ? reach.Certain : none);
            case SetComparison { Set: LocationPath { Start: ContextNode } path }:
                return (Reach(type, all, path.Steps).Possible, none);
            case Comparison
            {
                Left: FirstNode { Set: ContextNode, Property: Property.Name or Property.LocalName or Property.NamespaceUri } name,
                Right: StringConstant text
            } test:
                var named = Named(all, name.Property, test.Operator, text.Value);
                return (named, named);
            default:
                return (all, none);
        }
    }

    private (PathSet Possible, PathSet Certain) Reach(NodeType from, PathSet all, IReadOnlyList<Step> steps)
    {
        var (useful, certain) = Follow(from, steps);
        var (possible, none) = (Leading(from, steps[0].Axis, useful[0]).Paths ?? all, all.Summary.None);
        if (!steps.All(step => step.Axis.IsUpward()))
            return (possible, none);

        // A path names all of a node's ancestors, so an upward step that succeeds on the summary succeeds in the document.
        var sure = certain[^1] ?? none;
        for (var i = steps.Count - 1; i >= 0; i--)
            sure = all.Summary.Leading(i == 0 ? all : certain[i - 1] ?? none, steps[i].Axis, sure);
        return (possible, sure);
    }
}
