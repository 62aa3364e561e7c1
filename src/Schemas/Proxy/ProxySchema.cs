using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Proxy;

/// <summary>
/// Luoma's proxy index. A node is a proxy of level i when some leaf lies exactly i edges below it, and the document
/// node is one when some leaf is nearer. A proxy is paired with itself, its ancestors and its descendants.
/// </summary>
internal sealed class ProxySchema : Schema
{
    private const int UsualLevel = 2;

    private static readonly TableLayout Nodes = TableLayout.Nodes("pre", "post", "par", "level");
    private static readonly TableLayout ProxyReach = TableLayout.Pairs("proxy_reach", "proxy", "reach");

    public override string Name => "proxy";

    public override int? LowestProxyLevel => 0;

    public override int? DefaultProxyLevel => UsualLevel;

    public override IReadOnlyList<TableLayout> Tables => [Nodes, ProxyReach];

    public override Navigation Navigate(PlanScope scope) => new ProxyNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) =>
        new Encoder(context, context.ProxyLevel ?? UsualLevel).Run(read);

    private sealed class Encoder(EncodingContext context, int level) : DocumentEncoder(context, Nodes)
    {
        /// <summary>The levels of the open nodes that a leaf has made proxies.</summary>
        private readonly HashSet<int> proxies = [];

        protected override int? ProxyLevel => level;

        protected override void Leave(in TreeNode node)
        {
            WriteNode(node, node.Pre, node.Post, node.Parent, node.Level);
            if (node.IsLeaf)
                proxies.Add(Math.Max(0, node.Level - level));
            if (!proxies.Remove(node.Level))
                return;
            foreach (ref readonly var ancestor in Open)
                WritePair(ProxyReach, node.Pre, ancestor.Pre);
            for (var descendant = node.Pre + 1; descendant <= node.Pre + node.Size; descendant++)
                WritePair(ProxyReach, node.Pre, descendant);
        }
    }
}
