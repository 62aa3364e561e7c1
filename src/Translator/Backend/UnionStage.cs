using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>The rows of several streams as one subquery. A node that is in more than one comes from each.</summary>
internal sealed class UnionStage(string alias, IReadOnlyList<NodeStream> branches)
{
    private readonly List<(string Name, SqlExpr[] Values)> _columns = [];
    private bool _built;

    /// <summary>
    /// Starts a query from the union. Branches that do not span documents are all in <paramref name="document"/>.
    /// </summary>
    public NodeStream Open(PlanScope scope, Document? document, NodeType type)
    {
        var extent = branches[0].Rows.Extent;
        var rows = new RowSet(
            scope,
            extent == Extent.OneDocument && document is not null
                ? document
                : new(column => Export("doc_" + column, each => each.Rows.Document[column])),
            extent
        );
        return new(rows, JoinTo(rows, type));
    }

    public Node JoinTo(RowSet rows, NodeType type)
    {
        rows.JoinLater(Build);
        return new(type, field => Export(field.Name, branch => branch.Node[field]));
    }

    private SqlColumn Export(string name, Func<NodeStream, SqlExpr> value)
    {
        if (!_columns.Exists(column => column.Name == name))
        {
            if (_built)
                throw new InvalidOperationException($"{alias} was finished before {name} was asked of it.");
            _columns.Add((name, [.. branches.Select(value)]));
        }

        return new(alias, name);
    }

    private SqlDerived Build()
    {
        if (_columns.Count == 0)
            Export("one", _ => 1);
        _built = true;
        var members = branches.Select(
            (branch, index) =>
                branch.Rows.Select([.. _columns.Select(column => new SqlOutput(column.Values[index], column.Name))])
        );
        return new(new SqlCompound("UNION ALL", [.. members]), alias);
    }
}
