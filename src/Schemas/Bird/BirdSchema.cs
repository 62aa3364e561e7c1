using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Bird;

/// <summary>
/// Weigel, Schulz and Meuss's BIRD numbers. An id is a multiple of its path's weight, and its subtree takes up that many ids, so
/// rounding an id down to a weight gives an ancestor.
/// </summary>
internal sealed class BirdSchema : Schema
{
    private static readonly TableLayout Nodes = TableLayout.Nodes("id", "weight", "parent_weight");
    private static readonly TableLayout Lineage = new(
        "lineage",
        TableLayout.Doc,
        new("path", ColumnType.Path),
        new("ancestor", ColumnType.Path),
        new("weight", ColumnType.Int64),
        new("parent_weight", ColumnType.Int64)
    );

    public override string Name => "bird";

    public override IReadOnlyList<TableLayout> Tables => [Nodes, Lineage];

    public override NodeStorage Storage(Dialect dialect, int format) =>
        new(this, dialect) { Id = "id", Parent = "id / nullif(parent_weight, 0) * parent_weight" };

    /// <summary>The weights come from the whole document, which can be read only once, so it is recorded and replayed.</summary>
    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context)
    {
        BirdWeights weights = new(context.Catalog);
        using var spool = new NodeSpool(weights);
        read(spool);
        weights.Balance();
        return new Encoder(context, weights).Run(spool.Replay);
    }

    public override Navigation Navigate(PlanScope scope) => new BirdNavigation(scope);

    private sealed class Encoder(EncodingContext context, BirdWeights weights) : DocumentEncoder(context, Nodes)
    {
        /// <summary>For the latest node on each level: its id, its weight, and its children's weight.</summary>
        private readonly (long Id, long Weight, long ChildWeight)[] latest = new (long, long, long)[64];

        protected override long IdOf(in TreeNode node) => latest[node.Level].Id;

        protected override long LastIdOf(in TreeNode node) => IdOf(node) + latest[node.Level].Weight - 1;

        protected override void Enter(ref TreeNode node)
        {
            Reserve(ref node);
            var childWeight = node.Kind == NodeKind.Text ? 1 : weights[node.Path].ChildWeight;
            if (node.Level == 0)
            {
                latest[0] = (0, weights[0].Weight, childWeight);
                return;
            }

            // The latest node on this level is the preceding sibling, or else comes before the parent.
            var (parent, _, weight) = latest[node.Level - 1];
            latest[node.Level] = (((Math.Max(parent, latest[node.Level].Id) / weight) + 1) * weight, weight, childWeight);
        }

        protected override void Leave(in TreeNode node)
        {
            WriteNode(
                node,
                IdOf(node),
                latest[node.Level].Weight,
                node.Level == 0 ? RowBatch.Null : latest[node.Level - 1].Weight
            );
            foreach (var path in node.Level == 0 ? weights.Paths : [])
            {
                for (var above = path; above is not null; above = above.Parent)
                    WriteRow(Lineage, 0, path.Id, above.Id, above.Weight, above.Parent?.Weight ?? RowBatch.Null);
            }
        }
    }
}
