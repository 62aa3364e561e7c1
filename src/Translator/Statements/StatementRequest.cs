using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Statements;

/// <summary>What a statement gives for the nodes that its expression selects.</summary>
internal enum StatementKind
{
    /// <summary>Nodes with their subtrees, or scalars.</summary>
    Content,

    /// <summary>Nodes with their string-values, or scalars.</summary>
    Text,

    /// <summary>What locates each node, or scalars.</summary>
    Locations,

    /// <summary>The number of nodes, or scalars.</summary>
    Count,

    /// <summary>One readable row for each result.</summary>
    Listing,

    /// <summary>The distinct paths of the nodes.</summary>
    Paths,

    /// <summary>A row for each node, with its columns and what tells of a value that does not fit.</summary>
    Table,

    /// <summary>The same with only the columns, for others to run.</summary>
    View,

    /// <summary>The rows of a materialized table.</summary>
    Stored,

    /// <summary>The tuples that break a functional dependency.</summary>
    Violations,

    /// <summary>How many records have all that a dependency is about, and how many do not.</summary>
    Coverage,

    /// <summary>The nodes that an update changes.</summary>
    Targets,
}

/// <summary>All that decides a statement, apart from the store and its documents.</summary>
/// <param name="Kind">What it gives.</param>
/// <param name="Table">The expression and the page of its results, with any columns and their order.</param>
/// <param name="Flaw">For an update's targets, an expression that tells what may be wrong with each new value.</param>
internal sealed record StatementRequest(StatementKind Kind, TablePlan Table, Expr? Flaw = null)
{
    public SqlQuery Write(StatementWriter writer)
    {
        var (tree, _, _, page) = Table;
        var statement = Kind switch
        {
            _ when tree is Compound list => writer.Items(list, page),
            _ when tree.ResultType != XPathType.NodeSet => page.Of(writer.Scalars(tree, page.Reach)),
            StatementKind.Content => writer.Subtrees(tree, page),
            StatementKind.Text => writer.Texts(tree, page),
            StatementKind.Locations => writer.Locations(tree),
            StatementKind.Count => writer.Count(tree, page.Reach),
            StatementKind.Listing => page.Of(writer.Listing(tree, page.Reach)),
            StatementKind.Paths => writer.Paths(tree),
            StatementKind.Table => writer.Table(Table),
            StatementKind.View => writer.View(Table),
            StatementKind.Stored => writer.Stored(Table),
            StatementKind.Violations => writer.Violations(Table),
            StatementKind.Coverage => writer.Coverage(Table),
            StatementKind.Targets => writer.Targets(Table, Flaw),
            _ => throw new UnreachableException(),
        };
        return Kind is StatementKind.Listing or StatementKind.View ? Compilation.Avoid(statement, writer.Scope) : statement;
    }
}
