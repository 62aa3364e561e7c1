using System.Diagnostics;
using System.Numerics;
using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Printing;

/// <summary>
/// Prints a typed tree much as XPath, with every conversion and every operation that XPath lacks written as a call.
/// </summary>
internal sealed class TreeText(Func<Expr, string?>? other)
{
    /// <summary><paramref name="other"/> prints the expressions that only plans have, and gives null for the rest.</summary>
    public static string Of(Expr tree, Func<Expr, string?>? other = null) => new TreeText(other).Print(tree);

    private string Print(Expr tree) =>
        other?.Invoke(tree)
        ?? tree switch
        {
            NumberConstant number => XPathNumber.Format(number.Value),
            StringConstant text => $"'{text.Value}'",
            BooleanConstant truth => truth.Value ? "true()" : "false()",
            ContextNode => ".",
            CurrentNode => "current()",
            RootNode => "/",
            ContextPosition => "position()",
            ContextSize => "last()",
            LocationPath path => Start(path.Start) + string.Join('/', path.Steps.Select(Print)),
            Filter filter => $"({Print(filter.Set)}){Predicates(filter.Predicates)}",
            Union union => Infix(Operator.Union, union.Sets),
            Junction junction => Infix(junction.Operator, junction.Operands),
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
            Conditional choice => Call("if", choice.Test, choice.Then, choice.Otherwise),
            Let let => $"let({Of(let.Name)} = {Print(let.Value)}, {Print(let.Body)})",
            Named named => Of(named.Name),
            EmptySet => "()",
            SetOperation operation => $"({Infix(operation.Operator, operation.Left, operation.Right)})",
            Unique unique => Call("first-of-each", unique.Set, unique.Key),
            Gather gather => Call(gather.How, gather.Set, gather.Item, gather.Separator),
            DateReading reading => Call($"{reading.From}As{(object?)reading.To ?? "Number"}", reading.Text),
            Slot slot => $"${slot.Index + 1}",
            _ => throw new UnreachableException(),
        };

    private string Start(Expr start) =>
        start switch
        {
            ContextNode => "",
            RootNode => "/",
            _ => Operand(start) + "/",
        };

    private string Print(Step step) =>
        step.Axis switch
        {
            Axis.Child => "",
            Axis.Attribute => "@",
            _ => Spelling.Hyphenated(step.Axis) + "::",
        }
        + Of(step.Test)
        + Predicates(step.Predicates);

    public static string Of(Needs name) => $"$v{BitOperations.TrailingZeroCount((long)name)}";

    public static string Of(NodeTest test) =>
        test.Kinds switch
        {
            Kinds.Element or Kinds.Attribute => (
                test switch
                {
                    { Uri: null, LocalName: not null } => "*:",
                    { Uri: null or "" } => "",
                    _ => $"{{{test.Uri}}}",
                }
            ) + (test.LocalName ?? "*"),
            var kinds => kinds.Members() is [var only] ? $"{only.Name()}()" : "node()",
        };

    private string Predicates(IEnumerable<Expr> predicates) => string.Concat(predicates.Select(test => $"[{Print(test)}]"));

    private string Infix(Operator op, params IEnumerable<Expr> operands) =>
        string.Join($" {op.Symbol()} ", operands.Select(Operand));

    private string Operand(Expr tree) =>
        tree is Junction or Comparison or SetComparison or Arithmetic or Union ? $"({Print(tree)})" : Print(tree);

    private string Call(object name, params IEnumerable<Expr> arguments) =>
        $"{Spelling.Hyphenated(name)}({string.Join(", ", arguments.Select(Print))})";
}
