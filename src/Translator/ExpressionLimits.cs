using System.Runtime.CompilerServices;

namespace XPathSql.Translator;

/// <summary>Bounds that keep an expression within what the translator's stack and both databases' parsers can take.</summary>
/// <param name="MaxLength">Characters in the text.</param>
/// <param name="MaxDepth">Steps, operators, calls and brackets on the longest chain from the whole expression to a leaf.</param>
internal sealed record ExpressionLimits(int MaxLength = 500_000, int MaxDepth = 500)
{
    public void CheckLength(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new ExpressionFault(
                $"the expression is longer than the limit of {MaxLength} characters",
                new(MaxLength, 1),
                $"raise the limit with {ApiName.Of("QueryOptions.MaxExpressionLength")}"
            );
        }
    }

    public void CheckDepth(int depth, TextSpan span)
    {
        if (depth > MaxDepth)
        {
            throw new ExpressionFault(
                $"the expression is deeper than the limit of {MaxDepth} steps, operators and brackets",
                span,
                $"raise the limit with {ApiName.Of("QueryOptions.MaxExpressionDepth")}"
            );
        }

        CheckStack();
    }

    /// <summary>Called by each recursive stage, so that a raised limit or a small stack gives an error and no crash.</summary>
    public static void CheckStack()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new ExpressionFault("the expression is nested too deeply to translate", default);
    }
}
