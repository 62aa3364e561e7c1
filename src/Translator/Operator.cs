using System.Diagnostics;

namespace XPathSql.Translator;

internal enum Operator
{
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Union,
    Intersect,
    Except,
}

internal static class Operators
{
    /// <summary>In the order of <see cref="Operator"/>.</summary>
    private static readonly string[] Symbols = "or and = != < <= > >= + - * div mod | intersect except".Split(' ');

    /// <summary>The operator as XPath writes it.</summary>
    public static string Symbol(this Operator op) => Symbols[(int)op];

    public static bool IsEquality(this Operator op) => op is Operator.Equal or Operator.NotEqual;

    /// <summary>Whether a comparison is true of two numbers.</summary>
    public static bool Holds(this Operator op, double left, double right) =>
        op switch
        {
            Operator.Equal => left == right,
            Operator.NotEqual => left != right,
            Operator.Less => left < right,
            Operator.LessOrEqual => left <= right,
            Operator.Greater => left > right,
            Operator.GreaterOrEqual => left >= right,
            _ => throw new UnreachableException(),
        };

    /// <summary>The comparison that holds when the operands change places.</summary>
    public static Operator Mirrored(this Operator op) =>
        op switch
        {
            Operator.Less => Operator.Greater,
            Operator.LessOrEqual => Operator.GreaterOrEqual,
            Operator.Greater => Operator.Less,
            Operator.GreaterOrEqual => Operator.LessOrEqual,
            _ => op,
        };
}
