using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>The part of a document in which a run of steps from a context ends: below the top, and within the bounds.</summary>
internal readonly record struct Region(Node Context, Node Top, Bounds Bounds);

/// <summary>What a schema charges for its scans and steps, in the units of the <see cref="CostModel"/>.</summary>
internal interface IAccessCosts
{
    /// <summary>Reading all the nodes of a type in so many passes: one for the whole store, or one for each document.</summary>
    Estimate Scan(NodeType type, double passes);

    Estimate Step(Estimate input, UnaryPlan step, Axis axis);

    Estimate Run(Estimate input, NodeType from, PathRun run);

    /// <summary>Reading one node's string-value.</summary>
    double Value(NodeType type);
}

/// <summary>The access paths of a schema that can find nodes by their path.</summary>
internal interface IPathIndex
{
    /// <summary>All the nodes of a type in the current document.</summary>
    Node Scan(RowSet rows, NodeType type, Demand demand);

    /// <summary>The nodes at the end of a run of steps, found by one probe.</summary>
    Node Probe(RowSet rows, Region region, PathRun run, Demand demand);
}

/// <summary>The access paths of a schema whose indexes hold values, and can be read for all documents at once.</summary>
internal interface IValueIndex
{
    /// <summary>The access path for a search among the nodes of a type, or null if no index holds the values.</summary>
    IValueSeek? Find(NodeType type, ValueSearch search);

    /// <summary>All the nodes of a type in every document.</summary>
    NodeStream InStore(NodeType type);

    /// <summary>The ids of the documents that have a node of the type.</summary>
    SqlQuery DocumentsWith(NodeType type);

    /// <summary>The stored value of every node on a path, as a column <c>value</c>, in load order or backwards.</summary>
    SqlSelect Values(SummaryPath path, bool backwards);
}

/// <summary>
/// One search of a value index, with both its price and its SQL. It finds the nodes whose stored value passes <c>test</c>, and
/// also the nodes with no stored value that might pass.
/// </summary>
internal interface IValueSeek
{
    bool SupportsRegions { get; }

    /// <summary>Whether <see cref="InDocument"/> tests every node of the type instead of searching the index.</summary>
    bool ScansDocuments { get; }

    /// <summary>The search's estimate, from those of the scan and the test that it replaces. Null if it saves nothing.</summary>
    Estimate? Price(Estimate scan, Estimate test, bool inEachDocument);

    Node InRegion(RowSet rows, Region region, PathRun run, Func<Node, SqlExpr> test, Demand demand);

    Node InDocument(RowSet rows, Func<Node, SqlExpr> test, Demand demand);

    NodeStream InStore(Func<Node, SqlExpr> test);

    /// <summary>The ids of the documents in which the search finds a node.</summary>
    SqlQuery Documents(Func<Node, SqlExpr> test);
}

/// <summary>The access path through the text index. The schema decides which nodes an entry of the index covers.</summary>
internal interface ITextIndex
{
    /// <summary>About how many entries the index has.</summary>
    double Entries { get; }

    /// <summary>The estimate for a scan that visits so many documents.</summary>
    Estimate Price(TextScan scan, double documents);

    /// <summary>The entries that are <c>LIKE</c> a pattern. The column <c>doc</c> has the id of each one's document.</summary>
    SqlSelect Search(SqlExpr pattern);

    /// <summary>The current document's nodes of a type that overlap one of the entries which a search found.</summary>
    Node Scan(RowSet rows, NodeType type, SqlTable entries, Demand demand);
}
