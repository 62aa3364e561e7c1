using XPathSql.Translator.Backend;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer;

/// <summary>What a statement will do with one of its expressions.</summary>
/// <param name="Documents">Those that it reads.</param>
/// <param name="Demand">How it reads a node-set.</param>
internal sealed record Goal(DocumentSelection Documents, Demand Demand = default)
{
    /// <summary>For a column, the type of the rows' nodes.</summary>
    public NodeType? Context { get; init; }

    /// <summary>For a column, the number of rows.</summary>
    public double Evaluations { get; init; } = 1;

    /// <summary>It can take an <see cref="AcrossDocuments"/>, as the result or as the set that the result counts.</summary>
    public bool MaySpan { get; init; }

    /// <summary>It counts the nodes of all the documents together, and so never asks which document a node is in.</summary>
    public bool IsTotal { get; init; }

    /// <summary>It can take an <see cref="InDocumentsWith"/> there.</summary>
    public bool MaySkipDocuments { get; init; }
}
