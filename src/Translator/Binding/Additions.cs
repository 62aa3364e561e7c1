namespace XPathSql.Translator.Binding;

/// <summary><c>if</c>, with two branches of one type that is not node-set.</summary>
internal sealed record Conditional(Expr Test, Expr Then, Expr Otherwise) : Expr(Then.Type, Test, Then, Otherwise)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Conditional(map(Test), map(Then), map(Otherwise));
}

/// <summary>
/// Names a scalar or the context node, for use under another context. The name is a bit of <see cref="Needs.Names"/>.
/// </summary>
internal sealed record Let(Needs Name, Expr Value, Expr Body)
    : Expr(Body.Type, Value.Needs | (Body.Needs & ~Name), Math.Max(Value.Depth, Body.Depth) + 1)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Let(Name, map(Value), map(Body));
}

/// <summary>The value of the nearest <see cref="Let"/> that has this name.</summary>
internal sealed record Named(Needs Name, XPathType Kind) : Expr(Kind, Name);

internal sealed record EmptySet() : Expr(XPathType.NodeSet, Needs.Document);

/// <summary><c>intersect</c> or <c>except</c>.</summary>
internal sealed record SetOperation(Operator Operator, Expr Left, Expr Right) : Expr(XPathType.NodeSet, Left, Right)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new SetOperation(Operator, map(Left), map(Right));
}

/// <summary>The first node of the set for each value of a key, which has the node as its context.</summary>
internal sealed record Unique(Expr Set, Expr Key)
    : Expr(XPathType.NodeSet, Filter.NeedsOf(Set.Needs, [Key]), Filter.DepthOf(Set.Depth, [Key]))
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Unique(map(Set), map(Key));
}

internal enum Gathering
{
    First,
    Sum,
    Average,

    /// <summary>The least number, or NaN if any is NaN. Strings are compared by code point.</summary>
    Least,
    Greatest,

    /// <summary>The items, with the separator between them.</summary>
    Join,

    /// <summary>The items as the text of a JSON array.</summary>
    Json,
}

/// <summary>
/// Aggregates an item for each node of the set, in order. For no nodes a sum is 0, and the rest are NaN, empty or false.
/// </summary>
internal sealed record Gather(Gathering How, Expr Set, Expr Item, Expr Separator)
    : Expr(
        Item.Type,
        Filter.NeedsOf(Set.Needs | Separator.Needs, [Item]),
        Filter.DepthOf(Math.Max(Set.Depth, Separator.Depth), [Item]) + 1
    )
{
    public Gather(Gathering how, Expr set, Expr item)
        : this(how, set, item, new StringConstant("")) { }

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Gather(How, map(Set), map(Item), map(Separator));
}

internal enum DateForm
{
    Date,
    DateTime,
}

/// <summary>
/// Reads a text as an <c>xs:date</c> or <c>xs:dateTime</c>. It gives the date as text in the form <paramref name="To"/>, or
/// without a form as microseconds since 1970. Invalid text gives the empty string or NaN.
/// </summary>
internal sealed record DateReading(Expr Text, DateForm From, DateForm? To = null)
    : Expr(To is null ? XPathType.Number : XPathType.String, Text)
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new DateReading(map(Text), From, To);
}
