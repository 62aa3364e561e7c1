using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Logical;

/// <summary>
/// Turns the typed tree into the logical plan, step by step as written. With <paramref name="narrows"/> each operator's type
/// leaves out the paths and kinds from which no result can be reached.
/// </summary>
internal sealed class PlanBuilder(PathMatcher paths, NodeType? row, bool narrows)
{
    /// <summary>
    /// <c>id()</c> can give any element. If at most this many paths lead to a result, the others are dropped at once.
    /// </summary>
    private const int FewPaths = 50;

    /// <summary>The types of the nodes that the enclosing expressions have named.</summary>
    private readonly Dictionary<Needs, NodeType?> _named = [];

    /// <param name="tree">Any expression.</param>
    /// <param name="context">The type of the context node; null where there is none.</param>
    public Expr Build(Expr tree, NodeType? context)
    {
        ExpressionLimits.CheckStack();
        ContextItem Context() => new(context ?? throw new UnreachableException());
        switch (tree)
        {
            case ContextNode:
                return Context();
            case CurrentNode:
                return new CurrentItem(row ?? throw new UnreachableException());
            case RootNode:
                return new DocumentRoot(paths.Root);
            case LocationPath path:
                return Follow(Nodes(path.Start, context), path.Steps);
            case Filter filter:
                return Apply(Nodes(filter.Set, context), filter.Predicates, reverse: false);
            case Union union:
                return new Concatenation([.. union.Sets.Select(set => Nodes(set, context))]);
            case IdLookup lookup:
                return new ElementsById(Build(lookup.Argument, context), paths.Anywhere(new(Kinds.Element)));
            case Exists { Minimum: 1, Set: Union union }:
                return new Junction(Operator.Or, [.. union.Sets.Select(set => Build(new Exists(set), context))]);
            case Member member:
                return Among.Nodes(Context().Read(Property.Start), Nodes(member.Set, context));
            case EmptySet:
                return new NoNodes();
            case Named { Type: XPathType.NodeSet } named:
                return new NamedItem(named.Name, _named[named.Name] ?? throw new UnreachableException());
            case Let let:
                return Naming(let, context);
            case SetOperation operation:
                return Combine(
                    Nodes(operation.Left, context),
                    Nodes(operation.Right, context),
                    operation.Operator == Operator.Except
                );
            case Unique unique:
                return Nodes(unique.Set, context) is var all && all.Holds.IsEmpty
                    ? all
                    : new FirstOfEach(all, Build(unique.Key, all.Holds));
            case Gather gather:
                var items = Nodes(gather.Set, context);
                return new Gathered(gather.How, items, Build(gather.Item, items.Holds), Build(gather.Separator, context));
            default:
                return tree.MapOperands(operand => Build(operand, context));
        }
    }

    private NodePlan Nodes(Expr set, NodeType? context) => (NodePlan)Build(set, context);

    /// <summary>
    /// A set that is the same for every context is hashed once. Namespace nodes have no labels of their own to hash.
    /// </summary>
    private static NodePlan Combine(NodePlan left, NodePlan right, bool isExcept)
    {
        if (!right.IsInvariant || (left.Holds.Kinds | right.Holds.Kinds).Meets(Kinds.Namespace))
            return new Intersection(left, right, isExcept);
        var isInBoth = Among.Nodes(new ContextItem(left.Holds).Read(Property.Start), right);
        return Selection.Of(left, isExcept ? new Not(isInBoth) : isInBoth);
    }

    private Expr Naming(Let let, NodeType? context)
    {
        var (value, hidden) = (Build(let.Value, context), _named.GetValueOrDefault(let.Name));
        _named[let.Name] = (value as NodePlan)?.Holds;
        var body = Build(let.Body, context);
        _named[let.Name] = hidden;
        return body is NodePlan nodes ? new LetNodes(let.Name, value, nodes) : new Let(let.Name, value, body);
    }

    private NodePlan Follow(NodePlan plan, IReadOnlyList<Step> steps)
    {
        var route = narrows ? paths.Route(plan.Holds, steps) : null;
        if (
            plan is ElementsById
            && route is not null
            && PathMatcher.Leading(plan.Holds, steps[0].Axis, route[0]) is { Paths.Count: <= FewPaths } useful
        )
            plan = new Navigate(plan, Axis.Self, useful);
        foreach (var (index, step) in steps.Index())
        {
            var target = paths.Step(plan.Holds, step.Axis, step.Test);
            if (route is not null)
                target = step.IsPositional && !route[index].IsEmpty ? Counted(target, step) : target.NarrowedTo(route[index]);
            if (target.IsEmpty)
                return new Navigate(plan, step.Axis, NodeType.Empty);
            var nodes = Apply(
                new Navigate(step.IsPositional ? new ContextItem(plan.Holds) : plan, step.Axis, target),
                step.Predicates,
                step.Axis.IsReverse()
            );
            plan = step.IsPositional ? new ForEach(plan, step.Axis, nodes) : nodes;
        }

        return plan;
    }

    /// <summary>
    /// Every node counts for positions, so only the predicates before the first positional one narrow the type.
    /// </summary>
    private NodeType Counted(NodeType type, Step step) =>
        step.Predicates.TakeWhile(test => !test.IsPositional).Aggregate(type, paths.Passing);

    private NodePlan Apply(NodePlan plan, IReadOnlyList<Expr> predicates, bool reverse)
    {
        List<Expr> tests = [];
        foreach (var predicate in plan.Holds.IsEmpty ? [] : predicates)
        {
            var test = Build(predicate, plan.Holds);
            if (predicate.IsPositional)
                (plan, tests) = (new Rank(Selection.Of(plan, tests), test, reverse), []);
            else
                tests.Add(test);
        }

        return Selection.Of(plan, tests);
    }
}
