using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Physical;

/// <summary>Recognises the numbers for which plain integer SQL is exact.</summary>
internal static class SmallIntegers
{
    /// <summary>Sums of numbers this small stay within 32 bits, whatever the depth.</summary>
    private const int Largest = 1_000_000;

    /// <summary>Whether the number is always a small integer, and never -0.</summary>
    public static bool IsSmallInteger(this Expr number) =>
        number switch
        {
            NumberConstant { IsBound: false, Value: var value } => double.IsInteger(value)
                && Math.Abs(value) <= Largest
                && (value != 0 || !double.IsNegative(value)),
            Arithmetic { Operator: Operator.Add or Operator.Subtract } sum => sum.Right.IsSmallInteger()
                && sum.Left.IsSmallInteger(),
            Arithmetic { Operator: Operator.Modulo, Right: NumberConstant { Value: > 0 } } rest => IsCount(rest.Left)
                && rest.Right.IsSmallInteger(),
            Invariant once => once.Value.IsSmallInteger(),
            Lookup lookup => lookup.IsInteger,
            _ => IsCount(number),
        };

    private static bool IsCount(Expr number) =>
        number switch
        {
            Invariant once => IsCount(once.Value),
            Lookup lookup => lookup.IsInteger && IsCount(lookup.Value),
            _ => number
                is ContextPosition
                    or ContextSize
                    or Aggregate { Reduction: Reduction.Count }
                    or CensusCount
                    or PathNumber
                    or Call { Function: Function.StringLength }
                    or Conversion { Operand.Type: XPathType.Boolean },
        };
}
