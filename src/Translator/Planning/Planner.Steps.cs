using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Planning;

/// <summary>Location steps and their predicates, and the runs of steps that the path summary answers at once.</summary>
internal sealed partial class Planner
{
    /// <summary>The steps that will be built on top of the one being planned, in its own path and in those around it.</summary>
    private int _stepsAhead;

    private bool AllowsWindow => _stepsAhead <= scope.Dialect.MostStepsAfterWindow;

    private NodeStream Walk(NodeStream stream, IReadOnlyList<Step> steps, Focus focus, Demand demand, bool fromRoot = false)
    {
        var route = Paths.Route(stream.Type, steps);
        if (route[^1].IsEmpty && scope.Apply("remove-empty-paths"))
            return Nothing(stream.Rows);

        // From here on every step goes down, so the order of the results follows that of the contexts.
        var lastTurn = steps.Count - steps.Reverse().TakeWhile(step => step.Axis.IsDownward() && !step.IsPositional).Count();
        bool IsFlat(int step) =>
            !route[step].MayNest || steps[step].Axis is Axis.Child or Axis.FollowingSibling or Axis.PrecedingSibling;
        var firstFiltered = steps.TakeWhile(step => step.Predicates.Count == 0).Count();
        var outer = _stepsAhead;
        for (var first = 0; first < steps.Count && !stream.Type.IsEmpty;)
        {
            _stepsAhead = outer + steps.Count - first;
            stream = Narrow(stream);
            var isWhole = fromRoot && !demand.Few && first <= firstFiltered;
            var run = Match(stream.Type, steps, route, first, keepParent: true);
            Demand DemandAfter(int count) =>
                first + count == steps.Count ? demand
                : !demand.Ordered || (first + count >= lastTurn && IsFlat(first + count - 1)) ? demand.Filtered
                : default;
            if (run is not null && Jump(ref stream, run, DemandAfter(run.Length)))
            {
                first += run.Length;
                if (
                    fromRoot
                    && first == run.Length
                    && run.Tests.Count == 0
                    && first < steps.Count
                    && FromAbove(stream.Type, steps[first], route[first], focus) is { } ancestors
                )
                    (stream, first) = (ancestors, first + 1);
                else
                    stream = Where(stream, run.Tests, focus, isWhole);
            }
            else
            {
                stream = Step(stream, steps[first], route[first], focus, DemandAfter(1), isWhole);
                first++;
            }
        }

        _stepsAhead = outer;
        return stream;
    }

    private NodeStream Step(NodeStream from, Step step, NodeType useful, Focus focus, Demand demand, bool isWhole)
    {
        var target = Paths.Step(from.Type, step.Axis, step.Test);
        if (step.IsPositional)
            return Counted(from, step, target, focus);
        if (scope.Target.Optimize)
            target = target.Towards(useful);
        var tests = Undecided(ref target, step.Predicates);
        return Where(
            Move(from, step.Axis, target, tests.Count == 0 ? demand : demand.Filtered, prune: true),
            tests,
            focus,
            isWhole
        );
    }

    /// <summary>Narrows the type to the paths that can pass, and returns the tests that the paths do not settle.</summary>
    private List<Expr> Undecided(ref NodeType type, IEnumerable<Expr> tests)
    {
        List<Expr> open = [];
        foreach (var test in tests)
        {
            (type, var decided) = Paths.Passing(type, test);
            if (!decided || !scope.Apply("decide-by-path"))
                open.Add(test);
        }

        return open;
    }

    private NodeStream Where(NodeStream stream, IReadOnlyList<Expr> tests, Focus focus, bool isWhole = false)
    {
        if (tests.Count == 0 || stream.Type.IsEmpty)
            return stream;
        stream = Distinct(stream);
        var at = focus.At(stream) with { IsWhole = isWhole };
        foreach (var test in tests)
            stream.Rows.Where(Condition(test, at));
        return stream;
    }

    private long PerDocument(NodeType type) => type.Count / Math.Max(scope.Target.Catalog?.Documents ?? 1, 1);

    /// <summary>
    /// The longest run of downward steps from <paramref name="first"/> in which only the last still has to test its nodes.
    /// Whether a node ends such a run depends only on its path and on the path of the context above it.
    /// </summary>
    private Run? Match(NodeType from, IReadOnlyList<Step> steps, NodeType[] route, int first, bool keepParent)
    {
        if (
            !from.Kinds.Within(Kinds.Container)
            || steps[first].Axis == Axis.Self
            || !steps[first].Axis.IsDownward()
            || PathMatcher.Leading(from, steps[first].Axis, route[first]).Paths is not { Count: <= Run.MostContexts } contexts
        )
            return null;

        var summary = contexts.Summary;
        var reached = Array.ConvertAll(contexts.Members, path => summary.Set([path]));
        var (type, length, descends) = (from, 0, false);
        List<Expr> tests = [];
        foreach (
            var step in steps.Skip(first).TakeWhile(step => step.Axis.IsDownward() && !step.IsPositional && tests.Count == 0)
        )
        {
            var next = Paths.Step(type, step.Axis, step.Test).Towards(route[first + length]);
            var open = Undecided(ref next, step.Predicates);

            // A step that looks at its siblings is better taken by itself, so that its parent is at hand.
            if (
                next.Paths is not { } kept
                || next.Kinds.Meets(Kinds.Text)
                || (keepParent && step.Axis == Axis.Child && open.Any(LooksAtSiblings))
            )
                break;
            var moved = Array.ConvertAll(reached, ends => summary.Along(ends, step.Axis) & kept);
            if (moved.Sum(ends => ends.Count) > Run.MostPairs)
                break;
            (reached, type, tests, length) = (moved, next, open, length + 1);
            descends |= !step.Axis.IsInjective();
        }

        var map = contexts
            .Zip(reached)
            .Where(pair => pair.Second.Count > 0)
            .ToDictionary(pair => pair.First, pair => pair.Second.Members);
        return length == 0 ? null : new(length, map, type, tests, descends);
    }

