using static XPathSql.Tests.Oracle.OracleExpression;
using static XPathSql.Tests.Oracle.OracleValue;

namespace XPathSql.Tests.Oracle;

/// <summary>Evaluates expressions at one context node, position and size (sections 2 and 3).</summary>
internal sealed record OracleContext(OracleDocument Document, OracleNode Node, int Position, int Size)
{
    /// <summary>What <c>current()</c> gives.</summary>
    public OracleNode Current { get; init; } = Node;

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
            Binary(var comparison, var left, var right) => Compare(comparison, Evaluate(left), Evaluate(right)),
            Call(var name, var arguments) => OracleFunctions.Call(this, name, [.. arguments.Select(Evaluate)]),
            Filter(var input, var predicates) => predicates.Aggregate(Nodes(input), Keep),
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

    private List<OracleNode> Keep(List<OracleNode> nodes, OracleExpression predicate) =>
        [
            .. nodes.Where(
                (node, index) =>
                    (this with { Node = node, Position = index + 1, Size = nodes.Count }).Evaluate(predicate) switch
                    {
                        double position => position == index + 1,
                        var value => ToBoolean(value),
                    }
            ),
        ];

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
