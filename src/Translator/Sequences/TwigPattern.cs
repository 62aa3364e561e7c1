using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Sequences;

/// <summary>
/// A node of a twig that a document must contain if the expression is to find anything in it. The twig keeps only downward steps
/// and equalities with strings. Leaving out the rest can only let more documents pass.
/// </summary>
internal sealed class TwigPattern(Axis axis, NodeTest test)
{
    private const int MostNodes = 24;

    public Axis Axis => axis;

    public NodeTest Test => test;

    /// <summary>Constants and slots that the node's string-value must equal.</summary>
    public List<Expr> Values { get; } = [];

    public List<TwigPattern> Children { get; } = [];

    /// <summary>The twig of a node-set, from the document node.</summary>
    public static TwigPattern Of(Expr set)
    {
        Builder builder = new();
        builder.Follow(set, null);
        return builder.Root;
    }

    /// <summary>Removes the last leaf that has no value, or else the last leaf. False if there is none.</summary>
    public bool Prune()
    {
        var leaves = Leaves().Reverse().OrderBy(each => each.Leaf.Values.Count > 0).ToList();
        return leaves is [var (parent, leaf), ..] && parent.Children.Remove(leaf);
    }

    private IEnumerable<(TwigPattern Parent, TwigPattern Leaf)> Leaves() =>
        Children.SelectMany(child => child.Children.Count == 0 ? [(this, child)] : child.Leaves());

    private sealed class Builder
    {
        private int _nodes;

        public TwigPattern Root { get; } = new(Axis.Self, NodeTest.Any);

        /// <summary>
        /// Adds what a set needs in order not to be empty. Returns the set's node, or null if the twig has none.
        /// </summary>
        public TwigPattern? Follow(Expr set, TwigPattern? context)
        {
            ExpressionLimits.CheckStack();
            return set switch
            {
                RootNode => Root,
                ContextNode => context,
                Filter filter => Require(filter.Predicates, Follow(filter.Set, context)),
                LocationPath path => path.Steps.Aggregate(Follow(path.Start, context), Step),
                _ => null,
            };
        }

        private TwigPattern? Step(TwigPattern? from, Step step)
        {
            if (
                from is null
                || step.Axis is not (Axis.Child or Axis.Attribute or Axis.Descendant or Axis.DescendantOrSelf or Axis.Self)
                || ++_nodes > MostNodes
            )
                return null;
            from.Children.Add(new(step.Axis, step.Test));
            return Require(step.Predicates, from.Children[^1]);
        }

        private TwigPattern? Require(IEnumerable<Expr> tests, TwigPattern? node)
        {
            ExpressionLimits.CheckStack();
            foreach (var test in tests)
            {
                switch (test)
                {
                    case Junction { Operator: Operator.And } all:
                        Require(all.Operands, node);
                        break;
                    case Exists { Minimum: > 0 } exists:
                        Follow(exists.Set, node);
                        break;
                    case Comparison
                    {
                        Operator: Operator.Equal,
                        Left: FirstNode { Property: Property.String } first,
                        Right: var value
                    } when IsKept(value):
                        Follow(first.Set, node)?.Values.Add(value);
                        break;
                }
            }

            return node;
        }

        /// <summary>
        /// A kept value is not empty, so it implies that the node exists. A slot never starts with white space.
        /// </summary>
        private static bool IsKept(Expr value) =>
            value is Slot { Kind: XPathType.String, Class.MostLength: > 0 and <= Symbols.LongestValue }
            || (value is StringConstant text && Symbols.IsKept(text.Value));
    }
}
