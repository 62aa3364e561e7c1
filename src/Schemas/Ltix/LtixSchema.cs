using System.Buffers.Binary;
using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Ltix;

/// <summary>
/// Mohammad and Martin's LTIX. A node is its path and its serial number on that path, and its serial path lists those numbers
/// from the document node down. The paper has no order between paths, so each node has its preorder rank as well.
/// </summary>
internal sealed class LtixSchema : Schema
{
    /// <summary>The bytes of one serial number.</summary>
    public const int Width = sizeof(int);

    /// <summary>A serial path must fit an entry of a PostgreSQL index.</summary>
    private const int MostLevels = 600;

    private static readonly TableLayout Nodes = TableLayout.NodesWith(
        new("pre", ColumnType.Int64),
        new("last", ColumnType.Int64),
        new("par", ColumnType.Int64),
        new("serials", ColumnType.Bytes),
        new("parent_serial", ColumnType.Bytes)
    );

    public override string Name => "ltix";

    public override IReadOnlyList<TableLayout> Tables => [Nodes];

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) => new Encoder(context).Run(read);

    public override Navigation Navigate(PlanScope scope) => new LtixNavigation(scope);

    private sealed class Encoder(EncodingContext context) : DocumentEncoder(context, Nodes)
    {
        private readonly Dictionary<int, int> counts = [];
        private readonly byte[] serials = new byte[Width * (MostLevels + 1)];

        protected override void Enter(ref TreeNode node)
        {
            Reserve(ref node);
            if (node.Kind == NodeKind.Text)
                return;
            ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, node.Path, out _);
            if (node.Level > MostLevels || count == int.MaxValue)
                throw new DocumentRefusedException(
                    $"It is too {(node.Level > MostLevels ? "deep" : "large")} for the ltix schema, whose serial paths have at "
                        + $"most {MostLevels} numbers of 31 bits. Use the summary, accelerator or ri-tree schema."
                ).AsFixedLimit();
            BinaryPrimitives.WriteInt32BigEndian(serials.AsSpan(Width * node.Level), ++count);
        }

        protected override void Leave(in TreeNode node)
        {
            var isLabelled = node.Kind != NodeKind.Text;
            WriteNode(
                node,
                node.Pre,
                node.Pre + node.Size,
                node.Parent,
                isLabelled ? Batch.Binary(serials.AsSpan(0, Width * (node.Level + 1))) : RowBatch.Null,
                isLabelled && node.Level > 0 ? Batch.Binary(serials.AsSpan(Width * (node.Level - 1), Width)) : RowBatch.Null
            );
        }
    }
}
