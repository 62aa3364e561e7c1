using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>sum(../a)</c> and the like from a table that has the value for each ancestor.</summary>
internal sealed class LookUpByAncestor : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site)
    {
        var (expression, planning) = (site.Expression, site.Planning);
        if (
            expression is NodePlan or { IsPositional: true } or { IsInvariant: true }
            || FirstChain(expression, planning) is not { Hops: [{ Axis: Axis.Parent or Axis.Ancestor }, ..] } first
            || site.Context is not { } context
            || !context.Kinds.Within(Kinds.Content)
            || planning.Climb(context, first) is not [.., { Target: var ancestors }] climb
            || !planning.HasManyPerAncestor(context, ancestors)
            || !site.WorthPrecomputing
            || Rebase(expression, climb, planning) is not { } rebased
            || !IsCostly(rebased, planning)
        )
            return null;
        return new Lookup(
            [Chain.Follow(new ContextItem(context), climb).Start()],
            Chain.Follow(planning.AllOfType(context), climb),
            new ContextItem(ancestors).Start(),
            null,
            rebased
        )
        {
            Otherwise = expression,
        };
    }

    /// <summary>The steps that begin the expression's first relative path.</summary>
    private static Chain? FirstChain(Expr expression, Planning planning)
    {
        ExpressionLimits.CheckStack();
        if (expression.IsInvariant)
            return null;
        if (expression is NodePlan plan && plan.Pipeline.Last() is ContextItem)
            return plan.Pipeline.Select(Chain.FromContext).FirstOrDefault(chain => chain is not null);
        return
            planning
                .Operands(expression is UnaryPlan unary ? unary.Pipeline.Last() : expression)
                .FirstOrDefault(operand => operand.Needs.HasFlag(Needs.Node))
                is { } next
            ? FirstChain(next, planning)
            : null;
    }

    /// <summary>Rewrites the expression to start at the end of the climb. Null if some path in it begins otherwise.</summary>
    private static Expr? Rebase(Expr expression, List<Hop> climb, Planning planning)
    {
        var fits = true;
        Expr Visit(Expr part)
        {
            if (!fits || !part.Needs.HasFlag(Needs.Node))
                return part;
            if (Chain.FromContext(part)?.After(climb) is { } rest)
                return rest;
            fits = part is not ContextItem;
            return planning.Map(part, operand => (part as Operation)?.ContextOf(operand) is null ? Visit(operand) : operand);
        }

        return Visit(expression) is var rebased && fits ? rebased : null;
    }

    /// <summary>Whether the expression reads more of its context's subtree than a probe or two.</summary>
    private static bool IsCostly(Expr expression, Planning planning)
    {
        static bool Descends(NodePlan plan) =>
            plan.Pipeline.Any(step => step is ForEach or Navigate { Axis: not (Axis.Attribute or Axis.Self) });
        return !expression.IsInvariant
            && expression switch
            {
                FirstNode
                {
                    Set: Navigate { Input: ContextItem, Axis: Axis.Self } self,
                    Property: Property.String or Property.Number
                } => planning.Scope.Navigation.MayLackValue(self.Holds),
                Aggregate { Set: NodePlan set } => Descends(set),
                Selection selection when Descends(selection) => true,
                ForEach each => IsCostly(each.Input, planning) || each.Body.Pipeline.Any(step => step is Selection),
                _ => planning.Operands(expression).Any(operand => IsCostly(operand, planning)),
            };
    }
}
