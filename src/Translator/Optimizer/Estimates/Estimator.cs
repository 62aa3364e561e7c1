using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Estimates;

/// <summary>Estimates the rows and the cost of any part of a plan, logical or physical.</summary>
/// <param name="planning">The statement and the goal.</param>
/// <param name="isFinal">Whether the plan is finished. Before that, scans count as store-wide if the goal allows it.</param>
internal sealed class Estimator(Planning planning, bool isFinal = false)
{
    /// <summary>What it costs to make an empty hash table, which may happen once a document.</summary>
    private const int ProbesPerTable = 10;

    private readonly Dictionary<Expr, Estimate> _known = new(ReferenceEqualityComparer.Instance);
    private readonly Selectivities _selectivities = new(planning.Scope.Samples);

    public bool HasCounts => planning.HasCounts;

    private Counts Counts => planning.Scope.Counts;

    private CostModel Costs => planning.Costs;

    private IAccessCosts Access => planning.Scope.Navigation.Costs;

    /// <summary>Whether the schema will answer a seek by testing each node of its scan.</summary>
    public bool IsScanned(Seek seek) =>
        seek.Input is Scan && !IsStoreWide(seek) && planning.Scope.SeekOf(seek.Holds, seek.Search).ScansDocuments;

    public Estimate Of(Expr expression)
    {
        if (_known.TryGetValue(expression, out var known))
            return known;
        ExpressionLimits.CheckStack();
        return _known[expression] = expression is NodePlan plan ? OfNodes(plan) : OfScalar(expression);
    }

    /// <summary>The cost of evaluating an expression so many times, under a demand.</summary>
    public double Total(Expr expression, double times, Demand demand)
    {
        var estimate = Of(expression);
        if (expression is not NodePlan plan)
            return estimate.Setup + (times * estimate.Cost);
        var read = !demand.Ordered ? estimate : estimate.Fetched.Plus(plan.Traits.IsOrdered ? 0 : estimate.Rows * Costs.Sort);
        return estimate.Setup + (times * read.Cost * ShareRead(plan, demand));
    }

    /// <summary>The share of a plan's work that is done before its reader stops. It is doubled because nodes cluster.</summary>
    public double ShareRead(NodePlan plan, Demand demand)
    {
        if (
            !demand.StopsEarly
            || (demand.Ordered && !plan.Traits.IsOrdered)
            || plan.Pipeline.Any(each => each is MergeJoin or Rank)
        )
            return 1;
        var rows = Of(plan).Rows / (plan.IsInvariant ? Counts.Documents : 1);
        return Math.Min(1, 2 * (demand.First ?? 1) / Math.Max(rows, 1));
    }

    /// <summary>How often an operand is evaluated, when its reader is evaluated so many times.</summary>
    public double Evaluations(Expr reader, Expr operand, double times, Demand demand)
    {
        if ((reader as Operation)?.ContextOf(operand) is not { } contexts)
            return operand.IsInvariant ? 1 : times;
        var others = reader is Selection selection
            ? selection
                .Tests.TakeWhile(test => !ReferenceEquals(test, operand))
                .Aggregate(1.0, (share, test) => share * Of(test).Rows)
            : 1;
        return (contexts.IsInvariant ? 1 : times)
            * Of(contexts).Rows
            * others
            * (reader is NodePlan plan ? ShareRead(plan, demand) : 1);
    }

    /// <summary>The rows of a table over the plan's nodes. Without counts it assumes one, or else all of their kind.</summary>
    public double ExpectedRows(NodePlan plan) =>
        planning.HasCounts ? Of(plan).Rows
        : plan.Pipeline.Any(each => each is Seek { Search.IsEquality: true } or ElementsById or Slice) ? 1
        : Counts.Of(plan.Holds);

    public bool FitsInMemory(NodePlan set) => Of(set).Rows <= Costs.LargestSet;

    /// <summary>The chance of at least so many nodes, given how many there are on average.</summary>
    private static double Chance(double rows, long least) =>
        least == 1 ? rows / Math.Pow(1 + Math.Pow(rows, 4), 0.25) : Math.Pow(rows / (1 + rows), least);

    /// <summary>An operation's own work, as a number of simple function calls.</summary>
    private static int Functions(Expr expression) =>
        expression switch
        {
            DateReading => 20,
            Call { Function: Function.Matches or Function.Replace } => 10,
            Call { Function: Function.LowerCase or Function.UpperCase } => 4,
            Call or Arithmetic or Conversion => 1,
            _ => 0,
        };

    private static bool ReadsOnlyLabel(Expr test) =>
        (test is Not not ? not.Operand : test) is Among { Value: FirstNode { Property: Property.Start } };

