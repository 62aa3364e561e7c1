using System.Numerics;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.RiTree;

/// <summary>Yuen and Poon's relational interval tree: each node is the interval between its brackets, with its fork.</summary>
internal sealed class RiTreeSchema : Schema
{
    private static readonly TableLayout Nodes = TableLayout.Nodes("first", "last", "parent", "fork");

    public override string Name => "ri-tree";

    public override IReadOnlyList<TableLayout> Tables => [Nodes];

    public override NodeStorage Storage(Dialect dialect, int format) =>
        new(this, dialect)
        {
            Id = "first",
            Parent = "parent",
            Invariants =
            [
                new("the height table lacks some of 0 to 61", "SELECT 62 - count(*) FROM {height} WHERE h BETWEEN 0 AND 61"),
            ],
        };

    /// <summary>The integer in the interval with the most trailing zero bits.</summary>
    public static long Fork(long first, long last)
    {
        var bit = BitOperations.Log2((ulong)((first - 1) ^ last));
        return last >> bit << bit;
    }

    public override Navigation Navigate(PlanScope scope) => new RiTreeNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) => new Encoder(context).Run(read);

    private sealed class Encoder(EncodingContext context) : DocumentEncoder(context, Nodes)
    {
        /// <summary>Every earlier node has opened a bracket, and all but the ancestors have closed it.</summary>
        protected override long IdOf(in TreeNode node) => (2 * node.Pre) - node.Level + 1;

        protected override long LastIdOf(in TreeNode node) => IdOf(node) + (2 * node.Size) + 1;

        protected override void Leave(in TreeNode node)
        {
            var (first, last) = (IdOf(node), LastIdOf(node));
            WriteNode(node, first, last, node.Level == 0 ? RowBatch.Null : IdOf(Open[^2]), Fork(first, last));
        }
    }
}
