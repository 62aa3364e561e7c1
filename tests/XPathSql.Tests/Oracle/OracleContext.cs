using System.Collections.Immutable;
using static XPathSql.Tests.Oracle.OracleExpression;
using static XPathSql.Tests.Oracle.OracleValue;

namespace XPathSql.Tests.Oracle;

/// <summary>Evaluates expressions at one context node, position and size (sections 2 and 3).</summary>
internal sealed record OracleContext(OracleDocument Document, OracleNode Node, int Position, int Size)
{
    /// <summary>What <c>current()</c> gives.</summary>
    public OracleNode Current { get; init; } = Node;

    /// <summary>The context, where it is no node.</summary>
    private object? Item { get; init; }

    /// <summary>The variables of the enclosing quantifiers.</summary>
    private ImmutableDictionary<string, object> Quantifiers { get; init; } = ImmutableDictionary<string, object>.Empty;

    public object Evaluate(OracleExpression expression) =>
        expression switch
        {
            Constant(var value) => value,
            Root => InDocumentOrder([Document.Root]),
            ContextNode => InDocumentOrder([Node]),
            Negation(var operand) => -Number(operand),
            Binary("or", var left, var right) => ToBoolean(Evaluate(left)) || ToBoolean(Evaluate(right)),
            Binary("and", var left, var right) => ToBoolean(Evaluate(left)) && ToBoolean(Evaluate(right)),
            Binary("+", var left, var right) => Number(left) + Number(right),
            Binary("-", var left, var right) => Number(left) - Number(right),
            Binary("*", var left, var right) => Number(left) * Number(right),
            Binary("div", var left, var right) => Number(left) / Number(right),
            Binary("mod", var left, var right) => Number(left) % Number(right),
            Binary("|", var left, var right) => InDocumentOrder(Nodes(left).Concat(Nodes(right))),
            Binary("intersect", var left, var right) => InDocumentOrder(Nodes(left).Intersect(Nodes(right))),
            Binary("except", var left, var right) => InDocumentOrder(Nodes(left).Except(Nodes(right))),
            Variable(var name) => Quantifiers[name],
            If(var test, var then, var otherwise) => Evaluate(ToBoolean(Evaluate(test)) ? then : otherwise),
            Quantified(var isEvery, var name, var source, var test) => isEvery
                != Members(Evaluate(source))
                    .Any(item =>
                        isEvery != ToBoolean((this with { Quantifiers = Quantifiers.SetItem(name, item) }).Evaluate(test))
                    ),
            FunctionStep(var input, var function) => Map(Nodes(input), function),
            Binary(var comparison, var left, var right) => Compare(comparison, Evaluate(left), Evaluate(right)),
            Call(var name, var arguments) => OracleFunctions.Call(this, name, [.. arguments.Select(Evaluate)]),
            Filter(var input, var predicates) => predicates.Aggregate(
                Evaluate(input),
                (all, predicate) => all is OracleList list ? Keep(list, predicate) : Keep(ToNodes(all), predicate)
            ),
            Step(ContextNode, "self", _, []) when Item is not null => Item,
            Step(var input, var axis, var test, var predicates) => InDocumentOrder(
                Nodes(input).SelectMany(node => predicates.Aggregate(Axis(node, axis).Where(test).ToList(), Keep))
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    private static bool IsChild(OracleNode node) =>
        node.Kind is not (OracleKind.Document or OracleKind.Attribute or OracleKind.Namespace);

    private static List<OracleNode> Siblings(OracleNode node) => IsChild(node) ? node.Parent!.Children : [];

    private double Number(OracleExpression expression) => ToNumber(Evaluate(expression));

    private List<OracleNode> Nodes(OracleExpression expression) => ToNodes(Evaluate(expression));

    private static IEnumerable<object> Members(object value) =>
        value is List<OracleNode> nodes ? nodes.Select(node => InDocumentOrder([node])) : OracleAdditions.Items(value);

    private OracleContext At(OracleNode node, int index, int size) =>
        this with
        {
            Node = node,
            Item = null,
            Position = index + 1,
            Size = size,
        };

    private bool Passes(OracleExpression predicate) =>
        Evaluate(predicate) switch
        {
            double position => position == Position,
            var value => ToBoolean(value),
        };

    private List<OracleNode> Keep(List<OracleNode> nodes, OracleExpression predicate) =>
        [.. nodes.Where((node, index) => At(node, index, nodes.Count).Passes(predicate))];

    private OracleList Keep(OracleList list, OracleExpression predicate) =>
        list with
        {
            Items =
            [
                .. list.Items.Where((item, index) => (At(Node, index, list.Items.Count) with { Item = item }).Passes(predicate)),
            ],
        };

    private OracleList Map(List<OracleNode> nodes, OracleExpression function) =>
        new([.. nodes.SelectMany((node, index) => OracleAdditions.Items(At(node, index, nodes.Count).Evaluate(function)))]);

    /// <summary>The nodes of an axis, nearest first.</summary>
    private IEnumerable<OracleNode> Axis(OracleNode node, string axis) =>
        axis switch
        {
            "self" => [node],
            "child" => node.Children,
            "attribute" => node.Attributes,
            "namespace" => node.Namespaces,
            "parent" => node.Ancestors.Take(1),
            "ancestor" => node.Ancestors,
            "ancestor-or-self" => node.Ancestors.Prepend(node),
            "descendant" => node.Descendants,
            "descendant-or-self" => node.Descendants.Prepend(node),
            "following-sibling" => Siblings(node).Where(sibling => sibling.Order > node.Order),
            "preceding-sibling" => Siblings(node).Where(sibling => sibling.Order < node.Order).Reverse(),
            "following" => Document.Nodes.Skip(node.Order + 1).Where(IsChild).Except(node.Descendants),
            "preceding" => Document.Nodes.Take(node.Order).Where(IsChild).Except(node.Ancestors).Reverse(),
            _ => throw new OracleException($"'{axis}' is not an axis."),
        };
}
