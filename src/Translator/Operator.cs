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
}

internal static class Operators
{
    public static bool IsEquality(this Operator op) => op is Operator.Equal or Operator.NotEqual;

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
