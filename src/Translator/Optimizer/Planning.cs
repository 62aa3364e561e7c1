using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Optimizer.Estimates;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Optimizer;

/// <summary>What the rules share while they work on one expression.</summary>
internal sealed class Planning
{
    private readonly Dictionary<Expr, Expr[]> _operands = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> _fired;

    public Planning(PlanScope scope, Goal goal, List<string> fired)
    {
        (Scope, Goal, _fired) = (scope, goal, fired);
        Estimator = new(this);
        Sequences = new(this);
    }

    public PlanScope Scope { get; }

    public Goal Goal { get; }

    public Estimator Estimator { get; }

    public SequenceChoice Sequences { get; }

    /// <summary>The rewritten expression that the plan was built from.</summary>
    public Expr? Tree { get; init; }

    public PathMatcher Paths => Scope.Paths;

    public CostModel Costs => Scope.Costs;

    public IValueIndex? Index => Scope.Navigation.ByValue;

    /// <summary>There is a path summary, so estimates are more than guesses.</summary>
    public bool HasCounts => Paths.Summary is not null;

    /// <summary>Whether to try the operators that read a whole set. Citus cannot push them down to the shards.</summary>
    public bool MayJoinSets => HasCounts && !Scope.Target.Distributed;

    /// <summary>Whether the statement reads many documents, and may leave out those in which an index finds nothing.</summary>
    public bool MayChooseDocuments =>
        Goal.MaySkipDocuments
        && Scope.Documents is { IsOne: false, Listed: null }
        && !(Scope.Target.Catalog?.Documents <= 2 * Costs.FewDocuments);

    /// <summary>Whether the nodes of all documents can be read in one pass.</summary>
    public bool MayReadWholeStore =>
        Index is not null && MayJoinSets && Scope.Documents.IsAll && Scope.Target.Catalog?.Documents > Costs.FewDocuments;

    public void Note(string rule)
    {
        if (!_fired.Contains(rule))
            _fired.Add(rule);
    }

    public Expr[] Operands(Expr expression)
    {
        if (_operands.TryGetValue(expression, out var known))
            return known;
        List<Expr> found = [];
        expression.MapOperands(operand =>
        {
            found.Add(operand);
            return operand;
        });
        return _operands[expression] = [.. found];
    }

    /// <summary>Maps an expression's operands. If none changes, it returns the same object, whose estimate is cached.</summary>
    public Expr Map(Expr expression, Func<Expr, Expr> map)
    {
        ExpressionLimits.CheckStack();
        var (operands, mapped) = (Operands(expression), (Expr[]?)null);
        for (var index = 0; index < operands.Length; index++)
        {
            var operand = map(operands[index]);
            if (!ReferenceEquals(operand, operands[index]))
                (mapped ??= [.. operands])[index] = operand;
        }

        var next = 0;
        return mapped is null ? expression : expression.MapOperands(_ => mapped[next++]);
    }
}
