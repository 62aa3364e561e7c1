using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Logical;

/// <summary>An operator that gives nodes. One evaluation of it is for one document and one context node.</summary>
internal abstract record NodePlan : Operation
{
    protected NodePlan(NodeType holds, Traits traits, Needs needs)
        : base(XPathType.NodeSet, needs)
    {
        Holds = holds;
        Traits = traits.IsSingle ? Traits.Single : traits with { Nests = traits.Nests && holds.MayNest };
    }

    public NodeType Holds { get; }

    public Traits Traits { get; }

    public bool IsSingle => Traits.IsSingle;

    /// <summary>This operator, then its input, and so on down to the one that has none.</summary>
    public IEnumerable<NodePlan> Pipeline
    {
        get
        {
            for (var plan = this; plan is not null; plan = (plan as UnaryPlan)?.Input)
                yield return plan;
        }
    }
}

/// <summary>An operator with one input. Its other operands are evaluated with each input node as their context.</summary>
internal abstract record UnaryPlan : NodePlan
{
    protected UnaryPlan(NodePlan input, NodeType holds, Traits traits, Needs more = Needs.Nothing)
        : base(holds, traits, input.Needs | more) => Input = input;

    public NodePlan Input { get; init; }

    public abstract Demand DemandOnInput(Demand own);

    public override NodePlan? ContextOf(Expr operand) => ReferenceEquals(operand, Input) ? null : Input;

    public override Demand DemandOn(Expr operand, Demand own) => ReferenceEquals(operand, Input) ? DemandOnInput(own) : default;
}
