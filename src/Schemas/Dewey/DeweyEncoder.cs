using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;

namespace XPathSql.Schemas.Dewey;

/// <summary>Gives each node its parent's label and one step more.</summary>
/// <param name="context">The load or update.</param>
/// <param name="clues">The document's clues.</param>
/// <param name="storedLabel">In a check, gives the label that the current node has. The encoder verifies it and keeps it.</param>
internal sealed class DeweyEncoder(EncodingContext context, Clues clues, Func<byte[]>? storedLabel = null)
    : DocumentEncoder(context, Nodes)
{
    public static readonly TableLayout Nodes = TableLayout.NodesWith(
        new("label", ColumnType.Bytes),
        new("cuts", ColumnType.Text),
        new("id", ColumnType.Int64),
        new("par", ColumnType.Int64)
    );

    private readonly List<byte> label = [];

    /// <summary>For each open node, the length of its label.</summary>
    private readonly List<char> cuts = [];

    /// <summary>For each open node, the label step of its latest child.</summary>
    private readonly List<long[]?> latest = [];

    /// <summary>The label step of the stored sibling that follows the inserted nodes.</summary>
    private long[]? following;

    /// <summary>Labels nodes that are inserted under a stored parent, between two siblings. Either sibling may be null.</summary>
    public EncodedDocument Insert(
        TreeNode parent,
        byte[] parentLabel,
        string parentCuts,
        (long[]? Before, long[]? After) siblings,
        Action<INodeSink> read
    )
    {
        label.AddRange(parentLabel);
        cuts.AddRange(parentCuts);
        latest.Add(siblings.Before);
        following = siblings.After;
        var added = RunUnder(parent, read);
        WriteClues();
        return added with { Rows = Batch };
    }

    protected override void Enter(ref TreeNode node)
    {
        Reserve(ref node);
        if (node.Level == 0)
            label.AddRange(DeweyLabels.Root);
        else if (storedLabel is null)
            Extend(clues[Open[^2].Name], node);
        else
            Verify(storedLabel(), clues[Open[^2].Name], node);
        cuts.Add((char)label.Count);
        latest.Add(null);
    }

    protected override void Leave(in TreeNode node)
    {
        WriteNode(
            node,
            Batch.Binary(CollectionsMarshal.AsSpan(label)),
            Batch.Text(new(CollectionsMarshal.AsSpan(cuts))),
            node.Pre,
            node.Parent
        );
        cuts.RemoveAt(cuts.Count - 1);
        latest.RemoveAt(node.Level);
        CollectionsMarshal.SetCount(label, node.Level == 0 ? 0 : cuts[^1]);
        if (node.Level == 0)
            WriteClues();
    }

    private void WriteClues()
    {
        foreach (var row in clues.TakeUnwritten())
            WriteRow(Clues.Table, row);
    }

    private void Extend(Clue clue, in TreeNode node)
    {
        var step = clue.Between(latest[^1], node.Level == 1 ? following : null, node.Name);
        latest[^1] = step.Numbers;
        DeweyLabels.Append(label, step);
        if (label.Count > DeweyLabels.Longest)
            throw new DocumentRefusedException(
                $"It nests too deeply for the dewey schema: a label would pass {DeweyLabels.Longest} bytes. "
                    + "Use the summary, accelerator or ri-tree schema."
            ).AsFixedLimit();
    }

    private void Verify(ReadOnlySpan<byte> own, Clue clue, in TreeNode node)
    {
        var rest = own.StartsWith(CollectionsMarshal.AsSpan(label)) ? own[label.Count..] : [];
        if (DeweyLabels.Read(ref rest) is not { } step || !rest.IsEmpty || clue.Decode(step) != node.Name)
            throw new DocumentRefusedException($"the label of node {node.Pre} in the node table does not decode to its path");
        label.AddRange(own[label.Count..]);
    }
}
