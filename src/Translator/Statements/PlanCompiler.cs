using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Optimizer.Estimates;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Rewrites;

namespace XPathSql.Translator.Statements;

/// <summary>Takes each of a statement's expressions from the typed tree to a physical plan.</summary>
internal sealed class PlanCompiler(PlanScope scope)
{
    private readonly List<(string? Title, Expr Plan, Planning Planning)> _plans = [];

    /// <summary>The rewrites, rules and strategies that have fired, in order.</summary>
    public List<string> Rules { get; } = [];

    /// <summary>Only a plan with a <paramref name="title"/>, which may be empty, is explained.</summary>
    public (Expr Plan, Estimator Estimator) Compile(Expr tree, Goal goal, string? title)
    {
        var optimizes = scope.Target.Optimize;
        var rewritten = optimizes ? Rewriter.Apply(tree, Rewriter.Rules, Rules) : tree;
        Planning planning = new(scope, goal, Rules) { Tree = rewritten };
        var logical = new PlanBuilder(scope.Paths, goal.Context, narrows: optimizes).Build(rewritten, goal.Context);
        var physical = PlanOptimizer.Apply(logical, PlanOptimizer.Rules, planning);
        _plans.Add((title, physical, planning));
        return (physical, planning.Estimator);
    }

    public IReadOnlyList<string> Explain() =>
        [
            .. _plans
                .Where(each => each.Title is not null)
                .SelectMany(each =>
                    PlanText.Of(each.Plan, new(each.Planning, isFinal: true)) is var lines && each.Title is [_, ..]
                        ? lines.Select(line => "  " + line).Prepend($"{each.Title}:")
                        : lines
                ),
        ];
}
