using XPathSql.Translator;

namespace XPathSql.Schemas.Dewey;

/// <summary>A row of a <c>dewey</c> store.</summary>
internal sealed record DeweyNode(byte[] Label, string Cuts, long Id, long? ParentId, NodeKind Kind, int? Path)
{
    public const string Columns = "label, cuts, id, par, kind, path";

    /// <summary>A place after the node's whole subtree.</summary>
    public byte[] End => [.. Label, DeweyLabels.Beyond];

    public static DeweyNode Read(RowReader row) =>
        new(row.GetBytes(0), row.GetString(1), row.Long(2), row.LongOrNull(3), (NodeKind)row.Int(4), row.IntOrNull(5));

    public DeweyParent AsParent(int path) => new(Label, Cuts, Id, path);

    public DeweyParent Parent(int path) => new(Label[..Cuts[^2]], Cuts[..^1], ParentId ?? 0, path);
}

/// <summary>An element or the document node, whose attributes or children change.</summary>
internal sealed record DeweyParent(byte[] Label, string Cuts, long Id, int Path)
{
    /// <summary>A place before all its attributes and children, since no step begins with 0.</summary>
    public byte[] Start => [.. Label, 0];

    public byte[] End => [.. Label, DeweyLabels.Beyond];

    /// <summary>The label step of the child that is, or contains, a node.</summary>
    public long[]? StepTo(DeweyNode? node)
    {
        ReadOnlySpan<byte> rest = node is null ? [] : node.Label.AsSpan(Label.Length);
        return DeweyLabels.Read(ref rest)?.Numbers;
    }

    public bool HasText(DeweyNode? node) => node?.Kind == NodeKind.Text && node.ParentId == Id;
}
