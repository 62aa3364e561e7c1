using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.AncestorLeaf;

/// <summary>Luoma's ancestor/leaf index: every leaf is paired with itself and with each of its ancestors.</summary>
internal sealed class AncestorLeafSchema : Schema
{
    private static readonly TableLayout Nodes = TableLayout.Nodes("pre", "par");
    private static readonly TableLayout AncLeaf = TableLayout.Pairs("anc_leaf", "anc", "leaf");

    public override string Name => "ancestor-leaf";

    public override IReadOnlyList<TableLayout> Tables => [Nodes, AncLeaf];

    public override Navigation Navigate(PlanScope scope) => new AncestorLeafNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) => new Encoder(context).Run(read);

    private sealed class Encoder(EncodingContext context) : DocumentEncoder(context, Nodes)
    {
        protected override void Leave(in TreeNode node)
        {
            WriteNode(node, node.Pre, node.Parent);
            if (!node.IsLeaf)
                return;
            foreach (ref readonly var ancestor in Open)
                WritePair(AncLeaf, ancestor.Pre, node.Pre);
        }
    }
}
