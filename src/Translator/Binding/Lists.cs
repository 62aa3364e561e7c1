namespace XPathSql.Translator.Binding;

/// <summary>
/// The operations on any number of items: a list, a node-set's values, one scalar, or a value that may be missing.
/// </summary>
internal static class Lists
{
    private static readonly StringConstant Space = new(" ");

    public static Expr Count(Expr value) =>
        Each(value, list => new Aggregate(Reduction.Count, list.Set), _ => new NumberConstant(1));

    public static Expr HasItems(Expr value) => Each(value, list => new Exists(list.Set), _ => new BooleanConstant(true));

    public static Expr Sum(Expr value) =>
        Each(value, list => new Gather(Gathering.Sum, list.Set, list.Item.As(XPathType.Number)), one => one.As(XPathType.Number));

    public static Expr Average(Expr value) =>
        Each(value, list => OfNumbers(Gathering.Average, list), one => one.As(XPathType.Number));

    public static Expr Extreme(Gathering end, Expr value) =>
        Each(
            value,
            list =>
                list.IsUntyped || list.Item.Type == XPathType.Number
                    ? OfNumbers(end, list)
                    : list.Item switch
                    {
                        Date date => date.Of(
                            Scopes.Share(
                                new Gather(end, list.Set, date.Instant),
                                best => new Gather(
                                    Gathering.First,
                                    new Filter(list.Set, [new Comparison(Operator.Equal, date.Instant, best)]),
                                    date.Text
                                ),
                                list
                            )
                        ),
                        { Type: XPathType.Boolean } => IfAny(
                            list,
                            new Gather(end, list.Set, list.Item.As(XPathType.Number)).As(XPathType.Boolean)
                        ),
                        _ => IfAny(list, new Gather(end, list.Set, list.Item)),
                    },
            one => one
        );

    public static Expr Join(Expr value, Expr separator) =>
        Each(
            value,
            list => new Gather(Gathering.Join, list.Set, list.Item.As(XPathType.String), separator),
            one => one.As(XPathType.String)
        );

    public static Expr Distinct(Expr value, TextSpan span) =>
        Each(
            value,
            list => Narrowed(list, new Unique(list.Set, list.Item is Date date ? date.Instant : list.Item), span),
            one => one
        );

    public static Expr ContainsToken(Expr value, Expr token)
    {
        static Call Spaced(Expr text) => new(Function.Concat, [Space, text, Space]);
        static Call Contains(Expr text, Expr part) => new(Function.Contains, [text, part]);

        // The first test is implied by the second, but costs less and can use an index.
        static Junction Holds(Expr text, Expr word) =>
            new(Operator.And, [Contains(text, word), Contains(Spaced(new Call(Function.NormalizeSpace, [text])), Spaced(word))]);

        return Scopes.Share(
            new Call(Function.NormalizeSpace, [token]),
            word => new Junction(
                Operator.And,
                [
                    word.As(XPathType.Boolean),
                    new Not(Contains(word, Space)),
                    Each(
                        value,
                        list => Any(list, Holds(list.Item.As(XPathType.String), word)),
                        one => Holds(one.As(XPathType.String), word)
                    ),
                ]
            ),
            value
        );
    }

    /// <summary><c>id()</c> of each item.</summary>
    public static IdLookup Identified(Expr value) =>
        new(
            value.Type == XPathType.NodeSet ? value
            : value is Compound ? Join(value, Space)
            : value.As(XPathType.String)
        );

    /// <summary>A function as a step: <paramref name="body"/> for each node of the set.</summary>
    public static Expr Map(Expr set, Expr body, TextSpan span)
    {
        if (body is IdLookup lookup)
            return Identified(new Sequence(set, Join(lookup.Argument, Space)));
        if (body is CurrentNode or RootNode)
            return Choice.Of(new Exists(set), body, new EmptySet());
        var (isPresent, item) = AtMostOne(body, span);
        Sequence all = new(set, item ?? Space);
        return isPresent is BooleanConstant { Value: true } ? all : Narrowed(all, new Filter(set, [isPresent]), span);
    }

    /// <summary>The items that pass a predicate, which <paramref name="bind"/> makes for a context item.</summary>
    public static Expr Where(Expr value, Func<Expr, Expr> bind, TextSpan span) =>
        value switch
        {
            Choice choice => choice.Select(branch => Where(branch, bind, span)),
            Sequence list => Narrowed(list, new Filter(list.Set, [bind(list.Item)]), span),
            { Type: XPathType.NodeSet } => new Filter(value, [bind(new ContextNode())]),
            _ => throw Binder.NotNodes(value, span, "a predicate"),
        };

