using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>Evaluates steps and predicates against the path summary. Without a summary it follows only the kinds.</summary>
internal sealed class PathMatcher(PathSummary? summary)
{
    public PathSummary? Summary => summary;

    public NodeType Root { get; } = new(new(Kinds.Document), summary?.Paths.Take(1));

    /// <summary>The type of all nodes that pass the test.</summary>
    public NodeType Anywhere(NodeTest test) =>
        new(test, test.Kinds.Meets(Kinds.Namespace) ? null : summary?.Paths.Where(path => path.Passes(test)));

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

        return summary is null || from.Paths is null || axis == Axis.Namespace
            ? Anywhere(test)
            : new(test, summary.Along(from.Paths, axis).Where(path => path.Passes(test)));
    }

    /// <summary>For each step, the type of those of its nodes that can pass its predicates and lead to a result.</summary>
    public NodeType[] Route(NodeType from, IReadOnlyList<Step> steps) => Follow(from, steps).Useful;

    /// <summary>The part of a type that may pass the predicate, and whether all of that part surely does.</summary>
    public (NodeType Possible, bool IsDecided) Passing(NodeType type, Expr predicate)
    {
        if (type.Paths is null)
            return (type, false);
        var (possible, certain) = Judge(type, predicate);
        var narrowed = type.Towards(new(type.Test, possible));
        return (narrowed, certain.Count == narrowed.Paths?.Count);
    }

    private static bool Clash(string? left, string? right) => left is not null && right is not null && left != right;

    private (NodeType[] Useful, HashSet<SummaryPath>[] Certain) Follow(NodeType from, IReadOnlyList<Step> steps)
    {
        var types = new NodeType[steps.Count];
        var certain = new HashSet<SummaryPath>[steps.Count];
        foreach (var (i, step) in steps.Index())
        {
            types[i] = Step(i == 0 ? from : types[i - 1], step.Axis, step.Test);
            certain[i] = [.. types[i].Paths ?? []];
            foreach (var predicate in step.Predicates.TakeWhile(_ => types[i].Paths is [_, ..]))
            {
                var verdict = Judge(types[i], predicate);
                certain[i].IntersectWith(verdict.Certain);
                if (verdict.Possible.Count < types[i].Paths?.Count)
                    types[i] = new(types[i].Test, verdict.Possible);
            }
        }

        for (var i = steps.Count - 1; i > 0; i--)
            types[i - 1] = Leading(types[i - 1], steps[i].Axis, types[i]);
        return (types, certain);
    }

    private NodeType Leading(NodeType from, Axis axis, NodeType to)
    {
        if (to.IsEmpty)
            return NodeType.Empty;
        from = from.Only(axis.Origins() | (axis.IncludesSelf() ? to.Kinds : 0));
        return summary is null || from.Paths is null || to.Paths is null
            ? from
            : new(from.Test, summary.Leading(from.Paths, axis, to.Paths));
    }

    /// <summary>The paths on which the predicate can be true, and those on which it must be.</summary>
    private (HashSet<SummaryPath> Possible, HashSet<SummaryPath> Certain) Judge(NodeType type, Expr predicate)
    {
        ExpressionLimits.CheckStack();
        var all = type.Paths ?? [];
        switch (predicate)
        {
            case BooleanConstant constant:
                return constant.Value ? ([.. all], [.. all]) : ([], []);
            case Not not:
                var inner = Judge(type, not.Operand);
                return ([.. all.Except(inner.Certain)], [.. all.Except(inner.Possible)]);
            case Logical logical:
                return Combine(logical.Operator, logical.Operands.Select(operand => Judge(type, operand)));
            case Exists { Minimum: 1, Set: Union union }:
                return Combine(Operator.Or, union.Sets.Select(set => Judge(type, new Exists(set))));
            case Exists { Set: LocationPath { Start: ContextNode } path } exists:
                var reach = Reach(type, path.Steps);
                return (reach.Possible, exists.Minimum == 1 ? reach.Certain : []);
            case SetComparison { Set: LocationPath { Start: ContextNode } path }:
                return (Reach(type, path.Steps).Possible, []);
            case Comparison { Left: FirstNode { Set: ContextNode, Property: not Property.String } name, Right: StringConstant text } test:
                var named = all.Where(path => (path.NamePart(name.Property) == text.Value) == (test.Operator == Operator.Equal));
                return ([.. named], [.. named]);
            default:
                return ([.. all], []);
        }
    }

    private static (HashSet<SummaryPath>, HashSet<SummaryPath>) Combine(
        Operator op,
        IEnumerable<(HashSet<SummaryPath> Possible, HashSet<SummaryPath> Certain)> verdicts) =>
        verdicts.Aggregate((left, right) =>
        {
            if (op == Operator.And)
            {
                left.Possible.IntersectWith(right.Possible);
                left.Certain.IntersectWith(right.Certain);
            }
            else
            {
                left.Possible.UnionWith(right.Possible);
                left.Certain.UnionWith(right.Certain);
            }

            return left;
        });

    private (HashSet<SummaryPath> Possible, HashSet<SummaryPath> Certain) Reach(NodeType from, IReadOnlyList<Step> steps)
    {
        var (useful, certain) = Follow(from, steps);
        HashSet<SummaryPath> possible = [.. Leading(from, steps[0].Axis, useful[0]).Paths ?? []];
        if (!steps.All(step => step.Axis.IsUpward()))
            return (possible, []);

        // A node's path names all its ancestors, so what lies upwards on the summary also does in the document.
        NodeType sure = new(NodeTest.Any, certain[^1]);
        for (var i = steps.Count - 1; i >= 0; i--)
            sure = Leading(i == 0 ? from : new(NodeTest.Any, certain[i - 1]), steps[i].Axis, sure);
        return (possible, [.. sure.Paths ?? []]);
    }
}
