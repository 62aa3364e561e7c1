using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Statements;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>A node's path names it and all its ancestors, so the summary settles <c>[parent::a]</c> and its like.</summary>
internal sealed class DecideByPath : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression switch
        {
            Exists { Minimum: 1 } exists when Chain.FromContext(exists.Set) is { } chain => Upwards(chain),
            Exists exists when Depths(exists.Set) is { } depths => Where(depths, count => count >= exists.Minimum),
            Aggregate { Reduction: Reduction.Count } count => Depths(count.Set),
            Comparison { Left: PathNumber depths, Right: NumberConstant bound } test => Where(
                depths,
                count => test.Operator.Holds(count, bound.Value)
            ),
            Comparison
            {
                Left: FirstNode
                {
                    Set: ContextItem { Of.Paths: { } paths } node,
                    Property: Property.Name or Property.LocalName or Property.NamespaceUri
                } name,
                Right: StringConstant text
            } test => Decided(node, PathMatcher.Named(paths, name.Property, test.Operator, text.Value)),
            Not { Operand: PathTest { Node.Of.Paths: { } all } test } => Decided(test.Node, all - test.Paths),
            Junction { Operands: [PathTest first, ..] } junction when junction.Operands.All(operand => operand is PathTest) =>
                Decided(
                    first.Node,
                    junction
                        .Operands.Cast<PathTest>()
                        .Select(test => test.Paths)
                        .Aggregate((left, right) => junction.Operator == Operator.And ? left & right : left | right)
                ),
            Not { Operand: BooleanConstant } or Junction => ConstantFolding.Apply(site.Expression),
            Selection selection => Narrow(selection),
            _ => null,
        };

    private static Expr? Upwards(Chain chain)
    {
        var sure = chain.Hops[^1].Target.Paths;
        for (var index = chain.Hops.Count - 1; index >= 0 && sure is not null; index--)
        {
            var hop = chain.Hops[index];
            sure =
                hop.Tests.Count == 0 && hop.Axis.IsUpward() && chain.Before(index).Paths is { } from
                    ? sure.Summary.Leading(from, hop.Axis, sure)
                    : null;
        }

        return sure is null ? null : Decided((ContextItem)chain.Start, sure);
    }

    private static PathNumber? Depths(Expr set) =>
        set
            is Navigate
        {
            Input: ContextItem { Of.Paths: [_, ..] paths } node,
            Axis: Axis.Ancestor or Axis.AncestorOrSelf,
            Target.Paths: { } wanted
        } step
        && !node.Of.Kinds.Meets(Kinds.Text)
            ? new(node, paths.ToLookup(path => path.Lineage(step.Axis.IncludesSelf()).Count(wanted.Contains)))
            : null;

    private static Expr? Where(PathNumber depths, Func<int, bool> test) =>
        depths.Node.Of.Paths is { } all
            ? Decided(depths.Node, all.Summary.Set(depths.Paths.Where(group => test(group.Key)).SelectMany(group => group)))
            : null;

    /// <summary>SQL cannot tell one text path from another.</summary>
    private static Expr? Decided(ContextItem node, PathSet passing) =>
        passing.Count == 0 ? new BooleanConstant(false)
        : node.Of.Paths is { } all && (all - passing).Count == 0 ? new BooleanConstant(true)
        : node.Of.Kinds.Meets(Kinds.Text) ? null
        : new PathTest(node, passing);

    private static NodePlan? Narrow(Selection selection)
    {
        var (input, open) = (selection.Input, new List<Expr>());
        foreach (var test in selection.Tests)
        {
            if (test is BooleanConstant { Value: false })
                return new NoNodes();
            if (test is PathTest onPaths && input is Navigate step)
                input = new Navigate(step.Input, step.Axis, step.Target.NarrowedTo(new(step.Target.Test, onPaths.Paths)));
            else if (test is not BooleanConstant)
                open.Add(test);
        }

        return open.Count < selection.Tests.Count ? Selection.Of(input, open) : null;
    }
}