    private static bool LooksAtSiblings(Expr test) =>
        test is LocationPath { Start: ContextNode } path
            ? path.Steps[0].Axis is Axis.FollowingSibling or Axis.PrecedingSibling
            : test.AnyOperand(LooksAtSiblings);

    /// <summary>
    /// The ancestors of all the nodes on some paths, found by asking each candidate whether it has such a node below it;
    /// or null when the candidates are not the fewer.
    /// </summary>
    private NodeStream? FromAbove(NodeType below, Step step, NodeType useful, Focus focus)
    {
        if (step is not { Axis: Axis.Ancestor, IsPositional: false })
            return null;
        var target = Paths.Step(below, step.Axis, step.Test).Towards(useful);
        var tests = Undecided(ref target, step.Predicates);
        if (
            target.IsEmpty
            || target.Count * scope.Dialect.CostOfAskingAncestor > below.Count
            || !below.Kinds.Within(Kinds.Content)
            || !scope.Apply("test-from-above")
        )
            return null;

        var candidates = Move(Root(Open(focus)), Axis.DescendantOrSelf, target, default, prune: true);
        var each = new NodeStream(new(scope, candidates.Rows.Document), candidates.Node) { IsSingle = true };
        candidates.Rows.Where(HasRows(Move(each, Axis.Descendant, below, AnyNode, prune: false)));
        return Where(candidates, tests, focus);
    }

    private bool Jump(ref NodeStream stream, Run run, Demand demand)
    {
        if (run.Target.IsEmpty)
        {
            stream = Nothing(stream.Rows);
            return true;
        }

        // Nested contexts that share nodes are left to the plain step, which prunes them.
        stream = Distinct(stream);
        if (
            Navigation.Index is not { } index
            || (!stream.IsFlat && run.Map.Values.Sum(ends => ends.Length) > run.Target.Paths?.Count)
        )
            return false;
        if (
            index.Below(stream.Rows, stream.Node, run.Map, run.Target, run.Tests.Count == 0 ? demand : demand.Filtered)
            is not { } node
        )
            return false;

        scope.Apply("match-paths");
        stream = new(stream.Rows, Under(stream, node))
        {
            IsDistinct = true,
            IsFlat = stream.IsFlat && !run.Descends,
            IsSingle = stream.IsSingle && run is { Length: 1, Descends: false } && IsOneAttribute(run.Target),
        };
        return true;
    }

    private static bool IsOneAttribute(NodeType type) =>
        type.Test is { Kinds: Kinds.Attribute, Uri: not null, LocalName: not null };

    /// <summary>The run that is the whole of a path, when the summary settles all its predicates.</summary>
    private Run? MatchWhole(NodeType from, LocationPath path) =>
        Match(from, path.Steps, Paths.Route(from, path.Steps), 0, keepParent: false) is { Tests: [] } run
        && run.Length == path.Steps.Count
            ? run
            : null;

    /// <summary>One probe for a union of such paths from one start.</summary>
    private NodeStream? MatchUnion(Union union, Focus focus, Demand demand)
    {
        if (Paths.Summary is null || union.Sets[0] is not LocationPath { Start: (RootNode or ContextNode) and var start })
            return null;
        var stream = Nodes(start, focus);
        List<Run> runs = [];
        foreach (var set in union.Sets)
        {
            if (set is not LocationPath path || path.Start != start || MatchWhole(stream.Type, path) is not { } run)
                return null;
            runs.Add(run);
        }

        var map = runs.SelectMany(run => run.Map)
            .GroupBy(pair => pair.Key, pair => pair.Value)
            .ToDictionary(group => group.Key, group => group.SelectMany(ends => ends).Distinct().ToArray());
        var target = NodeType.Union([.. runs.Select(run => run.Target)]);
        return Jump(ref stream, new(1, map, target, [], Descends: true), demand) ? stream : null;
    }

    /// <summary>The stored count of a set, where it is all the nodes on some paths.</summary>
    private SqlExpr? Census(Expr set, Document document) =>
        set is LocationPath { Start: RootNode } path
        && Navigation.Index is { } index
        && MatchWhole(Paths.Root, path) is { Target.IsEmpty: false } run
        && scope.Apply("count-from-census")
            ? index.Census(document, run.Target)
            : null;

    /// <param name="Length">The steps in the run.</param>
    /// <param name="Map">For each context path that leads anywhere, where the run ends.</param>
    /// <param name="Target">All those ends.</param>
    /// <param name="Tests">What the last step's nodes must still pass.</param>
    /// <param name="Descends">Some step can span any number of levels.</param>
    private sealed record Run(
        int Length,
        Dictionary<SummaryPath, SummaryPath[]> Map,
        NodeType Target,
        List<Expr> Tests,
        bool Descends
    )
    {
        public const int MostContexts = 1_000;
        public const int MostPairs = 60_000;
    }
}
