using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Statements;

/// <param name="Query">The statement.</param>
/// <param name="Rules">The rewrites, rules and strategies that shaped it.</param>
/// <param name="CustomOperations">What the statement does with functions that plain SQLite lacks.</param>
/// <param name="WantedSamples">The paths whose values, once sampled, may lead to a better statement.</param>
/// <param name="WantsTextSample">A sample of the text index may also lead to a better statement.</param>
/// <param name="Explain">Gives the lines of the physical plan, with its estimates.</param>
internal sealed record Translation(
    SqlQuery Query,
    IReadOnlyList<string> Rules,
    IReadOnlyList<string> CustomOperations,
    IReadOnlyCollection<SummaryPath> WantedSamples,
    bool WantsTextSample,
    Func<IReadOnlyList<string>> Explain
);

/// <summary>The stages from text to a SQL tree, which <see cref="SqlPrinter"/> then prints.</summary>
internal static class XPathTranslator
{
    /// <summary>
    /// Parses and binds an expression. With <paramref name="relative"/>, its context is a row's node and not the document node.
    /// <paramref name="convert"/> gives the result its final type, while a variable's original text is still known.
    /// </summary>
    public static BoundExpression Bind(
        string text,
        Bindings bindings,
        ExpressionLimits limits,
        bool relative = false,
        Func<Expr, Expr>? convert = null
    )
    {
        var syntax = Parser.Parse(text, limits, bindings.Strict);
        var binder = new Binder(bindings, limits);
        var tree = relative ? binder.BindColumn(syntax) : binder.Bind(syntax);
        tree = convert?.Invoke(tree) ?? tree;
        return new(text, binder.HasWrittenNumbers ? WrittenNumber.Removed(tree) : tree, binder.Names)
        {
            ComputedPattern = binder.ComputedPattern,
            Suspects = binder.Suspects,
        };
    }

    /// <exception cref="ExpressionFault">The database cannot run the expression.</exception>
    public static BoundExpression For(this BoundExpression expression, Dialect dialect) =>
        expression.ComputedPattern is { } span && !dialect.TakesComputedPatterns
            ? throw new ExpressionFault(
                $"on {dialect.Name} a regular expression and its flags must be literals or variables",
                span
            )
            : expression;

    public static Translation Translate(PlanTarget target, DocumentSelection documents, StatementRequest request)
    {
        var scope = new PlanScope(target, documents);
        var writer = new StatementWriter(scope);
        return new(
            writer.Whole(request.Write(writer)),
            writer.Compiler.Rules,
            scope.CustomOperations,
            scope.Samples.Wanted,
            scope.Samples.WantsText,
            writer.Compiler.Explain
        );
    }

    /// <summary>The statement, with the common tables that its parts have declared.</summary>
    public static SqlQuery Whole(this StatementWriter writer, SqlQuery statement) =>
        statement switch
        {
            _ when writer.Scope.CommonTables.Count == 0 => statement,
            SqlSelect select => select with { With = [.. writer.Scope.CommonTables, .. select.With] },
            SqlCompound { SharesStages: true, Members: [var first, ..] } all => all with
            {
                Members = [first with { With = [.. writer.Scope.CommonTables, .. first.With] }, .. all.Members.Skip(1)],
            },
            _ => throw new UnreachableException(),
        };
}
