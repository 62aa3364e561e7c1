using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Sequences;

/// <summary>A node of a twig without wildcards. As in a document's outline, text is a value of its parent.</summary>
internal sealed record PathTwig(SummaryPath Path, IReadOnlyList<Expr> Values, IReadOnlyList<PathTwig> Children)
{
    public bool IsBare => Values.Count + Children.Count == 0;

    /// <summary>Merges the values and children of two nodes on the same path.</summary>
    public PathTwig With(PathTwig other) => new(Path, [.. Values, .. other.Values], [.. Children, .. other.Children]);
}

/// <summary>Finds every way in which a pattern matches the path summary.</summary>
internal sealed class PathTwigs(PathSummary summary, int most)
{
    /// <summary>How many more paths may be examined. Nested wildcards could otherwise search for a long time.</summary>
    private int _allowance = 200_000;

    /// <summary>Null if there are too many ways.</summary>
    public List<PathTwig>? Of(TwigPattern root) => On(summary.Paths[0], root);

    /// <summary>Extends the twig upwards to a path at or above its own.</summary>
    private static PathTwig Lifted(PathTwig twig, SummaryPath top)
    {
        while (twig.Path != top && twig.Path.Parent is { } parent)
            twig = twig.Path.Kind == NodeKind.Text ? new(parent, twig.Values, []) : new(parent, [], [twig]);
        return twig;
    }

    private List<PathTwig>? On(SummaryPath path, TwigPattern pattern)
    {
        // Without mixed content an element's string-value is its one text node.
        List<PathTwig> twigs = [new(path, path.Mixed || path.Kind == NodeKind.Document ? [] : [.. pattern.Values], [])];
        foreach (var child in pattern.Children)
        {
            List<PathTwig> ways = [];
            foreach (var target in Along(path, child.Axis))
            {
                if (--_allowance < 0 || ways.Count * twigs.Count > most)
                    return null;

                // A document with a deeper path has no sequence.
                if (!target.Passes(child.Test) || target.Ancestors.Skip(Symbols.MostLevels).Any())
                    continue;
                if (On(target, child) is not { } found)
                    return null;
                ways.AddRange(found.Select(twig => Lifted(twig, path)));
            }

            if (ways.Count == 0)
                return [];
            if (ways.Count * twigs.Count > most)
                return null;
            twigs = [.. twigs.SelectMany(twig => ways.Select(twig.With))];
        }

        return twigs;
    }

    private IEnumerable<SummaryPath> Along(SummaryPath path, Axis axis)
    {
        var others = axis switch
        {
            Axis.Self => [],
            Axis.Child or Axis.Attribute => path.Children,
            _ => summary.Paths.Take((path.Rank + 1)..(path.Last + 1)),
        };
        others = others.Where(other => axis.Destinations().Meets(other.Kind.AsSet()));
        return axis.IncludesSelf() ? others.Prepend(path) : others;
    }
}
