using XPathSql.Translator.Binding;
using XPathSql.Translator.Optimizer.Rules;

namespace XPathSql.Translator.Optimizer;

/// <summary>A rule that replaces a part of a plan with an equivalent one.</summary>
internal abstract class PlanRule : Rule
{
    /// <summary>The rule sees an operator before its operands, instead of after them.</summary>
    public virtual bool IsTopDown => false;

    /// <summary>Lowering depends on the rule, so it runs even when optimization is off.</summary>
    public virtual bool IsRequired => false;

    /// <summary>The replacement, or null to keep what is there.</summary>
    public abstract Expr? Apply(Site site);
}

/// <summary>Turns a logical plan into a physical one.</summary>
internal static class PlanOptimizer
{
    /// <summary>In the order in which they run.</summary>
    public static readonly IReadOnlyList<PlanRule> Rules =
    [
        new RemoveEmptyPaths(),
        new HashInvariantSet(),
        new LookUpByAncestor(),
        new LookUpRank(),
        new LookUpNearest(),
        new LookUpAmongRelatives(),
        new LookUpByKey(),
        new DecideByPath(),
        new TestInPath(),
        new CountContexts(),
        new ProbePosition(),
        new PickPosition(),
        new RecountPosition(),
        new MatchPaths(),
        new ChooseJoins(),
        new ReadLeaves(),
        new TestForContent(),
        new ClimbToNearest(),
        new HoistInvariants(),
        new KeepParent(),
        new SpanDocuments(),
        new ChooseDocuments(),
        new CountFromCensus(),
        new MergeProbes(),
        new SkipSteps(),
        new ListValues(),
        new ExpandSteps(),
        new PruneContexts(),
        new RemoveRepeats(),
    ];

    /// <summary>Runs each rule once over the whole plan, and notes the optional ones that change it.</summary>
    public static Expr Apply(Expr plan, IEnumerable<PlanRule> rules, Planning planning)
    {
        foreach (var rule in rules)
        {
            if (rule.IsRequired || planning.Scope.Target.Optimize)
                plan = Visit(rule, Site.Root(planning, plan));
        }

        return plan;
    }

    private static Expr Visit(PlanRule rule, Site site)
    {
        var above = rule.IsTopDown ? site.Holding(Try(rule, site)) : site;
        var mapped = site.Planning.Map(above.Expression, operand => Visit(rule, above.Into(operand)));
        return rule.IsTopDown ? mapped : Try(rule, site.Holding(mapped));
    }

    private static Expr Try(PlanRule rule, Site site)
    {
        var replacement = rule.Apply(site);
        if (replacement is not null && !rule.IsRequired)
            site.Planning.Note(rule.Name);
        return replacement ?? site.Expression;
    }
}
