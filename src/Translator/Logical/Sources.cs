using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Statements;

namespace XPathSql.Translator.Logical;

/// <summary>An operator with no operands.</summary>
internal abstract record Leaf : NodePlan
{
    protected Leaf(NodeType holds, Traits traits, Needs needs)
        : base(holds, traits, needs) { }

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => this;
}

/// <summary>The context node, which has this type or a narrower one.</summary>
internal sealed record ContextItem(NodeType Of) : Leaf(Of, Traits.Single, Needs.Node), IContext
{
    public FirstNode Read(Property property) => new(property, this);
}

/// <summary>The context node of the nearest <see cref="WithOuter"/>, inside predicates that have contexts of their own.</summary>
internal sealed record OuterItem(NodeType Of) : Leaf(Of, Traits.Single, Needs.Outer);

/// <summary>The row's node, anywhere in a column.</summary>
internal sealed record CurrentItem(NodeType Of) : Leaf(Of, Traits.Single, Needs.Current);

internal sealed record DocumentRoot(NodeType Of) : Leaf(Of, Traits.Single, Needs.Document);

internal sealed record NoNodes() : Leaf(NodeType.Empty, Traits.Single, Needs.Nothing);

/// <summary>All the document's nodes of a type.</summary>
internal sealed record Scan(NodeType Of) : Leaf(Of, new(IsDistinct: true, Nests: true, IsOrdered: true), Needs.Document)
{
    /// <summary>The scan reads all documents in one pass, and does not start from the list of documents.</summary>
    public bool IsStoreWide { get; init; }
}

/// <summary>The nodes of all the branches. A node that is in several branches comes several times.</summary>
internal sealed record Concatenation(IReadOnlyList<NodePlan> Branches)
    : NodePlan(
        NodeType.Union(Branches.Select(branch => branch.Holds)),
        Traits.Unknown,
        Branches.Aggregate(Needs.Nothing, (all, branch) => all | branch.Needs)
    )
{
    public static NodePlan Of(IReadOnlyList<NodePlan> branches) => branches is [var only] ? only : new Concatenation(branches);

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Concatenation([.. Branches.Select(map).Cast<NodePlan>()]);

    public override Demand DemandOn(Expr operand, Demand own) => new() { AllowsDuplicates = true };
}

/// <summary>The elements whose IDs are in a string, or in the string-values of some nodes.</summary>
internal sealed record ElementsById(Expr Argument, NodeType Of)
    : NodePlan(Of, IsOne(Argument) ? Traits.Single : Traits.Unknown, Argument.Needs | Needs.Document)
{
    /// <summary>Whether each value of the type is one ID, with no white space to split it at.</summary>
    public static bool HoldsOneId(NodeType type) =>
        type.Paths?.All(path => path is { Kind: NodeKind.Element or NodeKind.Attribute, Spaced: false, Mixed: false }) == true;

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new ElementsById(map(Argument), Of);

    public override Demand DemandOn(Expr operand, Demand own) => Demand.EachOnce;

    private static bool IsOne(Expr argument) =>
        argument switch
        {
            StringConstant text => XPathString.Tokens(text.Value).Distinct().Count() <= 1,
            NodePlan nodes => nodes.IsSingle && HoldsOneId(nodes.Holds),
            _ => argument is Slot,
        };
}