    /// <summary>Whether some item passes a test, which <paramref name="bind"/> makes for a variable of the given name.</summary>
    public static Expr Some(Expr value, Needs name, Func<Expr, Expr> bind)
    {
        (Expr Value, Expr Test) Tested(Expr item) =>
            item is Date date
                ? (date.Text, bind(date.Of(new Named(name, XPathType.String))))
                : (item, bind(new Named(name, item.Type)));

        Expr InSet(Expr set, Expr item)
        {
            var (each, test) = Tested(item);
            return AsJoin(set, name, test)
                ?? Scopes.Carry(
                    test,
                    carried => new Exists(new Filter(set, [Scopes.Let(name, each, carried)])),
                    new Sequence(set, item)
                );
        }

        return value switch
        {
            Choice choice => choice.Select(branch => Some(branch, name, bind)),
            { Type: XPathType.NodeSet } => InSet(value, new ContextNode()),
            _ => Each(
                value,
                list => list.Set is EmptySet ? new BooleanConstant(false) : InSet(list.Set, list.Item),
                one => Tested(one) is var (each, test) ? Scopes.Let(name, each, test) : one
            ),
        };
    }

    /// <summary>True when the test passes for some node of the list's set.</summary>
    public static Exists Any(Sequence list, Expr test) => new(new Filter(list.Set, [test]));

    /// <summary>Converts every item to a string, dates included.</summary>
    public static Expr AsText(Expr value) =>
        value switch
        {
            Choice choice => new Choice(choice.Test, AsText(choice.Then), AsText(choice.Otherwise)),
            Sequence list => new Sequence(list.Set, list.Item.As(XPathType.String)),
            Date date => new Choice(date.IsPresent, date.As(XPathType.String), new EmptySet()),
            _ => value.Type == XPathType.NodeSet ? value : value.As(XPathType.String),
        };

    /// <summary>All the items of a value that has no context but the document, as one list of the given type.</summary>
    public static Sequence Flatten(Expr value, XPathType type) =>
        value switch
        {
            Choice choice when (Flatten(choice.Then, type), Flatten(choice.Otherwise, type)) is var (then, otherwise) => new(
                Choice.Of(choice.Test, then.Set, otherwise.Set),
                otherwise.Set is EmptySet ? then.Item : new Conditional(choice.Test, then.Item, otherwise.Item)
            ),
            Sequence list => new(list.Set, list.Item.As(type)),
            Date => Flatten(AsText(value), type),
            { Type: XPathType.NodeSet } => new(value, new ContextNode().As(type)),
            _ => new(new RootNode(), value.As(type)),
        };

    private static Expr Each(Expr value, Func<Sequence, Expr> many, Func<Expr, Expr> one) =>
        value switch
        {
            Choice choice => choice.Select(branch => Each(branch, many, one)),
            Sequence list => many(list),
            Date date => Choice.Of(date.IsPresent, one(date), Each(new EmptySet(), many, one)),
            { Type: XPathType.NodeSet } => many(Sequence.OfNodes(value)),
            _ => one(value),
        };

    private static Expr IfAny(Sequence list, Expr value) =>
        list.Set is EmptySet ? list.Set : new Choice(new Exists(list.Set), value, new EmptySet());

    private static Expr OfNumbers(Gathering how, Sequence list) =>
        IfAny(list, new Gather(how, list.Set, list.Item.As(XPathType.Number))) is var result && result is Choice choice
            ? choice with
            {
                IsNaNOtherwise = true,
            }
            : result;

    private static Expr Narrowed(Sequence list, Expr set, TextSpan span) =>
        list.Set is EmptySet ? list.Set
        : list.Item.IsPositional
            ? throw new ExpressionFault("no item can be left out of a list that is made with position() or last()", span)
        : list.Over(set);

    /// <summary>A test for whether the value has an item, and that item. The item is null if there never is one.</summary>
    private static (Expr IsPresent, Expr? Item) AtMostOne(Expr value, TextSpan span)
    {
        if (value is not Choice choice)
        {
            return value switch
            {
                EmptySet => (new BooleanConstant(false), null),
                Date date => (date.IsPresent, date),
                Sequence or { Type: XPathType.NodeSet } => throw new ExpressionFault(
                    "a function that is a step must give at most one value for each node",
                    span,
                    "put string-join() around it, or the path inside it"
                ),
                _ => (new BooleanConstant(true), value),
            };
        }

        var (then, otherwise) = (AtMostOne(choice.Then, span), AtMostOne(choice.Otherwise, span));
        var item =
            then.Item is null || otherwise.Item is null
                ? then.Item ?? otherwise.Item
                : Choice.Of(choice.Test, then.Item, otherwise.Item);
        return (
            new Conditional(choice.Test, then.IsPresent, otherwise.IsPresent),
            item is Choice ? item.As(XPathType.String) : item
        );
    }

    /// <summary><c>some $x in a satisfies $x/b = c</c> is <c>a/b = c</c>, which can be hashed.</summary>
    private static Expr? AsJoin(Expr set, Needs name, Expr test)
    {
        Expr? Joined(Operator op, Expr side, Expr other) =>
            (side is LocationPath path ? (path.Start, path.Steps) : (side, [])) is (Named start, var steps)
            && start == new Named(name, XPathType.NodeSet)
            && ((LocationPath.From(new RootNode(), steps).Needs | other.Needs) & name) == 0
                ? Conversions.Compare(op, LocationPath.From(set, steps), other)
                : null;

        return test is SetComparison { Operator: Operator.Equal } equal
            ? Joined(equal.Operator, equal.Set, equal.Other) ?? Joined(equal.Operator, equal.Other, equal.Set)
            : null;
    }
}
