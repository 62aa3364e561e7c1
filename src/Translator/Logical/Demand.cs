using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Logical;

/// <summary>How an operator's nodes will be read. A schema may use it to choose an index, or ignore it.</summary>
/// <param name="Ordered">The nodes will be sorted into document order.</param>
/// <param name="Descending">That order is reversed.</param>
/// <param name="StopsEarly">The reader will stop after a few nodes.</param>
/// <param name="First">Only this many nodes from each context can matter, counted in that order.</param>
/// <param name="Distinct">A node must not come twice.</param>
/// <param name="AllowsDuplicates">A node that comes twice costs the reader nothing.</param>
internal readonly record struct Demand(
    bool Ordered = false,
    bool Descending = false,
    bool StopsEarly = false,
    long? First = null,
    bool Distinct = false,
    bool AllowsDuplicates = false
)
{
    public static readonly Demand AnyNode = new(StopsEarly: true, AllowsDuplicates: true);
    public static readonly Demand FirstNode = new(Ordered: true, StopsEarly: true, First: 1);
    public static readonly Demand EachOnce = new(Distinct: true);

    /// <summary>The demand on nodes that still have to pass a test.</summary>
    public Demand Filtered => this with { First = null, Distinct = false, AllowsDuplicates = false };

    /// <summary>The reader stops at the first node, so pruning the contexts beforehand gains nothing.</summary>
    public bool StopsAtAny => StopsEarly && AllowsDuplicates;

    /// <summary>The demand that an expression with this demand passes to one of its operands.</summary>
    public Demand Passed(Expr reader, Expr operand) =>
        reader is Operation operation ? operation.DemandOn(operand, this) : Of(reader);

    /// <summary>How a scalar expression reads its node-set.</summary>
    public static Demand Of(Expr reader) =>
        reader switch
        {
            Exists { Minimum: 1 } => AnyNode,
            Exists => new() { StopsEarly = true, Distinct = true },
            SetComparison => new() { StopsEarly = true },
            Binding.FirstNode => FirstNode,
            Aggregate { Reduction: Reduction.Count } => EachOnce,
            Aggregate { Reduction: Reduction.Sum } => new() { Ordered = true, Distinct = true },
            Aggregate => new() { AllowsDuplicates = true },

            // Nodes that do not nest end in the order in which they start.
            Frontier { Set: NodePlan set } frontier when frontier.LastStart || !set.Traits.Nests => FirstNode with
            {
                Descending = frontier.LastStart,
                First = frontier.Rank,
                Distinct = true,
            },
            Frontier => EachOnce,
            _ => default,
        };

    /// <summary>The demand that a step with this demand passes to its contexts.</summary>
    public Demand OnContexts(NodePlan contexts, Axis axis)
    {
        // A downward step from contexts that are in order gives results that are in order.
        var keepsOrder =
            axis.IsDownward()
            && (
                !contexts.Holds.MayNest
                || contexts is IStep { Axis: Axis.Child or Axis.FollowingSibling or Axis.PrecedingSibling }
            );
        var expands = !axis.IsSibling() && axis is not (Axis.Self or Axis.Parent or Axis.Following or Axis.Preceding);
        return (!Ordered || keepsOrder ? Filtered : default) with { Distinct = expands && !StopsAtAny };
    }
}
