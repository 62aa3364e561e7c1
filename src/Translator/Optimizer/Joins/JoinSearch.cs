using System.Runtime.CompilerServices;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Estimates;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>
/// Finds the cheapest plan by asking each <see cref="Strategy"/> at each test. A twig's best plan is built from the best plans
/// of its branches, each of which is found once.
/// </summary>
internal sealed class JoinSearch(Planning planning)
{
    /// <summary>A larger branch is only probed, which keeps the search short and the statement shallow.</summary>
    private const int LargestBranch = 60;

    /// <summary>Only this many tests on one node are searched. The rest stay as they are.</summary>
    private const int MostTests = 6;

    /// <summary>An alternative must be cheaper by this factor to replace a simpler plan.</summary>
    private const double Margin = 1.1;

    private readonly Dictionary<Expr, Branch?> _branches = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expr, string> _proposers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Twig, NodePlan> _found = [];
    private readonly Dictionary<MemoKey, Expr> _improved = [];

    public Planning Planning => planning;

    public Estimator Estimator => planning.Estimator;

    /// <summary>Whether every node of the plan is reached from the value index.</summary>
    public static bool StartsFromValue(NodePlan plan) =>
        plan switch
        {
            Seek => true,
            UnaryPlan unary => StartsFromValue(unary.Input),
            _ => plan is Concatenation union && union.Branches.All(StartsFromValue),
        };

    /// <summary>The best plan, or null if the given one is best. Records the strategies that it uses.</summary>
    public Expr? Run(Expr plan)
    {
        var best = Improve(plan, planning.Goal.Evaluations, planning.Goal.Demand);
        void Note(Expr part)
        {
            ExpressionLimits.CheckStack();
            Array.ForEach(planning.Operands(part), Note);
            if (_proposers.TryGetValue(part, out var name))
                planning.Note(name);
        }

        Note(best);
        return ReferenceEquals(best, plan) ? null : best;
    }

    /// <summary>The branch that a test asks for.</summary>
    public Branch? BranchOf(Expr test) => test is Exists { Minimum: 1 } exists ? BranchTo(exists.Set) : null;

    public Branch? BranchTo(Expr set)
    {
        if (!_branches.TryGetValue(set, out var branch))
            _branches[set] = branch = BudgetLeft(set, LargestBranch) >= 0 ? Branch.Of(set) : null;
        return branch;
    }

    /// <summary>The best plan for all of a twig's nodes.</summary>
    public NodePlan Find(Twig twig) => _found.TryGetValue(twig, out var known) ? known : _found[twig] = Find(twig, default);

    private NodePlan Find(Twig twig, Demand demand) =>
        Select(twig.Type.Kinds == Kinds.Document ? new DocumentRoot(twig.Type) : new Scan(twig.Type), twig.Tests, 1, demand);

    private int BudgetLeft(Expr expression, int left)
    {
        foreach (var operand in left < 0 ? [] : planning.Operands(expression))
            left = BudgetLeft(operand, left - 1);
        return left;
    }

    private Expr Improve(Expr expression, double times, Demand demand)
    {
        if (expression is not NodePlan && planning.Operands(expression).Length == 0)
            return expression;
        times = expression.IsInvariant ? 1 : times;
        MemoKey key = new(expression, (int)Math.Log2(times + 1), demand);
        if (_improved.TryGetValue(key, out var known))
            return known;
        if (expression is not (Navigate or Selection))
            return _improved[key] = ImproveOperator(expression, times, demand);
        var chain = Chain.Of((NodePlan)expression);
        var best = ImproveChain(chain, times, demand);
        return _improved[key] = Chain.Of(best).IsSameAs(chain) ? expression : best;
    }

    private Expr ImproveOperator(Expr expression, double times, Demand demand)
    {
        var plain = planning.Map(
            expression,
            operand =>
                Improve(operand, Estimator.Evaluations(expression, operand, times, demand), demand.Passed(expression, operand))
        );
        Cheapest<Expr> best = new(this, plain, times, demand);
        foreach (var strategy in Strategy.All)
        {
            if (expression is NodePlan plan && strategy.Restate(plan, this) is { } restated)
                best.Offer(Mark(Improve(restated, times, demand), strategy), strategy);
            else if (expression is { Type: XPathType.Boolean, IsInvariant: false })
                best.Offer(Mark(strategy.Test(expression, this), strategy), strategy);
        }

        return best.Plan;
    }