    private Estimate OfNodes(NodePlan plan) =>
        plan switch
        {
            { Holds.IsEmpty: true } => default,
            ContextItem or OuterItem or CurrentItem or NamedItem => new(1, 0),
            LetNodes let => Of(let.Body).Plus(Of(let.Value).Cost),
            TextScan scan => planning.Scope.Navigation.ByText?.Price(
                scan,
                planning.Goal.MaySkipDocuments ? Math.Min(Counts.Documents, scan.Entries) : Counts.Documents
            )
            ?? default,
            DocumentRoot => new(Counts.Documents, Counts.Documents * Costs.Entry),
            Scan scan => Access.Scan(scan.Of, Passes(scan)),
            Concatenation union => Sum(union.Branches.Select(branch => Of(branch).Fetched)) is var all
                ? all.Plus(all.Rows * Costs.Sort)
                : default,
            ElementsById lookup => Of(lookup.Argument) is var ids && lookup.Argument is NodePlan
                ? ids.Plus(ids.Rows * 3 * Costs.Probe)
                : ids.Plus(2 * Costs.Probe) with
                {
                    Rows = 1,
                },
            UnaryPlan unary => Over(Of(unary.Input), unary),
            _ => throw new UnreachableException(),
        };

    private Estimate Over(Estimate input, UnaryPlan plan)
    {
        var lists = plan.IsInvariant ? Counts.Documents : 1;
        return plan switch
        {
            Selection selection => selection.Tests.Aggregate(input, Tested),
            Seek seek => planning
                .Scope.SeekOf(seek.Holds, seek.Search)
                .Price(input, Of(seek.Search.Test), inEachDocument: !IsStoreWide(seek))
            ?? Tested(input, seek.Search.Test),
            PathProbe probe => Access.Run(input, probe.Input.Holds, probe.Run),
            IStep step => Access.Step(input, plan, step.Axis),
            Restriction => input with
            {
                Rows = input.Rows * Math.Min(1, Counts.Of(plan.Holds) / Math.Max(Counts.Of(plan.Input.Holds), 1)),
            },
            Rank rank => Tested(input.Plus(input.Rows * Costs.Window), rank.Test),
            Recount recount => Tested(input.Plus(input.Rows * Of(recount.List).Cost), recount.Test),
            Slice slice => new(
                Math.Min(input.Rows, lists * (slice.Range.Count ?? double.MaxValue)),
                (input.Cost * ShareRead(slice.Input, slice.DemandOnInput(default))) + (lists * Costs.Probe),
                input.Setup
            ),
            Pick => new(Math.Min(input.Rows, lists), input.Cost + (input.Rows * Costs.Sort) + (lists * Costs.Probe), input.Setup),
            ForEach each => Of(each.Body) is var body
                ? new(input.Rows * body.Rows, input.Fetched.Cost + (input.Rows * body.Cost), input.Setup + body.Setup)
                : default,
            MergeJoin join => Sum([input.Fetched, Of(join.Other).Fetched]) is var both
                ? both.Plus(both.Rows * (Costs.Sort + Costs.Window)) with
                {
                    Rows = input.Rows * join.Selectivity,
                }
                : default,
            Climb climb => Of(climb.Test) is var test ? new(1, 3 * (Costs.Probe + Costs.Fetch + test.Cost), test.Setup) : default,
            Keyed keyed => Sum([Of(keyed.Wanted), Of(keyed.Labels)]) is var each
                ? new(1, each.Cost + Costs.Probe, each.Setup)
                : default,
            FirstOfEach each => input.Fetched.Plus(input.Rows * (Of(each.Key).Cost + Costs.Window)),
            Intersection both => Sum([input.Fetched, Of(both.Other)]) is var all
                ? all.Plus(all.Rows * Costs.Window) with
                {
                    Rows = input.Rows / 2,
                }
                : default,
            NearestContainers => input.Plus(input.Rows * Costs.Probe),
            Distinct or DocumentChoice => input,
            _ => throw new UnreachableException(),
        };
    }

    private Estimate Tested(Estimate input, Expr test)
    {
        var (each, read) = (Operand(test), ReadsOnlyLabel(test) ? input : input.Fetched);
        return read with
        {
            Rows = input.Rows * each.Rows,
            Cost = read.Cost + (input.Rows * each.Cost),
            Setup = input.Setup + each.Setup,
        };
    }

    private bool IsStoreWide(NodePlan plan) =>
        isFinal
            ? plan.Pipeline.Last() is Scan { IsStoreWide: true }
            : planning is { MayReadWholeStore: true, Goal.MaySpan: true };

