namespace XPathSql.Translator.Binding;

/// <summary>Makes a value available under another context, such as inside a predicate.</summary>
internal static class Scopes
{
    private const int LowestBit = 8;
    private const int HighestBit = 62;

    /// <summary>Quantifiers take their names from the highest bits, and everything else from the lowest.</summary>
    public const int MostQuantifiers = 20;

    public static Needs OfQuantifier(int depth) => (Needs)(1L << (HighestBit - depth));

    /// <summary>Binds a name in the body, and inlines the value wherever that costs nothing.</summary>
    public static Expr Let(Needs name, Expr value, Expr body)
    {
        Expr? Swap(Expr part) =>
            part is Named use && use.Name == name ? value
            : (part.Needs & name) == 0 ? part
            : null;
        Expr Everywhere(Expr part) => Swap(part) ?? part.MapOperands(Everywhere);

        body =
            value.IsInvariant ? Everywhere(body)
            : value is ContextNode ? InContext(body, Swap)
            : body;
        return (body.Needs & name) == 0 ? body : new Let(name, value, body);
    }

    /// <summary>
    /// Gives <paramref name="use"/> a scalar that is computed once and is valid under any context. <paramref name="others"/> are
    /// the result's other parts, whose names must not be reused.
    /// </summary>
    public static Expr Share(Expr value, Func<Expr, Expr> use, params IEnumerable<Expr> others)
    {
        if (value.IsInvariant || value is Named)
            return use(value);
        var name = Free(others.Aggregate(Needs.Nothing, (all, other) => all | other.Needs));
        return Let(name, value, use(new Named(name, value.Type)));
    }

    /// <summary>
    /// Like <see cref="Share"/>, for a value of any type. The value is evaluated where it is used, with its own context.
    /// </summary>
    public static Expr Carry(Expr value, Func<Expr, Expr> use, Expr other)
    {
        var taken = other.Needs | NamesIn(value);
        List<(Needs Name, Expr Part)> carried = [];
        foreach (var part in new Expr[] { new ContextNode(), new ContextPosition(), new ContextSize() })
        {
            if (!value.Needs.HasFlag(part.Needs))
                continue;
            var name = Free(taken);
            taken |= name;
            carried.Add((name, part));
            value = InContext(value, each => each == part ? new Named(name, part.Type) : null);
        }

        return carried.Aggregate(use(value), (body, each) => Let(each.Name, each.Part, body));
    }

    private static Needs Free(Needs taken)
    {
        for (var bit = LowestBit; bit <= HighestBit - MostQuantifiers; bit++)
        {
            if (!taken.HasFlag((Needs)(1L << bit)))
                return (Needs)(1L << bit);
        }

        throw new ExpressionFault("the expression is nested too deeply to translate", default);
    }

    private static Needs NamesIn(Expr expression)
    {
        var names = expression.Needs | (expression is Let let ? let.Name : 0);
        expression.AnyOperand(operand => (names |= NamesIn(operand)) < 0);
        return names;
    }

    /// <summary>Replaces those parts of an expression that share its context.</summary>
    private static Expr InContext(Expr expression, Func<Expr, Expr?> replace)
    {
        ExpressionLimits.CheckStack();
        Expr Visit(Expr part) => InContext(part, replace);
        return replace(expression)
            ?? expression switch
            {
                LocationPath path => LocationPath.From(Visit(path.Start), path.Steps),
                Filter filter => new Filter(Visit(filter.Set), filter.Predicates),
                Unique unique => new Unique(Visit(unique.Set), unique.Key),
                Gather gather => new Gather(gather.How, Visit(gather.Set), gather.Item, Visit(gather.Separator)),
                Sequence list => list.Over(Visit(list.Set)),
                _ => expression.MapOperands(Visit),
            };
    }
}
