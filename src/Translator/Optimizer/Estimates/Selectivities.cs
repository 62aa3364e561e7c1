using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Estimates;

/// <summary>The share of nodes whose value passes a test, from samples of the heaviest paths.</summary>
internal sealed class Selectivities(PlanScope scope)
{
    /// <summary>For a test of which nothing is known.</summary>
    public const double Unknown = 0.3;

    private const double OfSubstring = 0.05;
    private const int MostPaths = 6;

    private readonly Dictionary<NodeType, List<(ValueSample Sample, double Weight)>> _samples = [];

    /// <summary>Null unless the test is of the context's own value.</summary>
    public double? Of(Expr test) =>
        test switch
        {
            Comparison { Left: FirstNode { Set: ContextItem node }, Right: var constant } comparison
                when ValueTest.Of(test) is not null => comparison.Operator switch
            {
                Operator.Equal => Equal(node.Of, constant),
                Operator.NotEqual => 1 - Equal(node.Of, constant),
                var op => constant is NumberConstant bound
                    ? Mean(node.Of, sample => sample.OfNumbers(value => op.Holds(value, bound.Value))) ?? Unknown
                    : Unknown,
            },
            InList { Value: FirstNode { Set: ContextItem node } } list => Math.Min(
                1,
                list.Constants.Sum(constant => Equal(node.Of, constant))
            ),
            Call
            {
                Function: Function.StartsWith,
                Arguments: [FirstNode { Set: ContextItem node, Property: Property.String }, StringConstant part]
            } => Mean(node.Of, sample => sample.OfStrings(value => value.StartsWith(part.Value, StringComparison.Ordinal)))
                ?? OfSubstring,
            Call
            {
                Function: Function.Contains,
                Arguments: [FirstNode { Set: ContextItem node, Property: Property.String }, StringConstant part]
            } => Mean(node.Of, sample => sample.OfStrings(value => value.Contains(part.Value, StringComparison.Ordinal)))
                ?? OfSubstring,
            Call { Function: Function.StartsWith or Function.Contains or Function.EndsWith or Function.Matches }
            or Comparison { Operator: Operator.Equal, Left.Type: XPathType.String } => OfSubstring,
            _ => null,
        };

    /// <summary>The share whose value the index of words holds, so that reading it needs no row.</summary>
    public double Words(NodeType type) => Mean(type, sample => sample.Words) ?? 0;

    /// <summary>With no sample, identifiers are taken to be longer than categories, and to have digits.</summary>
    private static double Guess(Expr constant) =>
        constant is StringConstant { Value: var text }
            ? 0.05 / (Math.Min(text.Length, 20) + (text.Any(char.IsAsciiDigit) ? 21 : 1))
            : 0.005;

    private double Equal(NodeType type, Expr constant) =>
        Mean(
            type,
            sample =>
                constant switch
                {
                    StringConstant text => sample.Equal(text.Value),
                    NumberConstant number => sample.Equal(number.Value),
                    _ => sample.Typical,
                }
        ) ?? (type.Paths is null ? Guess(constant) : Math.Max(Guess(constant), Math.Min(Unknown, 1.0 / type.Count)));

    private double? Mean(NodeType type, Func<ValueSample, double> share)
    {
        if (!_samples.TryGetValue(type, out var samples))
            _samples[type] = samples = SamplesOf(type);
        return samples.Count == 0
            ? null
            : samples.Sum(each => share(each.Sample) * each.Weight) / samples.Sum(each => each.Weight);
    }

    private List<(ValueSample Sample, double Weight)> SamplesOf(NodeType type)
    {
        List<(ValueSample, double)> samples = [];
        if (
            type.Paths is not { } paths
            || type.Count < scope.Costs.FewNodes
            || scope is not { Navigation.Index: not null, Target.Catalog: { } catalog }
        )
            return samples;
        foreach (
            var path in paths
                .Members.Where(path => path.Kind != NodeKind.Document)
                .OrderByDescending(path => path.Nodes)
                .Take(MostPaths)
        )
        {
            var stored = path is { Kind: NodeKind.Text, Parent: { } element } ? element : path;
            if (catalog.Samples.TryGetValue(stored.Id, out var sample))
                samples.Add((sample, path.Nodes));
            else
                scope.WantedSamples.Add(stored);
        }

        return samples;
    }
}
