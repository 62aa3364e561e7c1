using XPathSql.Translator;
using XPathSql.Translator.Binding;

namespace XPathSql.Tests.Planning;

/// <summary>
/// Prints a typed tree much as XPath, with every conversion and every operation that XPath lacks written as a call.
/// </summary>
internal static class TreeText
{
    private static readonly Dictionary<Operator, string> Symbols = new()
    {
        [Operator.Or] = "or",
        [Operator.And] = "and",
        [Operator.Equal] = "=",
        [Operator.NotEqual] = "!=",
        [Operator.Less] = "<",
        [Operator.LessOrEqual] = "<=",
        [Operator.Greater] = ">",
        [Operator.GreaterOrEqual] = ">=",
        [Operator.Add] = "+",
        [Operator.Subtract] = "-",
        [Operator.Multiply] = "*",
        [Operator.Divide] = "div",
        [Operator.Modulo] = "mod",
        [Operator.Union] = "|",
    };

    public static string Of(Expr tree) =>
        tree switch
        {
            NumberConstant number => XPathNumber.Format(number.Value),
            StringConstant text => $"'{text.Value}'",
            BooleanConstant truth => truth.Value ? "true()" : "false()",
            ContextNode => ".",
            RootNode => "/",
            ContextPosition => "position()",
            ContextSize => "last()",
            LocationPath path => Start(path.Start) + string.Join('/', path.Steps.Select(Of)),
            Filter filter => $"({Of(filter.Set)}){Predicates(filter.Predicates)}",
            Union union => Infix(Operator.Union, union.Sets),
            Logical logical => Infix(logical.Operator, logical.Operands),
            Comparison comparison => Infix(comparison.Operator, comparison.Left, comparison.Right),
            Arithmetic arithmetic => Infix(arithmetic.Operator, arithmetic.Left, arithmetic.Right),
            SetComparison comparison => "some " + Infix(comparison.Operator, comparison.Set, comparison.Other),
            Not not => Call("not", not.Operand),
            Exists exists => Call(exists.Minimum == 1 ? "exists" : $"at-least-{exists.Minimum}", exists.Set),
            Conversion conversion => Call(conversion.To, conversion.Operand),
            Call call => Call(call.Function, call.Arguments),
            FirstNode first => Call($"first{first.Property}", first.Set),
            Frontier frontier => Call($"{(frontier.LastStart ? "last-start" : "earliest-end")}-{frontier.Rank}", frontier.Set),
            Aggregate aggregate => Call(aggregate.Reduction, aggregate.Set),
            IdLookup lookup => Call("id", lookup.Argument),
            Member member => Call("is-among", member.Set),
            ValueSeek seek => $"seek({Of(seek.Test)} {Symbols[seek.Operator]} {string.Join(", ", seek.Constants.Select(Of))})",
            _ => throw new ArgumentOutOfRangeException(nameof(tree), tree.GetType().Name),
        };

    private static string Start(Expr start) =>
        start switch
        {
            ContextNode => "",
            RootNode => "/",
            _ => Operand(start) + "/",
        };

    private static string Of(Step step) =>
        step.Axis switch
        {
            Axis.Child => "",
            Axis.Attribute => "@",
            _ => Hyphenated(step.Axis) + "::",
        }
        + Of(step.Test)
        + Predicates(step.Predicates);

    private static string Of(NodeTest test) =>
        test.Kinds switch
        {
            Kinds.All => "node()",
            Kinds.Element or Kinds.Attribute => (
                test switch
                {
                    { Uri: null, LocalName: not null } => "*:",
                    { Uri: null or "" } => "",
                    _ => $"{{{test.Uri}}}",
                }
            ) + (test.LocalName ?? "*"),
            _ => Call(test.Kinds),
        };

    private static string Predicates(IEnumerable<Expr> predicates) => string.Concat(predicates.Select(test => $"[{Of(test)}]"));

    private static string Infix(Operator op, params IEnumerable<Expr> operands) =>
        string.Join($" {Symbols[op]} ", operands.Select(Operand));

    private static string Operand(Expr tree) =>
        tree is Logical or Comparison or SetComparison or Arithmetic or Union ? $"({Of(tree)})" : Of(tree);

    private static string Call(object name, params IEnumerable<Expr> arguments) =>
        $"{Hyphenated(name)}({string.Join(", ", arguments.Select(Of))})";

    private static string Hyphenated(object name) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName($"{name}");
}
