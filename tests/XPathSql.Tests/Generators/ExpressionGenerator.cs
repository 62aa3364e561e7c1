using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>
/// Well-typed expressions over the whole grammar, for one likely context and one greatest depth. Each is built from
/// generators of smaller depth, so every expression ends.
/// </summary>
internal sealed class ExpressionGenerator
{
    private static readonly Gen<string> Comparator = Gen.Frequency((5, "="), (3, "!="), (1, "<"), (1, "<="), (1, ">"), (1, ">="));

    private readonly Vocabulary words;
    private readonly Focus focus;

    // One for each focus, a level shallower; empty at depth 0.
    private readonly ExpressionGenerator[] below;

    private ExpressionGenerator(Vocabulary words, Focus focus, ExpressionGenerator[] below)
    {
        (this.words, this.focus, this.below) = (words, focus, below);
        var terms = new TermGenerator(words, focus);
        Paths = new PathGenerator(words, focus, [.. below.Select(each => each.Predicates)]);
        Selection = below.Length == 0 ? Paths.Path : Selections();
        NodeSet = Selection.Select(selection => selection.Fragment);
        Number = below.Length == 0 ? terms.Number : Gen.Frequency((1, terms.Number), (3, Numbers()));
        String = below.Length == 0 ? terms.String : Gen.Frequency((1, terms.String), (3, Strings()));
        Boolean = Gen.Frequency((1, terms.Boolean), (4, terms.Comparison(NodeSet, Comparator)));
        if (below.Length > 0)
            Boolean = Gen.Frequency((1, Boolean), (2, Booleans()));
        Any = Gen.Frequency((3, NodeSet), (2, Number), (2, String), (1, Boolean));
        Predicates = PredicateLists();
    }

    public Gen<Fragment> NodeSet { get; }

    public Gen<Fragment> Number { get; }

    public Gen<Fragment> String { get; }

    public Gen<Fragment> Boolean { get; }

    private Gen<Fragment> Any { get; }

    private Gen<(Fragment Fragment, Focus Focus)> Selection { get; }

    private PathGenerator Paths { get; }

    /// <summary>One or more predicates, with their brackets, for a context of this focus.</summary>
    private Gen<string> Predicates { get; }

    private ExpressionGenerator Inner => below[(int)focus];

    // Arguments are mostly of the type that is asked for, and sometimes converted.
    private Gen<Fragment> AsNumber => field ??= Gen.Frequency((3, Inner.Number), (1, Inner.NodeSet), (1, Inner.Any));

    private Gen<Fragment> AsBoolean => field ??= Gen.Frequency((3, Inner.Boolean), (2, Inner.NodeSet), (1, Inner.Any));

    // XPathDocument prints -0 and exponents, so no computed number becomes a string in a plain expression.
    private Gen<Fragment> AsString =>
        field ??= Gen.Frequency(
            (4, Inner.String),
            (4, Inner.NodeSet),
            (1, Inner.Boolean),
            (2, words.Plain ? Call("count", Inner.NodeSet) : Inner.Number)
        );

    /// <summary>Expressions to evaluate at the document node.</summary>
    public static ExpressionGenerator Create(Vocabulary words, int depth)
    {
        ExpressionGenerator[] level = [];
        for (var i = 0; i <= depth; i++)
        {
            var below = level;
            level = [.. Enum.GetValues<Focus>().Select(focus => new ExpressionGenerator(words, focus, below))];
        }

        return level[(int)Focus.Document];
    }

    private static Gen<Fragment> Call(string name, params Gen<Fragment>[] arguments) =>
        arguments
            .Select(argument => argument.Select(fragment => fragment.Text))
            .Aggregate((first, second) => Gen.Select(first, second, (left, right) => $"{left}, {right}"))
            .Select(list => new Fragment($"{name}({list})"));

    private static Gen<Fragment> Binary(Gen<Fragment> left, Gen<string> symbol, Gen<Fragment> right) =>
        Gen.Select(left, symbol, right, Fragment.Binary);