    private NodePlan ImproveChain(Chain chain, double times, Demand demand)
    {
        NodePlan Follow(NodePlan start, int first) =>
            chain.Hops.Skip(first).Aggregate(start, (input, hop) => Select(hop.Step(input), hop.Tests, times, demand.Filtered));
        var written = Follow((NodePlan)Improve(chain.Start, times, demand.Filtered), 0);
        if (
            Twig.Of(chain) is not var (twig, hops)
            || (planning.HasCounts && chain.Hops.Take(hops).All(hop => hop.Axis == Axis.Self))
        )
            return written;
        var turned = Follow(Find(twig, demand.Filtered), hops);

        // Without counts, a single value is assumed to be rare, and a range of values is not.
        if (!planning.HasCounts)
            return
                StartsFromValue(turned)
                && (!demand.StopsEarly || turned.Pipeline.Any(plan => plan is Seek { Search.IsEquality: true }))
                ? turned
                : written;
        Cheapest<NodePlan> best = new(this, written, times, demand);
        var turning = Strategy.All.OfType<StartFromBranch>().Single();
        best.Offer(Mark(turned, turning), turning);
        return best.Plan;
    }

    /// <summary>Tries each test first, with each strategy. The others follow, the most selective for its cost first.</summary>
    private NodePlan Select(NodePlan input, IReadOnlyList<Expr> written, double times, Demand demand)
    {
        if (written.Count == 0)
            return input;
        Expr[] all =
            written.Count == 1
                ? [written[0]]
                : [.. written.OrderBy(test => Estimator.Of(test) is var each ? each.Cost / (1.01 - each.Rows) : 0)];
        var tests = all[..Math.Min(all.Length, MostTests)];
        NodePlan Plain(NodePlan from, Expr test) =>
            Selection.Of(from, Improve(test, ExpectedTests(from, test, times, demand), default));
        NodePlan Then(NodePlan from, Expr test)
        {
            Cheapest<NodePlan> next = new(this, Plain(from, test), times, demand);
            foreach (var strategy in Strategy.All)
                next.Offer(Mark(strategy.Select(from, test, this), strategy), strategy);
            return next.Plan;
        }

        Cheapest<NodePlan> best = new(this, tests[1..].Aggregate(Plain(input, tests[0]), Then), times, demand);
        foreach (var first in tests)
        {
            foreach (var strategy in Strategy.All)
            {
                if (Mark(strategy.Select(input, first, this), strategy) is { } start)
                    best.Offer(tests.Where(test => !ReferenceEquals(test, first)).Aggregate(start, Then), strategy);
            }
        }

        return Selection.Of(best.Plan, [.. all.Skip(MostTests).Select(test => Improve(test, times, default))]);
    }

    /// <summary>How many nodes the test will be tried on.</summary>
    private double ExpectedTests(NodePlan input, Expr test, double times, Demand demand) =>
        times * Estimator.Of(input).Rows * (demand.StopsEarly ? Estimator.ShareRead(Selection.Of(input, test), demand) : 1);

    private T? Mark<T>(T? plan, Strategy strategy)
        where T : Expr
    {
        if (plan is not null)
            _proposers.TryAdd(plan, strategy.Name);
        return plan;
    }

    /// <summary>One part of a plan, evaluated about 2 to the power of <paramref name="Magnitude"/> times.</summary>
    private readonly record struct MemoKey(Expr Expression, int Magnitude, Demand Demand)
    {
        public bool Equals(MemoKey other) =>
            ReferenceEquals(Expression, other.Expression) && (Magnitude, Demand) == (other.Magnitude, other.Demand);

        public override int GetHashCode() => RuntimeHelpers.GetHashCode(Expression) ^ Magnitude;
    }

    /// <summary>Keeps the cheapest of several equivalent plans. It estimates nothing until there are two.</summary>
    private sealed class Cheapest<T>(JoinSearch search, T first, double times, Demand demand)
        where T : Expr
    {
        private double? _cost;

        public T Plan { get; private set; } = first;

        public void Offer(T? other, Strategy strategy)
        {
            if (other is null)
                return;
            var cost = search.Estimator.Total(other, times, demand) * search.Planning.Costs.Weight(strategy.Name);
            if (cost < (_cost ??= search.Estimator.Total(Plan, times, demand) / Margin))
                (Plan, _cost) = (other, cost);
        }
    }
}
