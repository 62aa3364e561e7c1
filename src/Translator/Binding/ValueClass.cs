using System.Numerics;

namespace XPathSql.Translator.Binding;

/// <summary>What a plan may assume about a slot's value. Values of one class share a plan.</summary>
/// <param name="IsNumber">It is a number other than NaN, or a string that reads as one.</param>
/// <param name="MostLength">A string has at least one character, and at most this many.</param>
internal readonly record struct ValueClass(bool IsNumber, int MostLength)
{
    /// <summary>
    /// Null for a value that gets its own plan: a boolean, NaN, or a string that is empty or starts with a space.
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