    /// <summary>How often the plan starts: once for the store, or once for each document.</summary>
    private double Passes(NodePlan plan) => IsStoreWide(plan) ? 1 : Counts.Documents;

    private Estimate OfScalar(Expr expression)
    {
        switch (expression)
        {
            case Exists { Set: NodePlan set } exists:
                var found = Of(set);
                var cost = Math.Max(
                    Math.Min(found.Cost, Costs.Probe),
                    found.Cost * Math.Min(1, 1.5 * exists.Minimum / Math.Max(found.Rows, 1))
                );
                return new(set.IsSingle ? Math.Min(found.Rows, 1) : Chance(found.Rows, exists.Minimum), cost, found.Setup);
            case FirstNode { Set: NodePlan set } first:
                var reading = first.Property is Property.String or Property.Number ? Access.Value(set.Holds) : 0;
                return new(1, (Of(set).Cost * ShareRead(set, Demand.FirstNode)) + reading, Of(set).Setup);
            case Among among:
                var members = Of(among.Set);
                var filling = members.Rows * ((among.Count is null ? Costs.SetEntry : 2 * Costs.Sort) + Of(among.Key).Cost);
                return new(
                    among.Selectivity ?? Selectivities.Unknown,
                    Operand(among.Value).Cost + Costs.SetTest,
                    members.Setup + members.Cost + filling + (Passes(among.Set) * ProbesPerTable * Costs.Probe)
                );
            case Lookup lookup:
                var owners = Of(lookup.Owners);
                return new(
                    Selectivities.Unknown,
                    2 * Costs.Probe,
                    owners.Setup + owners.Cost + (owners.Rows * (Of(lookup.Value).Cost + Costs.Window))
                );
            case Gathered gathered:
                var (nodes, item) = (Of(gathered.Set), Operand(gathered.Item));
                return new(
                    ShareOf(gathered),
                    (nodes.Cost + (nodes.Rows * item.Cost)) * ShareRead(gathered.Set, gathered.Demand),
                    nodes.Setup + item.Setup
                );
            case Let let:
                return Operand(let.Body).Plus(Of(let.Value).Cost);
            case HasMixedContent:
                return new(0.5, Costs.Fetch);
            case Junction junction:
                return Joined(junction);
            case Not not:
                return Operand(not.Operand) is var inner ? inner with { Rows = 1 - inner.Rows } : default;
            default:
                var operands = Sum(planning.Operands(expression).Select(operand => ReadWhole(expression, operand)));
                return operands.Plus(Costs.Function * Functions(expression)) with { Rows = ShareOf(expression) };
        }
    }

    /// <summary>Each operand is evaluated only for the contexts that the earlier operands have not decided.</summary>
    private Estimate Joined(Junction junction)
    {
        var (open, cost, setup, isAnd) = (1.0, 0.0, 0.0, junction.Operator == Operator.And);
        foreach (var operand in junction.Operands.Select(Operand))
            (open, cost, setup) = (
                open * (isAnd ? operand.Rows : 1 - operand.Rows),
                cost + (open * operand.Cost),
                setup + operand.Setup
            );
        return new(isAnd ? open : 1 - open, cost, setup);
    }

    private Estimate ReadWhole(Expr reader, Expr operand)
    {
        if (operand is not NodePlan set)
            return Operand(operand);
        var all = Of(set);
        return reader is Frontier ? all with { Cost = Total(set, 1, Demand.Of(reader)) - all.Setup }
            : reader is Aggregate { Reduction: Reduction.Count } or CensusCount ? all
            : all.Plus(all.Rows * Access.Value(set.Holds));
    }

    private double ShareOf(Expr expression) =>
        expression switch
        {
            { Type: not XPathType.Boolean } => 1,
            BooleanConstant constant => constant.Value ? 1 : 0,
            PathTest test => test.Paths.Members.Sum(path => (double)path.Nodes) / Math.Max(test.Node.Of.Count, 1),
            Comparison { Right: Frontier or Invariant { Value: Frontier } } => 0.8,
            _ => _selectivities.Of(expression) ?? Selectivities.Unknown,
        };

    /// <summary>A value that depends only on the document will be hoisted, and computed once.</summary>
    private Estimate Operand(Expr scalar) =>
        Of(scalar) is var estimate && scalar.Needs == Needs.Document
            ? new(estimate.Rows, 0, estimate.Setup + estimate.Cost)
            : estimate;

    private static Estimate Sum(IEnumerable<Estimate> parts) =>
        parts.Aggregate(
            default(Estimate),
            (sum, part) => new(sum.Rows + part.Rows, sum.Cost + part.Cost, sum.Setup + part.Setup)
        );
}
