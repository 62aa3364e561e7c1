using System.Runtime.InteropServices;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sequences;

namespace XPathSql.Indexes;

/// <summary>Works out from some documents which symbols are the likeliest, and which paths repeat.</summary>
internal sealed class PrioritySurvey
{
    private readonly Dictionary<int, PathTally> paths = [];

    /// <summary>For each value's symbol, the number of documents that have it.</summary>
    private readonly Dictionary<long, int> holders = [];
    private int documents;

    public void Add(Outline root)
    {
        documents++;
        Visit(root, 0, []);
    }

    /// <summary>Ties go to paths before values, then to the upper level, so that a parent always comes first.</summary>
    public IEnumerable<PathPriority> Priorities()
    {
        var ranks = paths
            .SelectMany(each =>
                new[]
                {
                    (Path: each.Key, IsValue: false, Holders: each.Value.Holders, each.Value.Level),
                    (Path: each.Key, IsValue: true, Holders: each.Value.TypicalValueHolders, each.Value.Level),
                }
            )
            .OrderBy(symbol => (-symbol.Holders, symbol.IsValue, symbol.Level, symbol.Path))
            .Index()
            .ToDictionary(each => (each.Item.Path, each.Item.IsValue), each => each.Index);
        return paths.Select(each => new PathPriority(
            each.Key,
            ranks[(each.Key, false)],
            ranks[(each.Key, true)],
            (int)Math.Ceiling(PathPriority.Certain * each.Value.TypicalValueHolders / documents),
            each.Value.Repeats
        ));
    }

    private void Visit(Outline parent, int level, HashSet<long> seen)
    {
        foreach (var node in parent.Children)
        {
            var tally = CollectionsMarshal.GetValueRefOrAddDefault(paths, node.Path, out _) ??= new(level);
            tally.Repeats |= tally.LastParent == parent;
            tally.LastParent = parent;
            tally.Holders += seen.Add(node.Path) ? 1 : 0;
            foreach (var symbol in node.Values.Select(hash => Symbols.OfValue(node.Path, hash)).Where(seen.Add))
                tally.AddValue(++CollectionsMarshal.GetValueRefOrAddDefault(holders, symbol, out _));
            Visit(node, level + 1, seen);
        }
    }

    private sealed class PathTally(int level)
    {
        private long sum;
        private long squares;

        public int Level => level;

        public int Holders { get; set; }

        public bool Repeats { get; set; }

        public Outline? LastParent { get; set; }

        /// <summary>
        /// How many documents have a typical value of this path. The mean is weighted, so a common value counts for more than a
        /// rare one.
        /// </summary>
        public double TypicalValueHolders => sum == 0 ? 0 : (double)squares / sum;

        /// <summary>Counts one more document for a value, which <paramref name="holders"/> documents now have.</summary>
        public void AddValue(int holders) => (sum, squares) = (sum + 1, squares + (2L * holders) - 1);
    }
}
