using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Estimates;

/// <summary>Estimates the share of nodes whose value passes a test.</summary>
internal sealed class Selectivities(Samples samples)
{
    /// <summary>The share for a test about which nothing is known.</summary>
    public const double Unknown = 0.3;

    private const double OfSubstring = 0.05;

    /// <summary>Null unless the test is on the context's own value.</summary>
    public double? Of(Expr test) =>
        test switch
        {
            Comparison { Left: FirstNode { Set: ContextItem node }, Right: var constant } comparison
                when ValueTest.Of(test) is not null => comparison.Operator switch
                {
                    Operator.Equal => Equal(node.Of, constant),
                    Operator.NotEqual => 1 - Equal(node.Of, constant),
                    var op => constant is NumberConstant bound
                        ? samples.Mean(node.Of, sample => sample.OfNumbers(value => op.Holds(value, bound.Value))) ?? Unknown
                        : Unknown,
                },
            InList { Value: FirstNode { Set: ContextItem node } } list => Math.Min(
                1,
                list.Constants.Sum(constant => Equal(node.Of, constant))
            ),
            Call
            {
                Function: Function.StartsWith or Function.Contains,
                Arguments: [FirstNode { Set: ContextItem node, Property: Property.String }, StringConstant part]
            } call => samples.Mean(node.Of, sample => sample.OfStrings(value => Has(call.Function, value, part.Value)))
                ?? OfSubstring,
            Call { Function: Function.StartsWith or Function.Contains or Function.EndsWith or Function.Matches }
            or Comparison { Operator: Operator.Equal, Left.Type: XPathType.String } => OfSubstring,
            _ => null,
        };

    private static bool Has(Function function, string value, string part) =>
        function == Function.StartsWith
            ? value.StartsWith(part, StringComparison.Ordinal)
            : value.Contains(part, StringComparison.Ordinal);

    /// <summary>Without a sample, a long value or one with digits is taken for an identifier, and so to be rare.</summary>
    private static double Guess(Expr constant) =>
        constant is StringConstant { Value: var text }
            ? 0.05 / (Math.Min(text.Length, 20) + (text.Any(char.IsAsciiDigit) ? 21 : 1))
            : 0.005;

    private double Equal(NodeType type, Expr constant) =>
        samples.Mean(
            type,
            sample =>
                constant switch
                {
                    StringConstant text => sample.Equal(text.Value),
                    NumberConstant number => sample.Equal(number.Value),
                    _ => sample.Typical,
                }
        ) ?? (type.Paths is null ? Guess(constant) : Math.Max(Guess(constant), Math.Min(Unknown, 1.0 / type.Count)));
}
