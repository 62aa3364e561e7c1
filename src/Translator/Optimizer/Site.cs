using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer;

/// <summary>A part of a plan, and what a rule may need to know of its surroundings.</summary>
internal sealed class Site(Planning planning, Site? parent, Expr operand, Expr expression)
{
    private Demand? _demand;
    private double? _evaluations;

    public Planning Planning => planning;

    public Expr Expression => expression;

    /// <summary>The expression that has this one as an operand; null for the whole plan.</summary>
    public Expr? Reader => parent?.Expression;

    /// <summary>Whether this is the statement's node-set, or the one that the statement counts.</summary>
    public bool IsResult => parent is null or { Reader: null, Expression: Aggregate { Reduction: Reduction.Count } };

    /// <summary>Whether this is the last of a run of steps and selections.</summary>
    public bool EndsChain => expression is Navigate or Selection && !(Reader is Navigate or Selection && IsInput);

    /// <summary>The type of the context node; null where the expression is evaluated once a document.</summary>
    public NodeType? Context =>
        parent is null ? planning.Goal.Context
        : Reader is Invariant ? null
        : (Reader as Operation)?.ContextOf(operand)?.Holds ?? parent.Context;

    public Demand Demand => _demand ??= parent is null ? planning.Goal.Demand : parent.Demand.Passed(parent.Expression, operand);

    /// <summary>How often the expression is expected to be evaluated.</summary>
    public double Evaluations =>
        _evaluations ??= parent is null
            ? planning.Goal.Evaluations
            : planning.Estimator.Evaluations(parent.Expression, operand, parent.Evaluations, parent.Demand);

    /// <summary>Whether the expression runs often enough to be worth computing for every node of the context's type.</summary>
    public bool WorthPrecomputing =>
        Context is { } context
        && !IsInLookup
        && !expression.NeedsOutside
        && Evaluations * planning.Costs.FewSiblings >= planning.Scope.Counts.Of(context);

    /// <summary>Whether few enough steps follow for the database to allow a window function here.</summary>
    public bool AllowsWindow => StepsAhead < planning.Scope.Dialect.MostStepsAfterWindow;

    private bool IsInput => Reader is UnaryPlan reader && ReferenceEquals(reader.Input, operand);

    private int StepsAhead => parent is null ? 0 : parent.StepsAhead + (Reader is IStep or ForEach ? 1 : 0);

    /// <summary>Tables within a table's keys or values would double the statement at each level.</summary>
    private bool IsInLookup =>
        (Reader is Lookup lookup && !ReferenceEquals(lookup.Owners, operand))
        || Reader is WithOuter
        || parent?.IsInLookup == true;

    public static Site Root(Planning planning, Expr plan) => new(planning, null, plan, plan);

    public Site Into(Expr inner) => new(planning, this, inner, inner);

    public Site Holding(Expr replacement) =>
        ReferenceEquals(replacement, expression) ? this : new(planning, parent, operand, replacement);
}
