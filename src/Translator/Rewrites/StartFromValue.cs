using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Rewrites;

/// <summary>
/// Turns <c>/a/b[c/@d = 'x']</c> round: finds the value in the index, climbs to <c>b</c>, and checks the way up to the
/// root. The index only proposes candidates; every original predicate is still tested.
/// </summary>
/// <param name="isIndexed">Whether the schema's index finds a constant.</param>
/// <param name="paths">Tells when there are too few nodes for the index to pay.</param>
/// <param name="ranges">
/// Whether to start from <c>&lt;</c> and its like too, which can match most nodes and gives them in no order.
/// </param>
internal sealed class StartFromValue(Func<Expr, bool> isIndexed, PathMatcher paths, bool ranges) : IRewrite
{
    private const int FewNodes = 16;

    public string Name => "start-from-value";

    public Expr? Apply(Expr expression)
    {
        if (expression is not LocationPath { Start: RootNode } path)
            return null;
        return Across(path) ?? Downwards(path);
    }

    /// <summary><c>a/following::b[@c = 'x']</c> is the few such <c>b</c> that start after the first <c>a</c> ends.</summary>
    private Expr? Across(LocationPath path)
    {
        var index = path.Steps.ToList().FindIndex(step => step.Axis is Axis.Following or Axis.Preceding);
        if (index < 1 || path.Steps[index] is not { IsPositional: false } step)
            return null;
        if (!step.Predicates.SelectMany(test => Seeds(test, [step])).Any(seed => seed.Seek.Operator == Operator.Equal))
            return null;

        LocationPath contexts = new(path.Start, [.. path.Steps.Take(index)]);
        Frontier frontier = new(LastStart: step.Axis == Axis.Preceding, 1, Downwards(contexts) ?? contexts);
        Comparison lies = frontier.LastStart
            ? new(Operator.Less, new FirstNode(Property.End, new ContextNode()), frontier)
            : new(Operator.Greater, new FirstNode(Property.Start, new ContextNode()), frontier);
        Step anywhere = new(Axis.Descendant, step.Test, [.. step.Predicates, lies]);
        return Downwards(new LocationPath(path.Start, [anywhere, .. path.Steps.Skip(index + 1)]));
    }

    private Expr? Downwards(LocationPath path)
    {
        (Seed Seed, int Index)? best = null;
        var type = paths.Root;
        foreach (var (index, step) in path.Steps.Index())
        {
            if (!step.Axis.IsDownward() || step.IsPositional)
                break;
            type = paths.Step(type, step.Axis, step.Test);
            if (type.Paths is not null && type.Count <= FewNodes)
                continue;
            foreach (var seed in step.Predicates.SelectMany(predicate => Seeds(predicate, [step])))
            {
                if (best is null || seed.Promise > best.Value.Seed.Promise)
                    best = (seed, index);
            }
        }

        return best is var (chosen, at) ? Reverse(path.Steps, at, chosen) : null;
    }

    /// <summary>The value tests that must hold somewhere down <paramref name="route"/> for the predicate to be true.</summary>
    private IEnumerable<Seed> Seeds(Expr predicate, IReadOnlyList<Step> route)
    {
        if (predicate is Exists { Set: LocationPath { Start: ContextNode } inner })
        {
            return inner
                .Steps.TakeWhile(step => step.Axis.IsDownward())
                .SelectMany(
                    (step, index) => step.Predicates.SelectMany(test => Seeds(test, [.. route, .. inner.Steps.Take(index + 1)]))
                );
        }

        if (
            ValueTest.Of(predicate) is not var (op, constants)
            || op == Operator.NotEqual
            || (op != Operator.Equal && !ranges)
            || !constants.All(isIndexed)
        )
            return [];

        // Text is found through its element, which is either indexed by that text or proposed as mixed content.
        if (route is [_, .., { Axis: Axis.Child, Test.Kinds: Kinds.Text }])
            route = [.. route.SkipLast(1)];
        var test = route[^1].Arrival;
        return test.Kinds is Kinds.Element or Kinds.Attribute ? [new Seed(new ValueSeek(test, op, constants), route)] : [];
    }

    private static Expr Reverse(IReadOnlyList<Step> steps, int index, Seed seed)
    {
        var route = seed.Route;
        var climb = Enumerable.Range(1, route.Count - 1).Reverse().Select(i => Back(route[i], route[i - 1].Arrival, []));
        var above = Enumerable
            .Range(0, index + 1)
            .Reverse()
            .Select(i =>
                i == 0
                    ? Back(steps[0], new NodeTest(Kinds.Document), [])
                    : Back(steps[i], steps[i - 1].Arrival, steps[i - 1].Predicates)
            )
            .ToList();

        // Every node has the document for an ancestor, so a leading // needs no check.
        if (above[^1].Axis is Axis.Ancestor or Axis.AncestorOrSelf)
            above.RemoveAt(above.Count - 1);
        List<Expr> tests = [.. steps[index].Predicates];
        if (above.Count > 0)
            tests.Add(new Exists(LocationPath.From(new ContextNode(), above)));
        return LocationPath.From(seed.Seek, [.. climb, new Step(Axis.Self, NodeTest.Any, tests), .. steps.Skip(index + 1)]);
    }

    /// <summary>The step that undoes <paramref name="step"/>, arriving at nodes that pass the given tests.</summary>
    private static Step Back(Step step, NodeTest test, IReadOnlyList<Expr> predicates) =>
        new(
            step.Axis switch
            {
                Axis.Child or Axis.Attribute => Axis.Parent,
                Axis.Descendant => Axis.Ancestor,
                Axis.DescendantOrSelf => Axis.AncestorOrSelf,
                _ => Axis.Self,
            },
            test,
            predicates
        );

    /// <summary><paramref name="Route"/> begins with the step whose predicate holds the test.</summary>
    private sealed record Seed(ValueSeek Seek, IReadOnlyList<Step> Route)
    {
        /// <summary>
        /// A guess at selectivity: equality beats a range, and identifiers have digits where categories do not.
        /// </summary>
        public int Promise =>
            Seek.Constants[0] switch
            {
                _ when Seek.Operator != Operator.Equal => 0,
                StringConstant { Value: var text } => Math.Min(text.Length, 20) + (text.Any(char.IsAsciiDigit) ? 20 : 0),
                Slot { Type: XPathType.String, Class: var known } => Math.Min(known.MostLength, 20) + (known.HasDigit ? 20 : 0),
                _ => 10,
            };
    }
}