    private Gen<(Fragment, Focus)> Selections()
    {
        var union = Gen.Select(
            Inner.Selection,
            Inner.NodeSet,
            (left, right) => (Fragment.Binary(left.Fragment, "|", right), left.Focus)
        );
        var ids = Gen.OneOf("'i1'", "'i3 i2'", "' x i1 i1'", "@id", "//@id", "//@*", "//text()", "$s")
            .Select(text => new Fragment(text));
        var id = Call("id", Gen.Frequency((3, ids), (1, AsString))).Select(call => (call, Focus.Element));
        var start = Gen.Frequency((5, Inner.Selection), (3, union), (1, id));
        var filter = start.SelectMany(input =>
            below[(int)input.Item2]
                .Predicates.Select(predicates =>
                    (new Fragment(input.Item1.As(Binding.Primary) + predicates, Binding.Path), input.Item2)
                )
        );
        var grouped = start.Select(input => (new Fragment(input.Item1.As(Binding.Primary)), input.Item2));
        var continued = Paths.Continue(Gen.Frequency((2, filter), (1, grouped), (1, id)));
        return Gen.Frequency((24, Paths.Path), (3, union), (1, id), (3, filter), (3, continued));
    }

    private Gen<Fragment> Numbers() =>
        Gen.Frequency(
            (6, Binary(AsNumber, Gen.OneOf("+", "-", "*", "div", "mod"), AsNumber)),
            (1, AsNumber.Select(operand => new Fragment("-" + operand.As(Binding.Unary), Binding.Unary))),
            (4, Call("count", NodeSet)),
            (
                2,
                Call(
                    "sum",
                    Gen.OneOf(NodeSet, NodeSet.Select(nodes => new Fragment($"{nodes.As(Binding.Primary)}[. = number()]")))
                )
            ),
            (2, Call("number", Inner.Any)),
            (2, Call("string-length", AsString)),
            (3, Gen.OneOf(Call("floor", AsNumber), Call("ceiling", AsNumber), Call("round", AsNumber)))
        );

    private Gen<Fragment> Strings() =>
        Gen.OneOf(
            Call("string", AsString),
            Call("string", NodeSet),
            Gen.OneOf(Call("concat", AsString, AsString), Call("concat", AsString, AsString, AsString)),
            Gen.OneOf(Call("substring-before", AsString, AsString), Call("substring-after", AsString, AsString)),
            Gen.OneOf(Call("substring", AsString, AsNumber), Call("substring", AsString, AsNumber, AsNumber)),
            Call("normalize-space", AsString),
            Call("translate", AsString, AsString, AsString),
            Gen.OneOf(Call("name", NodeSet), Call("local-name", NodeSet), Call("namespace-uri", NodeSet))
        );

    private Gen<Fragment> Booleans() =>
        Gen.Frequency(
            (6, Binary(Inner.Any, Comparator, Inner.Any)),
            (2, Binary(Inner.NodeSet, Comparator, Inner.NodeSet)),
            (4, Binary(AsBoolean, Gen.OneOf("or", "and"), AsBoolean)),
            (3, Call("not", AsBoolean)),
            (1, Call("boolean", Inner.Any)),
            (3, Gen.OneOf(Call("contains", AsString, AsString), Call("starts-with", AsString, AsString))),
            (words.Plain ? 0 : 1, Call("lang", AsString))
        );

    private Gen<string> PredicateLists()
    {
        var position = Gen.Const(new Fragment("position()"));
        var place = Gen.Frequency(
                (12, Gen.Frequency((5, "1"), (3, "2"), (1, "3"), (4, "last()"), (1, "last() - 1"))),
                (2, Gen.OneOf("0", "1.5", "-1", "$n", "floor((last() + 1) div 2)", "last() div 2", "position()", "last() + 1"))
            )
            .Select(text => new Fragment(text, Binding.Additive));
        var bound = Gen.Frequency((5, place), (1, Any));
        var test = Gen.Frequency(
            (5, Binary(position, Comparator, bound)),
            (2, Binary(bound, Comparator, position)),
            (
                1,
                Gen.OneOf("position() mod 2 = 1", "last() > 1", "not(position() = last())")
                    .Select(text => new Fragment(text, Binding.Equality))
            )
        );
        var positional = Gen.Frequency(
            (10, place),
            (5, test),
            (1, Number),
            (2, Binary(test, Gen.OneOf("or", "and"), Gen.OneOf(test, Boolean)))
        );
        var one = Gen.Frequency((4, positional), (3, NodeSet), (5, Boolean), (1, String)).Select(each => $"[{each.Text}]");

        // XPathDocument miscounts positions in stacked predicates.
        var stacked = words.Plain ? NodeSet.Select(nodes => $"[{nodes.Text}]") : one;
        return Gen.Frequency((4, one), (1, stacked.Array[2, 3].Select(string.Concat)));
    }
}
