using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>A search of the value index, and its test as SQL for a node that has a stored value.</summary>
internal sealed record ValueLookup(ValueSearch Search, Func<Node, SqlExpr> Passes);

/// <summary>
/// Where a run of steps from <paramref name="Context"/> ends: within <paramref name="Top"/>, and within bounds.
/// </summary>
internal readonly record struct Region(Node Context, Node Top, Bounds Bounds);

/// <summary>The access paths of a schema that indexes its nodes by path.</summary>
internal interface IPathProbes
{
    /// <summary>All the nodes of a type in the current document.</summary>
    Node Scan(RowSet rows, NodeType type, Demand demand);

    /// <summary>The ends of a run, in one probe.</summary>
    Node Probe(RowSet rows, Region region, PathRun run, Demand demand);
}

/// <summary>
/// The access paths of a schema that also indexes them by value. With a lookup, each gives the nodes whose stored value passes,
/// and also those with no stored value that might.
/// </summary>
internal interface IPathIndex : IPathProbes
{
    /// <summary>Whether an index helps with the search, in a whole document or, if so marked, in a part of one.</summary>
    bool CanSeek(ValueSearch search, bool inRegion);

    Node Seek(RowSet rows, NodeType type, ValueLookup lookup, Demand demand);

    /// <summary>All the nodes of a type in every document.</summary>
    NodeStream ScanStore(NodeType type, ValueLookup? lookup);

    /// <summary>The <c>doc</c> and <c>first</c> of each block whose entry in the text index is like a pattern.</summary>
    SqlSelect BlocksLike(SqlExpr pattern);

    /// <summary>The current document's nodes of a type that reach into one of such blocks.</summary>
    Node ScanBlocks(RowSet rows, NodeType type, SqlTable blocks, Demand demand);

    Node Seek(RowSet rows, Region region, PathRun run, ValueLookup lookup, Demand demand);

    /// <summary>
    /// The nearest ancestor of an element that has the type and passes a test, found without testing those above it.
    /// </summary>
    Node Nearest(RowSet rows, Node context, NodeType target, bool orSelf, Func<Node, SqlExpr> test);

    /// <summary>The ids of the documents that have such a node.</summary>
    SqlQuery DocumentsWith(NodeType type, ValueLookup? lookup);

    /// <summary>The <c>value</c> of every node on a path, in load order or backwards.</summary>
    SqlSelect Values(SummaryPath path, bool backwards);
}
