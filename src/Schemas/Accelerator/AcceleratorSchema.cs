using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Accelerator;

/// <summary>Grust's XPath accelerator: each node is a point in the plane of preorder and postorder ranks.</summary>
internal sealed class AcceleratorSchema : Schema
{
    private static readonly TableLayout Nodes = TableLayout.Nodes("pre", "post", "par", "level");

    public override string Name => "accelerator";

    public override IReadOnlyList<TableLayout> Tables => [Nodes];

    public override Navigation Navigate(PlanScope scope) => new AcceleratorNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) => new Encoder(context).Run(read);

    private sealed class Encoder(EncodingContext context) : DocumentEncoder(context, Nodes)
    {
        protected override void Leave(in TreeNode node) => WriteNode(node, node.Pre, node.Post, node.Parent, node.Level);
    }
}
