using System.Text.RegularExpressions;
using XPathSql.Translator.Patterns;

namespace XPathSql.Translator.Binding;

/// <summary>Finds the operands that are NaN as numbers, whatever the document holds. It serves hints and refusals only.</summary>
internal static partial class ConstantNaN
{
    /// <summary>Nested replacements grow fast, and no date is this long.</summary>
    private const int LongestText = 200;

    /// <summary>
    /// The text that makes the value NaN, or an empty string if no single text does. Null if it may be a number.
    /// </summary>
    public static string? CauseIn(Expr value, IReadOnlyDictionary<string, object>? variables)
    {
        return Cause(Computed(value, variables));

        static string? Cause(Expr part)
        {
            ExpressionLimits.CheckStack();
            return part switch
            {
                StringConstant { Value: var text } => IsNumber(text) ? null : text,
                NumberConstant number => double.IsNaN(number.Value) ? "" : null,
                DateReading { To: not null } date => (date.Text as StringConstant)?.Value ?? "",
                Conversion { To: not XPathType.Boolean } conversion => Cause(conversion.Operand),
                Arithmetic arithmetic => Cause(arithmetic.Left) ?? Cause(arithmetic.Right),
                Call { Function: Function.Negate or Function.Abs or Function.Floor or Function.Ceiling or Function.Round } call =>
                    Cause(call.Arguments[0]),
                Call { Function: Function.Concat } call => call
                    .Arguments.OfType<StringConstant>()
                    .Select(each => each.Value)
                    .FirstOrDefault(text =>
                        !IsNumber(text) && !IsNumber($"1{text}") && !IsNumber($"{text}1") && !IsNumber($"1{text}1")
                    ),
                Conditional choice => OfBranches(Cause(choice.Then), Cause(choice.Otherwise)),
                Choice choice => OfBranches(Cause(choice.Then), Cause(choice.Otherwise)),
                Sequence list => Cause(list.Item),
                _ => null,
            };
        }
    }

    /// <summary>Whether it has a part such as <c>2026-01</c> or <c>31/12/26</c>.</summary>
    public static bool LooksLikeDate(string text) => DatePart().IsMatch(text);

    private static bool IsNumber(string text) => !double.IsNaN(XPathNumber.Parse(text));

    /// <summary>A single branch may be NaN on purpose, to fail the test. A date in a branch is always a mistake.</summary>
    private static string? OfBranches(string? then, string? otherwise) =>
        new[] { then, otherwise }.FirstOrDefault(text => text is not null && LooksLikeDate(text))
        ?? (otherwise is null ? null : then);

    /// <summary>Folds the constant parts. A text that is not a number is kept, so that the hint can show it.</summary>
    private static Expr Computed(Expr value, IReadOnlyDictionary<string, object>? variables)
    {
        ExpressionLimits.CheckStack();
        if (value is Variable { Name: var name } && variables is not null)
            return Binder.Constant(variables[name]);
        if (value.Type == XPathType.NodeSet || (value.Type == XPathType.Boolean && value.Needs != Needs.Nothing))
            return value;
        return value.MapOperands(operand => Computed(operand, variables)) switch
        {
            Conversion { To: XPathType.Number, Operand: StringConstant text } kept when !IsNumber(text.Value) => kept,
            Call call when TextOf(call) is { } text => new StringConstant(text),
            var other => ConstantFolding.Apply(other) ?? other,
        };
    }

    /// <summary>Evaluates the functions of constant texts that folding leaves to the database.</summary>
    private static string? TextOf(Call call)
    {
        if (call.Arguments is not [StringConstant { Value: { Length: <= LongestText } text }, ..])
            return null;
        return (call.Function, call.Arguments.Skip(1).ToArray()) switch
        {
            (Function.Translate, [StringConstant from, StringConstant to]) => XPathString.Translator(from.Value, to.Value)(text),
            (Function.SubstringBefore, [StringConstant mark]) => text[..Math.Max(Find(mark), 0)],
            (Function.SubstringAfter, [StringConstant mark]) => Find(mark) is >= 0 and var at
                ? text[(at + mark.Value.Length)..]
                : "",
            (Function.Substring, [NumberConstant start]) => Part(start, double.PositiveInfinity),
            (Function.Substring, [NumberConstant start, NumberConstant length]) => Part(
                start,
                XPathNumber.Round(start.Value) + XPathNumber.Round(length.Value)
            ),
            (Function.Replace, [StringConstant pattern, StringConstant flags, StringConstant replacement]) => Replaced(
                pattern.Value,
                flags.Value,
                replacement.Value
            ),
            _ => null,
        };

        int Find(StringConstant mark) => text.IndexOf(mark.Value, StringComparison.Ordinal);

        string Part(NumberConstant start, double end) =>
            string.Concat(text.EnumerateRunes().Where((_, at) => at + 1 >= XPathNumber.Round(start.Value) && at + 1 < end));

        string? Replaced(string pattern, string flags, string replacement)
        {
            try
            {
                var parsed = Pattern.Of(pattern, flags);
                return parsed.HasBackReference ? null : new PatternMatcher(parsed).Replace(text, replacement);
            }
            catch (PatternException)
            {
                // Running the statement reports it.
                return null;
            }
        }
    }

    [GeneratedRegex("[0-9](?:[-/]|[.][0-9]+[.])[0-9]")]
    private static partial Regex DatePart();
}
