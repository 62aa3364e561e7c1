using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.AncestorDescendant;

/// <summary>The transitive closure: every node is paired with itself and with each of its ancestors.</summary>
internal sealed class AncestorDescendantSchema : Schema
{
    private static readonly TableLayout Nodes = TableLayout.Nodes("pre", "par");
    private static readonly TableLayout AncDesc = TableLayout.Pairs("anc_desc", "anc", "desc");

    public override string Name => "ancestor-descendant";

    public override IReadOnlyList<TableLayout> Tables => [Nodes, AncDesc];

    public override Navigation Navigate(PlanScope scope) => new AncestorDescendantNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) => new Encoder(context).Run(read);

    private sealed class Encoder(EncodingContext context) : DocumentEncoder(context, Nodes)
    {
        protected override void Enter(ref TreeNode node)
        {
            Reserve(ref node);
            foreach (ref readonly var ancestor in Open)
                WritePair(AncDesc, ancestor.Pre, node.Pre);
        }

        protected override void Leave(in TreeNode node) => WriteNode(node, node.Pre, node.Parent);
    }
}
