using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Rows;

/// <summary>
/// Turns one document's events into rows. It keeps the open nodes, the path summary, namespace declarations and IDs;
/// a schema adds the rows for each node. Memory is one batch and the open nodes.
/// </summary>
internal abstract class DocumentEncoder(EncodingContext context, TableLayout nodeTable) : INodeSink
{
    /// <summary>The pairs that are allowed whatever a document's size, so that a small but deep one loads.</summary>
    public const int FreePairs = 1_000_000;

    private TreeNode[] open = new TreeNode[16];
    private int depth;

    /// <summary>The open nodes up to this depth already contain some text.</summary>
    private int depthWithText;
    private int height;
    private long last;
    private long nodes;
    private long pairs;
    private long textLength;
    private string? latestText;
    private HashSet<string>? elementIds;

    protected RowBatch Batch { get; private set; } = new();

    protected virtual int? ProxyLevel => null;

    /// <summary>The current node and its ancestors, indexed by level.</summary>
    protected ReadOnlySpan<TreeNode> Open => open.AsSpan(0, depth);

    public EncodedDocument Run(Action<INodeSink> read)
    {
        // A document that failed earlier may have left counts behind.
        context.Catalog.TakeTallies();
        Start(0, NodeKind.Document, 0, null);
        NamespaceDeclaration("xml", XmlNames.XmlUri);
        read(this);
        End();

        var tallies = context.Catalog.TakeTallies();
        if (nodes >= EncodedDocument.CensusNodes)
        {
            foreach (var tally in tallies)
                Batch[TableLayout.Census].Add(0, tally.Path, tally.Nodes);
        }

        return new(Batch, IdOf(open[0]), LastIdOf(open[0]), height, nodes, ProxyLevel, tallies);
    }

    /// <summary>Encodes nodes that are inserted under a stored parent. Levels and the height are relative to it.</summary>
    protected EncodedDocument RunUnder(TreeNode parent, Action<INodeSink> read)
    {
        open[depth++] = parent;
        read(this);
        return new(Batch, parent.Pre, last, height, nodes, null, context.Catalog.TakeTallies());
    }

    public void StartElement(long number, NodeName name)
    {
        elementIds = null;
        Start(number, NodeKind.Element, context.Catalog.Name(NodeKind.Element, name), null);
    }

    public void NamespaceDeclaration(string prefix, string uri)
    {
        // The document node's declaration of xml is in scope everywhere.
        if (prefix == "xml" && depth > 1)
            return;
        var name = context.Catalog.Name(NodeKind.Namespace, new(uri, prefix, ""));
        Batch[TableLayout.Xmlns].Add(0, IdOf(open[depth - 1]), name, depth == 2 && open[0].Kind == NodeKind.Document ? 1 : 0);
    }

    public void Attribute(long number, NodeName name, string value, bool isId)
    {
        // Two ID attributes of one element may have the same value.
        if (isId && (elementIds ??= []).Add(value))
            Batch[TableLayout.Id].Add(0, Batch.Text(value), IdOf(open[depth - 1]));
        Leaf(number, NodeKind.Attribute, context.Catalog.Name(NodeKind.Attribute, name), value);
    }

    public void Text(long number, string value)
    {
        for (; depthWithText < depth; depthWithText++)
            open[depthWithText].StartsWithNonSpace = XPathString.StartsWithNonSpace(value);
        textLength += value.Length;
        Leaf(number, NodeKind.Text, (int)RowBatch.Null, value);
    }

    public void Comment(long number, string value) =>
        Leaf(number, NodeKind.Comment, context.Catalog.Name(NodeKind.Comment, LocalCatalog.Unnamed), value);

    public void ProcessingInstruction(long number, string target, string value) =>
        Leaf(
            number,
            NodeKind.ProcessingInstruction,
            context.Catalog.Name(NodeKind.ProcessingInstruction, new("", target, "")),
            value
        );

    public void EndElement() => End();

