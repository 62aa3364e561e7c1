using System.Numerics;

namespace XPathSql.Translator.Binding;

/// <summary>All that a plan may know of a slot's value, and so what the values that share the plan have in common.</summary>
/// <param name="IsNumber">It is a number other than NaN, or a string that reads as one.</param>
/// <param name="MostLength">A string has at least one character, and at most this many.</param>
internal readonly record struct ValueClass(bool IsNumber, int MostLength)
{
    /// <summary>
    /// Null for a value that is planned for by itself: a boolean, NaN, or a string that is empty or begins with white space.
    /// </summary>
    public static ValueClass? Of(object value, int[] lengths) =>
        value switch
        {
            double number when !double.IsNaN(number) => new(IsNumber: true, 0),
            string text when XPathString.StartsWithNonSpace(text) => new(
                !double.IsNaN(XPathNumber.Parse(text)),
                BoundOn(XPathString.Length(text), lengths)
            ),
            _ => null,
        };

    private static int BoundOn(int length, int[] lengths) =>
        lengths.FirstOrDefault(bound => length <= bound, (int)BitOperations.RoundUpToPowerOf2((uint)length));
}
