using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>[*]</c> without a probe, where a missing stored value means that the element has such a child.</summary>
internal sealed class TestForContent : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression
            is Exists
        {
            Minimum: 1,
            Set: Navigate
            {
                Input: ContextItem { Of: { Kinds: Kinds.Element, Paths: { } parents } } context,
                Axis: Axis.Child,
                Target: { Paths: { } wanted } target
            }
        }
        && site.Planning.Scope.Navigation.StoresSimpleContent
        && !target.Kinds.Meets(Kinds.Text)
        && parents.All(parent =>
            parent.Children.TrueForAll(child => child.Kind is NodeKind.Attribute or NodeKind.Text || wanted.Contains(child))
        )
            ? new HasMixedContent(context)
            : null;
}
