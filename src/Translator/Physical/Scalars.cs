using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Physical;

/// <summary>A value that is computed once for each document, however many nodes ask for it.</summary>
internal sealed record Invariant(Expr Value) : Operation(Value.Type, Needs.Document)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Invariant(map(Value));
}

/// <summary>True when a value is one of several constants.</summary>
internal sealed record InList(Expr Value, IReadOnlyList<Expr> Constants) : Operation(XPathType.Boolean, Value.Needs)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new InList(map(Value), Constants);
}

/// <summary>True when the context node, which is not text, lies on one of some paths.</summary>
internal sealed record PathTest(ContextItem Node, PathSet Paths) : Operation(XPathType.Boolean, Needs.Node)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => this;
}

/// <summary>True when the context element has a child that is not text.</summary>
internal sealed record HasMixedContent(ContextItem Node) : Operation(XPathType.Boolean, Needs.Node)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => this;
}

/// <summary>A count that depends only on the path of the context node, which is not text.</summary>
internal sealed record PathNumber(ContextItem Node, ILookup<int, SummaryPath> Paths) : Operation(XPathType.Number, Needs.Node)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => this;
}

/// <summary>The size of a scan. A large document has it stored, and in any other the nodes are counted.</summary>
internal sealed record CensusCount(NodePlan Set) : Operation(XPathType.Number, Needs.Document)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new CensusCount((NodePlan)map(Set));
}
