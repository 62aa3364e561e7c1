using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Xeek;

/// <summary>
/// Luoma's Xeek. The proxies of level i are the nodes with exactly i-1 ancestors and the leaves with fewer, so the
/// document node alone is level 1. A proxy is paired with itself and its ancestors.
/// </summary>
internal sealed class XeekSchema : Schema
{
    private static readonly TableLayout Nodes = TableLayout.Nodes("pre", "post", "par", "level", "proxy", "proxy_self");
    private static readonly TableLayout AncProxy = TableLayout.Pairs("anc_proxy", "anc", "proxy");

    public override string Name => "xeek";

    public override int? LowestProxyLevel => 1;

    public override IReadOnlyList<TableLayout> Tables => [Nodes, AncProxy];

    /// <summary>Choosing a level takes the whole document, which can be read only once, so it is recorded and replayed.</summary>
    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context)
    {
        if (context.ProxyLevel is { } level)
            return new Encoder(context, level).Run(read);
        DepthProfile profile = new();
        using var spool = new NodeSpool(profile);
        read(spool);
        return new Encoder(context, profile.LevelNearestOneTenth()).Run(spool.Replay);
    }

    public override Navigation Navigate(PlanScope scope) => new XeekNavigation(scope);

    private sealed class Encoder(EncodingContext context, int level) : DocumentEncoder(context, Nodes)
    {
        /// <summary>The leftmost proxy of each open node that has reached one, indexed by the node's level.</summary>
        private readonly List<long> leftmost = [];

        protected override int? ProxyLevel => level;

        protected override void Enter(ref TreeNode node)
        {
            Reserve(ref node);
            if (node.Level == level - 1)
                AddProxy(node.Pre);
        }

        protected override void Leave(in TreeNode node)
        {
            if (node.IsLeaf && node.Level < level - 1)
                AddProxy(node.Pre);
            var proxy = leftmost[^1];
            var below = node.Level >= level;
            WriteNode(node, node.Pre, node.Post, node.Parent, node.Level, proxy, below ? proxy : node.Pre);
            if (!below)
                leftmost.RemoveAt(node.Level);
        }

        private void AddProxy(long proxy)
        {
            while (leftmost.Count < Open.Length)
                leftmost.Add(proxy);
            foreach (ref readonly var ancestor in Open)
                WritePair(AncProxy, ancestor.Pre, proxy);
        }
    }
}
