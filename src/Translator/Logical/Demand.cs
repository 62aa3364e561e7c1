using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Logical;

/// <summary>How an operator's nodes will be read. A schema may use it to choose an index, or ignore it.</summary>
internal readonly record struct Demand
{
    public static readonly Demand AnyNode = new() { Few = true, RepeatsAreHarmless = true };
    public static readonly Demand FirstNode = new()
    {
        Ordered = true,
        Few = true,
        First = 1,
    };
    public static readonly Demand EachOnce = new() { Distinct = true };

    /// <summary>They will be sorted into document order, or the reverse.</summary>
    public bool Ordered { get; init; }

    public bool Descending { get; init; }

    /// <summary>Reading will stop after a few.</summary>
    public bool Few { get; init; }

    /// <summary>Only this many from each context, in that order, can matter.</summary>
    public long? First { get; init; }

    /// <summary>A node must not come twice.</summary>
    public bool Distinct { get; init; }

    /// <summary>A node that comes again does not even cost anything.</summary>
    public bool RepeatsAreHarmless { get; init; }

    /// <summary>The demand on nodes that still have to pass a test.</summary>
    public Demand Filtered => this with { First = null, Distinct = false, RepeatsAreHarmless = false };

    /// <summary>The search ends at the first node, so nothing is gained by dropping contexts beforehand.</summary>
    public bool StopsAtAny => Few && RepeatsAreHarmless;

    /// <summary>How an expression reads its node-set operand, when it is itself read in this way.</summary>
    public Demand Passed(Expr reader, Expr operand) =>
        reader is Operation operation ? operation.DemandOn(operand, this) : Of(reader);

    /// <summary>How a scalar expression reads its node-set.</summary>
    public static Demand Of(Expr reader) =>
        reader switch
        {
            Exists { Minimum: 1 } => AnyNode,
            Exists => new() { Few = true, Distinct = true },
            SetComparison => new() { Few = true },
            Binding.FirstNode => FirstNode,
            Aggregate { Reduction: Reduction.Count } => EachOnce,
            Aggregate { Reduction: Reduction.Sum } => new() { Ordered = true, Distinct = true },
            Aggregate => new() { RepeatsAreHarmless = true },

            // Nodes that do not nest end in the order in which they start.
            Frontier { Set: NodePlan set } frontier when frontier.LastStart || !set.Traits.Nests => new()
            {
                Ordered = true,
                Descending = frontier.LastStart,
                Few = true,
                First = frontier.Rank,
                Distinct = true,
            },
            Frontier => EachOnce,
            _ => default,
        };

    /// <summary>The demand on the contexts of a step that is read in this way.</summary>
    public Demand OnContexts(NodePlan contexts, Axis axis)
    {
        // Downwards from contexts that come in order, the results do too.
        var keepsOrder =
            axis.IsDownward()
            && (
                !contexts.Holds.MayNest
                || contexts is IStep { Axis: Axis.Child or Axis.FollowingSibling or Axis.PrecedingSibling }
            );
        var expands =
            axis
            is not (
                Axis.Self
                or Axis.Parent
                or Axis.Following
                or Axis.Preceding
                or Axis.FollowingSibling
                or Axis.PrecedingSibling
            );
        return (!Ordered || keepsOrder ? Filtered : default) with { Distinct = expands && !StopsAtAny };
    }
}
