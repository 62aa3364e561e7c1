using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

/// <summary>All the nodes that one sequence of names leads to.</summary>
internal sealed class SummaryPath(int id, SummaryPath? parent, StoredName? name, long nodes)
{
    /// <summary>The longest string-value that a query takes from the database whole. A longer one streams.</summary>
    public const int LongestInOnePiece = 1 << 20;

    /// <summary>
    /// The stored id. Text has no stored path, so each element path gets a text child here, without id or name.
    /// </summary>
    public int Id => id;

    public SummaryPath? Parent => parent;

    /// <summary>The number of its ancestors.</summary>
    public int Level { get; } = parent is null ? 0 : parent.Level + 1;

    public StoredName? Name => name;

    public NodeKind Kind => name?.Kind ?? NodeKind.Text;

    public long Nodes => nodes;

    public PathMarks Marks { get; init; }

    public bool Mixed => Marks.HasFlag(PathMarks.Mixed);

    public bool Spaced => Marks.HasFlag(PathMarks.Spaced);

    public bool Tight => Mixed && Marks.HasFlag(PathMarks.Tight);

    public List<SummaryPath> Children { get; } = [];

    /// <summary>
    /// The place in <see cref="PathSummary.Paths"/>. The paths below this one follow it, up to <see cref="Last"/>.
    /// </summary>
    public int Rank { get; set; }

    public int Last { get; set; }

    /// <summary>The number of nodes on this path and on those below it, not counting text.</summary>
    public long NodesBelow { get; set; }

    public IEnumerable<SummaryPath> Ancestors
    {
        get
        {
            for (var path = Parent; path is not null; path = path.Parent)
                yield return path;
        }
    }

    /// <summary>The paths above this one, nearest first, and optionally this one before them.</summary>
    public IEnumerable<SummaryPath> Lineage(bool orSelf) => orSelf ? Ancestors.Prepend(this) : Ancestors;

    public bool Passes(NodeTest test) => name?.Passes(test) ?? (test.Kinds.Meets(Kinds.Text) && !test.IsNamed);

    public string NamePart(Property part) =>
        part switch
        {
            Property.Name => name?.Qualified,
            Property.LocalName => name?.LocalName,
            _ => name?.Uri,
        } ?? "";

    public bool Holds(SummaryPath other) => Rank <= other.Rank && other.Rank <= Last;
}
