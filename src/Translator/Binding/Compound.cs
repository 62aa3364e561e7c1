namespace XPathSql.Translator.Binding;

/// <summary>
/// A value for which XPath 1.0 has no type. Every operation on one turns it into plain expressions, so it survives binding only
/// at the top of a tree. There the statement converts it.
/// </summary>
internal abstract record Compound : Expr
{
    protected Compound(Needs needs, int depth)
        : base(XPathType.Compound, needs, depth) { }

    /// <summary>The type that its items have as results.</summary>
    public abstract XPathType ItemType { get; }

    /// <summary>What an error calls it.</summary>
    public abstract string Description { get; }

    public abstract Expr Convert(XPathType type);
}

/// <summary>A list: for each node of the set, in order, a scalar or a date that has the node as its context.</summary>
internal sealed record Sequence(Expr Set, Expr Item)
    : Compound(Filter.NeedsOf(Set.Needs, [Item]), Filter.DepthOf(Set.Depth, [Item]))
{
    /// <summary>The items are nodes' own values, which <c>min()</c> and <c>max()</c> read as numbers.</summary>
    public bool IsUntyped { get; init; }

    public override XPathType ItemType => Item.ResultType;

    public override string Description => "list";

    public static Sequence OfNodes(Expr set) => new(set, new ContextNode().As(XPathType.String)) { IsUntyped = true };

    public Sequence Over(Expr set) => new(set, Item) { IsUntyped = IsUntyped };

    /// <summary>Like a node-set, a list converts by its first item.</summary>
    public override Expr Convert(XPathType type) => new Gather(Gathering.First, Set, Item.As(type));

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => new Sequence(map(Set), map(Item)) { IsUntyped = IsUntyped };
}

/// <summary><c>if</c> with branches of different types, or a value that may be missing.</summary>
internal sealed record Choice(Expr Test, Expr Then, Expr Otherwise)
    : Compound(Test.Needs | Then.Needs | Otherwise.Needs, Math.Max(Test.Depth, Math.Max(Then.Depth, Otherwise.Depth)) + 1)
{
    /// <summary>The value is a number or is missing, and <see cref="Then"/> is NaN when it is missing.</summary>
    public bool IsNaNOtherwise { get; init; }

    public override XPathType ItemType =>
        new[] { Then, Otherwise }.Where(branch => branch is not EmptySet).Select(branch => branch.ResultType).Distinct().ToList()
            is [not XPathType.NodeSet and var only]
            ? only
            : XPathType.String;

    public override string Description =>
        ItemType == XPathType.Number ? "number" : "value that may be a string, a boolean or none";

    /// <summary>The simplest expression that chooses between two values.</summary>
    public static Expr Of(Expr test, Expr then, Expr otherwise) =>
        (then, otherwise) switch
        {
            (EmptySet, EmptySet) => then,
            ({ Type: XPathType.NodeSet }, EmptySet) => Scopes.Share(test, passes => Gate(then, passes), then),
            (EmptySet, { Type: XPathType.NodeSet }) => Of(new Not(test), otherwise, then),
            ({ Type: XPathType.NodeSet }, { Type: XPathType.NodeSet }) => Scopes.Share(
                test,
                passes => new Union([Gate(then, passes), Gate(otherwise, new Not(passes))]),
                then,
                otherwise
            ),
            (Date one, Date other) when one.Form == other.Form => one.Of(new Conditional(test, one.Text, other.Text)),
            _ when then.Type == otherwise.Type && then is not Compound => new Conditional(test, then, otherwise),
            _ => new Choice(test, then, otherwise),
        };

    public Expr Select(Func<Expr, Expr> map) => Of(Test, map(Then), map(Otherwise));

    public override Expr Convert(XPathType type) =>
        IsNaNOtherwise && type != XPathType.String ? Then.As(type) : Select(branch => branch.As(type));

    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new Choice(map(Test), map(Then), map(Otherwise)) { IsNaNOtherwise = IsNaNOtherwise };

    /// <summary>The set if a test without a context is true, and else nothing. A path is tested before its first step.</summary>
    private static Expr Gate(Expr set, Expr test) =>
        set switch
        {
            LocationPath path => LocationPath.From(Gate(path.Start, test), path.Steps),
            Union union => new Union([.. union.Sets.Select(each => Gate(each, test))]),
            _ => Filter.Where(set, test),
        };
}

/// <summary>An <c>xs:date</c> or an <c>xs:dateTime</c>; or nothing, where the text is not one.</summary>
internal sealed record Date(Expr Text, DateForm Form, TextSpan Span) : Compound(Text.Needs, Text.Depth + 1)
{
    /// <summary>The date comes from a variable, so it can also be compared with a date of the other form.</summary>
    public bool IsVariable { get; init; }

    public override XPathType ItemType => XPathType.String;

    public override string Description => "date";

    public DateReading Instant => new(Text, Form);

    public Comparison IsPresent => new(Operator.Greater, Instant, new NumberConstant(double.NegativeInfinity));

    public Date Of(Expr text) => new(text, Form, Span) { IsVariable = IsVariable };

    public override Expr Convert(XPathType type) =>
        type switch
        {
            XPathType.String => new DateReading(Text, Form, Form),
            XPathType.Boolean => IsPresent,
            _ => throw new ExpressionFault(
                "a date is not a number",
                Span,
                "compare it with another date; there is no arithmetic on dates"
            ),
        };

    public override Expr MapOwnOperands(Func<Expr, Expr> map) => Of(map(Text));
}