    /// <summary>The id by which other tables refer to a node.</summary>
    protected virtual long IdOf(in TreeNode node) => node.Pre;

    /// <summary>The highest id or position in a node's subtree.</summary>
    protected virtual long LastIdOf(in TreeNode node) => node.Pre + node.Size;

    protected virtual void Enter(ref TreeNode node) => Reserve(ref node);

    protected abstract void Leave(in TreeNode node);

    /// <summary>Reserves the node's row in the batch, so that rows reach the database in key order.</summary>
    protected void Reserve(ref TreeNode node) => (node.Batch, node.Row) = (Batch, Batch[nodeTable].Reserve());

    /// <summary>The node's reserved row, or a new row if that batch has been published.</summary>
    protected Span<long> RowOf(in TreeNode node)
    {
        var rows = Batch[nodeTable];
        return rows[node.Batch == Batch ? node.Row : rows.Reserve()];
    }

    /// <summary>Writes a row laid out by <see cref="TableLayout.Nodes"/>.</summary>
    protected void WriteNode(in TreeNode node, params ReadOnlySpan<long> labels)
    {
        var row = RowOf(node);
        row[0] = 0;
        labels.CopyTo(row[1..]);
        ReadOnlySpan<long> shared = [(long)node.Kind, node.Name, node.Path, RowBatch.Number(node.Value), Batch.Text(node.Value)];
        shared.CopyTo(row[^shared.Length..]);
    }

    /// <summary>Writes a row laid out by <see cref="TableLayout.Pairs"/>.</summary>
    protected void WritePair(TableLayout table, long first, long second)
    {
        if (++pairs > FreePairs + (context.MaxPairsPerNode * nodes))
            throw new DocumentRefusedException(
                $"It nests too deeply for this schema: the {table.Name} table would pass {context.MaxPairsPerNode} "
                    + "pairs a node. Use the summary, accelerator or ri-tree schema, "
                    + $"or raise the limit with {Translator.ApiName.Of("LoadLimits.MaxPairsPerNode")}."
            );

        Batch[table].Add(0, first, second);
        if (pairs % 1024 == 0)
            PublishIfFull();
    }

    /// <summary>Writes a row that belongs to no one node.</summary>
    protected void WriteRow(TableLayout table, params ReadOnlySpan<long> row)
    {
        PublishIfFull();
        Batch[table].Add(row);
    }

    private void Leaf(long number, NodeKind kind, int name, string value)
    {
        Start(number, kind, name, value);
        End();
    }

    private void Start(long number, NodeKind kind, int name, string? value)
    {
        PublishIfFull();
        if (depth == open.Length)
            Array.Resize(ref open, depth * 2);
        ref var node = ref open[depth];
        node = new()
        {
            Pre = number,
            Parent = RowBatch.Null,
            Level = depth,
            Kind = kind,
            Name = name,
            Value = value,
            TextBefore = textLength,
        };
        if (depth > 0)
        {
            ref var parent = ref open[depth - 1];
            parent.Mixed |= kind is not (NodeKind.Text or NodeKind.Attribute);
            node.Parent = parent.Pre;
            node.Path = kind == NodeKind.Text ? (int)RowBatch.Null : context.Catalog.Path(parent.Path, name);
        }

        latestText = kind == NodeKind.Text ? value : null;
        last = Math.Max(last, number);
        nodes++;
        height = Math.Max(height, depth++);
        Enter(ref node);
    }

    private void End()
    {
        PublishIfFull();
        ref var node = ref open[depth - 1];
        node.Size = last - node.Pre;
        if (node.Kind != NodeKind.Text)
            context.Catalog.Count(node, node.Mixed ? null : node.Value ?? latestText, textLength - node.TextBefore);
        Leave(node);
        node.Value = null;
        depthWithText = Math.Min(depthWithText, --depth);
    }

    private void PublishIfFull()
    {
        if (Batch.Bytes < RowBatch.FullBytes)
            return;
        Batch[nodeTable].Compact();
        context.Publish(Batch);
        Batch = new();
    }
}
