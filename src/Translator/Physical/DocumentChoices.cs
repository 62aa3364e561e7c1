using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sequences;

namespace XPathSql.Translator.Physical;

/// <summary>
/// An operator at the top of a statement that leaves its input's nodes as they are, and says which documents to visit.
/// </summary>
internal abstract record DocumentChoice(NodePlan Input) : UnaryPlan(Input, Input.Holds, Input.Traits)
{
    public override Demand DemandOnInput(Demand own) => own;
}

/// <summary>Only the documents that have a node of this type, which the search must find if there is one.</summary>
internal sealed record InDocumentsWith(NodePlan Input, NodeType Witness, ValueSearch? Search) : DocumentChoice(Input)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new InDocumentsWith((NodePlan)map(Input), Witness, Search);
}

/// <summary>Only the documents in which the text index has one of the strings.</summary>
internal sealed record InDocumentsWithText(NodePlan Input, IReadOnlyList<Expr> Parts) : DocumentChoice(Input)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new InDocumentsWithText((NodePlan)map(Input), Parts);
}

/// <summary>Only the documents that the sequence index lets pass.</summary>
internal sealed record InDocumentsWithTwig(NodePlan Input, SequenceFilter Filter) : DocumentChoice(Input)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new InDocumentsWithTwig((NodePlan)map(Input), Filter);
}

/// <summary>No list of documents. The input starts from store-wide scans, and each node gives its own document.</summary>
internal sealed record AcrossDocuments(NodePlan Input) : DocumentChoice(Input)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new AcrossDocuments((NodePlan)map(Input));
}
