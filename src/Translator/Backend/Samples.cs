using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Backend;

/// <summary>Gives estimates the catalogue's samples of values, and records which samples it lacks.</summary>
internal sealed class Samples(PlanScope scope)
{
    private const int MostPaths = 6;

    private readonly Dictionary<NodeType, List<(ValueSample Sample, double Weight)>> _byType = [];

    /// <summary>The paths whose samples the estimates would have used.</summary>
    public HashSet<SummaryPath> Wanted { get; } = [];

    /// <summary>Whether they would have used a sample of the text index.</summary>
    public bool WantsText { get; set; }

    /// <summary>The mean of a share over the type's largest paths, weighted by their nodes. Null without a sample.</summary>
    public double? Mean(NodeType type, Func<ValueSample, double> share)
    {
        if (!_byType.TryGetValue(type, out var samples))
            _byType[type] = samples = Find(type);
        return samples.Count == 0
            ? null
            : samples.Sum(each => share(each.Sample) * each.Weight) / samples.Sum(each => each.Weight);
    }

    private List<(ValueSample Sample, double Weight)> Find(NodeType type)
    {
        List<(ValueSample, double)> samples = [];
        if (type.Count < scope.Costs.FewNodes || scope is not { Navigation.ByValue: not null, Target.Catalog: { } catalog })
            return samples;
        var paths = (type.Paths?.Members ?? []).Where(path => path.Kind != NodeKind.Document);
        foreach (var path in paths.OrderByDescending(path => path.Nodes).Take(MostPaths))
        {
            var stored = path is { Kind: NodeKind.Text, Parent: { } element } ? element : path;
            if (catalog.Samples.TryGetValue(stored.Id, out var sample))
                samples.Add((sample, path.Nodes));
            else
                Wanted.Add(stored);
        }

        return samples;
    }
}
