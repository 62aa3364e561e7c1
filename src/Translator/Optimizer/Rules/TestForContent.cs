using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>
/// An element has no stored value just when it has a child other than text, so <c>[*]</c> often needs no probe.
/// </summary>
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
