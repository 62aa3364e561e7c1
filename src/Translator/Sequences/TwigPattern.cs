using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Sequences;

/// <summary>
/// A node of a twig that a document must hold for an expression to find anything in it. Whatever is not a step down or an
/// equality with a string is left out, which can only let more documents pass.
/// </summary>
internal sealed class TwigPattern(Axis axis, NodeTest test)
{
    private const int MostNodes = 24;

    public Axis Axis => axis;

    public NodeTest Test => test;

    /// <summary>Constants and slots, each of which its string-value equals.</summary>
    public List<Expr> Values { get; } = [];

    public List<TwigPattern> Children { get; } = [];

    /// <summary>The twig of a node-set, from the document node.</summary>
    public static TwigPattern Of(Expr set)
    {
        Builder builder = new();
        builder.Follow(set, null);
        return builder.Root;
    }

    /// <summary>Gives up a leaf: the last that has no value, or else the last of all. False when there is none left.</summary>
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

        /// <summary>Adds what the set needs to have a node. Returns that node, or null if the twig does not reach it.</summary>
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

        /// <summary>Such a value is not empty, so only a node can give it. A slot's never begins with white space.</summary>
        private static bool IsKept(Expr value) =>
            value is Slot { Kind: XPathType.String, Class.MostLength: > 0 and <= Symbols.LongestValue }
            || (value is StringConstant text && Symbols.IsKept(text.Value));
    }
}
