namespace XPathSql.Views;

/// <summary>
/// A node of a shape after recursion has been folded. An element that occurs inside itself has one part, wherever it is in the
/// record, and that part is the root of its own tree. Every other part is a sequence of names from a root.
/// </summary>
internal sealed class Part(ShapeNode node, Part? parent)
{
    /// <summary>The most steps from a root. Each is a join in the statement that fills a column.</summary>
    public const int Deepest = 100;

    private readonly int depth = parent is null ? 0 : parent.depth + 1;

    public ShapeNode Node => node;

    /// <summary>Null for a root.</summary>
    public Part? Parent => parent;

    public List<Part> Children { get; } = [];

    public ObservedFeatures Features { get; private set; }

    public ColumnTypes ExcludedTypes { get; private set; }

    /// <inheritdoc cref="ShapeNode.IsBare"/>
    public bool IsBare { get; private set; }

    /// <inheritdoc cref="ShapeNode.HasNonNumbers"/>
    public bool HasNonNumbers { get; private set; }

    /// <inheritdoc cref="ShapeNode.InexactValue"/>
    public string? InexactValue { get; private set; }

    /// <summary>The index of the first node of the shape that it stands for.</summary>
    public int ShapeIndex { get; private init; }

    public bool IsRecursive { get; private set; }

    /// <summary>The part has a recursive child. It gets a table too, so that the child's rows have a parent's key.</summary>
    public bool HoldsRecursive { get; private set; }

    public bool IsTable => !node.IsAttribute && (parent is null || HoldsRecursive || Features.HasFlag(ObservedFeatures.Repeats));

    /// <summary>This part, then its parent, and so on up to its root.</summary>
    public IEnumerable<Part> Lineage
    {
        get
        {
            for (var part = this; part is not null; part = part.Parent)
                yield return part;
        }
    }

    /// <summary>
    /// All the parts, the record's first and each after its parent. With <paramref name="recordsNest"/>, an element inside a
    /// record that has the record's name is a record itself.
    /// </summary>
    public static List<Part> Fold(IReadOnlyList<ShapeNode> shape, bool recordsNest)
    {
        var (isShown, recursive) = Recursion(shape, recordsNest);
        Part record = new(shape[0], null);
        List<Part> parts = [record];
        Dictionary<(Part? Parent, bool IsAttribute, (string, string) Name), Part> known = [];
        if (recordsNest)
            known[(null, false, shape[0].Name())] = record;

        var folded = new Part[shape.Count];
        foreach (var (index, each) in shape.Index().Where(each => isShown[each.Index]))
        {
            var part = record;
            if (index > 0)
            {
                var (above, isRecursive) = (folded[each.Parent], !each.IsAttribute && recursive.Contains(each.Name()));
                var key = (isRecursive ? null : above, each.IsAttribute, each.Name());
                if (!known.TryGetValue(key, out part))
                {
                    parts.Add(part = known[key] = new(each, key.Item1) { ShapeIndex = index });
                    key.Item1?.Children.Add(part);
                    if (part.depth > Deepest)
                        throw new LayoutLimitException($"elements of different names nest more than {Deepest} deep in a record");
                }

                part.IsRecursive |= isRecursive;
                above.HoldsRecursive |= isRecursive;
            }

            folded[index] = part;
            part.Features |= each.Features;
            part.ExcludedTypes |= each.ExcludedTypes;
            part.IsBare |= each.IsBare;
            part.HasNonNumbers |= each.HasNonNumbers;
            part.InexactValue ??= each.InexactValue;
        }

        return parts;
    }

    /// <summary>
    /// Finds the nodes that get parts, and the names among them that occur inside themselves. Nodes below prose get no parts,
    /// unless the prose holds an element with such a name. Every such element is a row, and needs rows above it.
    /// </summary>
    private static (bool[] IsShown, HashSet<(string, string)> Names) Recursion(IReadOnlyList<ShapeNode> shape, bool recordsNest)
    {
        var isInsideItself = InsideThemselves(shape);
        HashSet<(string, string)> names = recordsNest ? [shape[0].Name()] : [];
        var (isShown, holdsRows) = (new bool[shape.Count], new bool[shape.Count]);
        for (var found = -1; found < names.Count;)
        {
            found = names.Count;
            for (var index = shape.Count - 1; index > 0; index--)
                holdsRows[shape[index].Parent] |=
                    holdsRows[index] || (!shape[index].IsAttribute && names.Contains(shape[index].Name()));
            foreach (var (index, each) in shape.Index())
            {
                isShown[index] =
                    index == 0
                    || (
                        isShown[each.Parent]
                        && (
                            each.IsAttribute
                            || holdsRows[each.Parent]
                            || !shape[each.Parent].Features.HasFlag(ObservedFeatures.Prose)
                        )
                    );
                if (isShown[index] && isInsideItself[index])
                    names.Add(each.Name());
            }
        }

        return (isShown, names);
    }

    /// <summary>For each node, whether it is an element that has an ancestor of the same name.</summary>
    private static bool[] InsideThemselves(IReadOnlyList<ShapeNode> shape)
    {
        var children = Enumerable
            .Range(0, shape.Count)
            .Where(index => !shape[index].IsAttribute)
            .ToLookup(index => shape[index].Parent);
        var (isInside, open) = (new bool[shape.Count], new Dictionary<(string, string), int>());
        for (var pending = new Stack<(int Node, int Change)>([(0, 1)]); pending.TryPop(out var step);)
        {
            var node = shape[step.Node];
            var count = open.GetValueOrDefault(node.Name());
            open[node.Name()] = count + (node.Features.HasFlag(ObservedFeatures.ManyNames) ? 0 : step.Change);
            if (step.Change < 0)
                continue;
            isInside[step.Node] = count > 0;
            pending.Push((step.Node, -1));
            foreach (var child in children[step.Node])
                pending.Push((child, 1));
        }
        return isInside;
    }
}
