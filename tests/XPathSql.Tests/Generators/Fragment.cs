namespace XPathSql.Tests.Generators;

/// <summary>How tightly an expression's outermost construct binds, loosest first.</summary>
internal enum Binding
{
    Root,
    Or,
    And,
    Equality,
    Relational,
    Additive,
    Multiplicative,
    Unary,
    Union,
    Path,
    Primary,
}

/// <summary>An expression as text, with what it takes to put it in another with no needless parentheses.</summary>
internal sealed record Fragment(string Text, Binding Binding = Binding.Primary)
{
    public static Fragment Binary(Fragment left, string symbol, Fragment right)
    {
        var binding = symbol switch
        {
            "or" => Binding.Or,
            "and" => Binding.And,
            "=" or "!=" => Binding.Equality,
            "+" or "-" => Binding.Additive,
            "*" or "div" or "mod" => Binding.Multiplicative,
            "|" => Binding.Union,
            _ => Binding.Relational,
        };
        return new($"{left.As(binding)} {symbol} {right.As(binding + 1)}", binding);
    }

    public string As(Binding needed) => Binding >= needed ? Text : $"({Text})";
}
