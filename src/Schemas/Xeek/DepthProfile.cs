using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Xeek;

/// <summary>Counts the nodes and the leaves at each depth, which is enough to count the proxies of every level.</summary>
internal sealed class DepthProfile : IOutline
{
    private readonly List<(long Nodes, long Leaves)> depths = [(1, 0)];
    private int depth;
    private bool justEntered;

    public void Enter(NodeKind kind, NodeName name)
    {
        if (++depth == depths.Count)
            depths.Add(default);
        CollectionsMarshal.AsSpan(depths)[depth].Nodes++;
        justEntered = true;
    }

    public void Leave()
    {
        if (justEntered)
            CollectionsMarshal.AsSpan(depths)[depth].Leaves++;
        justEntered = false;
        depth--;
    }

    /// <summary>The paper found no gain beyond a tenth of the nodes as proxies. The lowest of equally near levels wins.</summary>
    public int LevelNearestOneTenth()
    {
        var total = depths.Sum(counts => counts.Nodes);
        var (best, bestDistance, leavesAbove) = (1, long.MaxValue, 0L);
        for (var level = 1; level <= depths.Count; level++)
        {
            var (nodes, leaves) = depths[level - 1];
            var distance = Math.Abs((10 * (nodes + leavesAbove)) - total);
            if (distance < bestDistance)
                (best, bestDistance) = (level, distance);
            leavesAbove += leaves;
        }

        return best;
    }
}
