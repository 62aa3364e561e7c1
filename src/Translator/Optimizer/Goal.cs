using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer;

/// <summary>What a statement will do with one of its expressions.</summary>
/// <param name="Demand">How it reads a node-set.</param>
/// <param name="Context">For a column, the type of the rows' nodes.</param>
/// <param name="Evaluations">For a column, the number of rows.</param>
/// <param name="MaySpan">It accepts an <see cref="AcrossDocuments"/>, as the result or as the set that the result counts.</param>
/// <param name="MaySkipDocuments">It accepts an <see cref="InDocumentsWith"/> in the same places.</param>
/// <param name="IsTotal">It counts the nodes of all documents together, so it never asks which document a node is in.</param>
internal sealed record Goal(
    Demand Demand = default,
    NodeType? Context = null,
    double Evaluations = 1,
    bool MaySpan = false,
    bool MaySkipDocuments = false,
    bool IsTotal = false
)
{
    /// <summary>The goal of reading a set's nodes in order, up to a limit.</summary>
    public static Goal InOrder(long? limit) =>
        new(
            new(Ordered: true, Distinct: true, StopsEarly: limit is not null, First: limit),
            MaySpan: limit is null,
            MaySkipDocuments: true
        );
}
