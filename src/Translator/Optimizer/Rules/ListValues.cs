using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Turns <c>. = 1 or . = 2</c> into <c>IN</c>, which reads the value once.</summary>
internal sealed class ListValues : PlanRule
{
    public override bool IsTopDown => true;

    public override Expr? Apply(Site site) =>
        site.Expression is Junction
        && ValueTest.Of(site.Expression) is { Constants: var constants }
        && site.Context is { } context
            ? new InList(new ContextItem(context).As(constants[0].Type), constants)
            : null;
}
