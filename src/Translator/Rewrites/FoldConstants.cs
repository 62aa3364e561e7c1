using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <inheritdoc cref="ConstantFolding"/>
internal sealed class FoldConstants : IRewrite
{
    public string Name => "fold-constants";

    public Expr? Apply(Expr expression) => ConstantFolding.Apply(expression);
}
