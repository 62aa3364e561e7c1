using System.Collections.Immutable;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Lowering;

/// <summary>The context in which a part of a plan is lowered.</summary>
/// <param name="Source">The documents of the query, to which values that do not depend on the node are hoisted.</param>
/// <param name="Document">The current document, as this query can refer to it.</param>
internal sealed record Focus(DocumentSource Source, Document Document)
{
    /// <summary>Null outside predicates and columns, where an expression is evaluated once a document.</summary>
    public Node? Node { get; init; }

    /// <summary>What <see cref="OuterItem"/> stands for.</summary>
    public Node? Outer { get; init; }

    /// <summary>What <see cref="CurrentItem"/> stands for.</summary>
    public Node? Current { get; init; }

    /// <summary>What each <see cref="NamedItem"/> stands for.</summary>
    public ImmutableDictionary<Needs, Node> Nodes { get; init; } = ImmutableDictionary<Needs, Node>.Empty;

    /// <summary>What each <see cref="Named"/> scalar stands for.</summary>
    public ImmutableDictionary<Needs, SqlExpr> Values { get; init; } = ImmutableDictionary<Needs, SqlExpr>.Empty;

    public SqlExpr? Position { get; init; }

    public SqlExpr? Size { get; init; }

    /// <summary>Node-sets are lowered for all documents in one query, and not for each document in a subquery.</summary>
    public bool SpansDocuments { get; init; }

    /// <summary>If set, a node-set is joined to these context rows instead of becoming a subquery.</summary>
    public Func<NodeStream>? Into { get; init; }

    public Focus At(NodeStream stream) =>
        new(Source, stream.Rows.Document)
        {
            Node = stream.Node,
            Outer = Outer,
            Current = Current,
            Nodes = Nodes,
            Values = Values,
        };

    /// <summary>The same context, for a subquery of the rows that were opened in it.</summary>
    public Focus Within(RowSet rows) =>
        this with
        {
            Document = rows.Document,
            Node = Into?.Invoke().Node ?? Node,
            SpansDocuments = false,
            Into = null,
        };
}
