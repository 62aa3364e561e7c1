using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>count(preceding-sibling::a)</c> for an <c>a</c> from a table that numbers all of them.</summary>
internal sealed class LookUpRank : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site)
    {
        var planning = site.Planning;
        if (
            site.Expression is not Aggregate { Reduction: Reduction.Count, Set: Navigate { Input: ContextItem context } step }
            || !planning.IsSideways(context.Of, step.Axis)
            || !Implies(context.Of.Test, step.Target.Test)
            || !site.WorthPrecomputing
        )
            return null;

        var all = planning.Paths.Anywhere(step.Target.Test);
        Arithmetic before = new(Operator.Subtract, new ContextPosition(), new NumberConstant(1));
        Lookup rank = new([context.Start()], planning.AllOfType(all), new ContextItem(all).Start(), null, before)
        {
            Numbering = step.Axis,
            IsInteger = true,
        };
        if (step.Axis.IsSibling())
            return rank;

        // Document order also counts the ancestors, which do not precede, or the descendants, which do not follow.
        var axis = step.Axis.IsReverse() ? Axis.Ancestor : Axis.Descendant;
        Navigate nested = new(context, axis, planning.Paths.Step(context.Of, axis, all.Test));
        return new Arithmetic(Operator.Subtract, rank, new Aggregate(Reduction.Count, nested));
    }

    private static bool Implies(NodeTest known, NodeTest test) =>
        known.Kinds.Within(test.Kinds)
        && (test.Uri ?? known.Uri) == known.Uri
        && (test.LocalName ?? known.LocalName) == known.LocalName;
}
