using XPathSql.Translator.Binding;
using XPathSql.Translator.Planning;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Syntax;

namespace XPathSql.Translator;

/// <summary>An expression that has been parsed and checked, and needs only a store to be planned for.</summary>
internal sealed record BoundExpression(string Text, Expr Tree, IReadOnlyList<NameUse> Names);

/// <param name="Query">The statement.</param>
/// <param name="Rules">The rewrites that fired.</param>
/// <param name="CustomOperations">What the statement does with functions that plain SQLite lacks.</param>
internal sealed record Plan(SqlQuery Query, IReadOnlyList<string> Rules, IReadOnlyList<string> CustomOperations);

/// <summary>The stages from text to a SQL tree, which <see cref="SqlPrinter"/> then prints.</summary>
internal static class XPathTranslator
{
    /// <summary>With <paramref name="relative"/>, the context is a node of some set and not the document node.</summary>
    public static BoundExpression Bind(string text, Bindings bindings, ExpressionLimits limits, bool relative = false)
    {
        var syntax = Parser.Parse(text, limits);
        var binder = new Binder(bindings, limits);
        return new(text, relative ? binder.BindRelative(syntax) : binder.Bind(syntax), binder.Names);
    }

    public static Plan Plan(PlanTarget target, DocumentSelection documents, Func<Statements, SqlQuery> shape)
    {
        Plan Attempt(bool matchPaths)
        {
            var scope = new PlanScope(target, matchPaths);
            return new(shape(new Statements(scope, documents)), scope.Rules, scope.CustomOperations);
        }

        try
        {
            return Attempt(matchPaths: true);
        }
        catch (TooManyPaths)
        {
            return Attempt(matchPaths: false);
        }
    }
}
