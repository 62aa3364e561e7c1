using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <inheritdoc cref="ConstantFolding"/>
internal sealed class FoldConstants : Rewrite
{
    public override Expr? Apply(Expr expression) => ConstantFolding.Apply(expression);
}
