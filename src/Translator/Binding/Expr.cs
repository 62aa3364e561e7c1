namespace XPathSql.Translator.Binding;

internal enum XPathType
{
    NodeSet,
    Boolean,
    Number,
    String,

    /// <summary>A <see cref="Binding.Compound"/>.</summary>
    Compound,
}

/// <summary>What an expression reads from its surroundings.</summary>
[Flags]
internal enum Needs : long
{
    Nothing = 0,
    Document = 1,
    Node = 2,
    Position = 4,
    Size = 8,

    /// <summary>The context node of an enclosing predicate. Only plans have this need.</summary>
    Outer = 16,

    /// <summary>The row's node in a column, inside predicates too.</summary>
    Current = 32,

    /// <summary>One bit for each name of a <see cref="Let"/>.</summary>
    Names = long.MaxValue & ~0xFF,

    /// <summary>The needs that mean the same inside a predicate as outside it.</summary>
    Outside = Current | Names,
}

/// <summary>A node of the typed tree. Operands have exactly the types that their operator takes.</summary>
internal abstract record Expr
{
    protected Expr(XPathType type, Needs needs, int depth = 0) => (Type, Needs, Depth) = (type, needs, depth);

    protected Expr(XPathType type, params IEnumerable<Expr> operands)
    {
        Type = type;
        foreach (var operand in operands)
            (Needs, Depth) = (Needs | operand.Needs, Math.Max(Depth, operand.Depth + 1));
    }

    public XPathType Type { get; }

    public Needs Needs { get; }

    public int Depth { get; }

    public bool IsPositional => (Needs & (Needs.Position | Needs.Size)) != 0;

    public bool NeedsOutside => (Needs & Needs.Outside) != 0;

    /// <summary>The type of its results: its own, or that of its items.</summary>
    public XPathType ResultType => this is Compound compound ? compound.ItemType : Type;

    /// <summary>Whether the expression has one value throughout a document.</summary>
    public bool IsInvariant => (Needs & ~Needs.Document) == 0;

    /// <summary>How <see cref="Traversal.MapOperands"/> maps a kind of expression that only a later stage knows.</summary>
    public virtual Expr MapOwnOperands(Func<Expr, Expr> map) => this;
}

/// <summary><paramref name="IsBound"/>: the value comes from a variable, so it must reach the database as a parameter.</summary>
internal sealed record NumberConstant(double Value, bool IsBound = false) : Expr(XPathType.Number, Needs.Nothing);

internal sealed record StringConstant(string Value) : Expr(XPathType.String, Needs.Nothing);

internal sealed record BooleanConstant(bool Value) : Expr(XPathType.Boolean, Needs.Nothing);

/// <summary>A variable whose value is not known yet. A template takes it out before anything is planned.</summary>
internal sealed record Variable(string Name, XPathType Kind) : Expr(Kind, Needs.Nothing);

/// <summary>A string or number that each request supplies anew, of which the plan knows only the class.</summary>
internal sealed record Slot(int Index, XPathType Kind) : Expr(Kind, Needs.Nothing)
{
    public ValueClass Class { get; init; }
}

internal sealed record ContextPosition() : Expr(XPathType.Number, Needs.Position);

internal sealed record ContextSize() : Expr(XPathType.Number, Needs.Size);

/// <summary><c>and</c> or <c>or</c>.</summary>
internal sealed record Junction(Operator Operator, IReadOnlyList<Expr> Operands) : Expr(XPathType.Boolean, Operands)
{
    public static Expr Of(Operator op, IReadOnlyList<Expr> operands) =>
        operands switch
        {
            [] => new BooleanConstant(op == Operator.And),
            [var only] => only,
            _ => new Junction(op, operands),
        };
}

internal sealed record Not(Expr Operand) : Expr(XPathType.Boolean, Operand);

/// <summary>Compares two numbers, or tests two strings or two booleans for equality.</summary>
internal sealed record Comparison(Operator Operator, Expr Left, Expr Right) : Expr(XPathType.Boolean, Left, Right);

/// <summary>
/// True when some node's value stands in the relation to <paramref name="Other"/>, which is a number, a string or, for
/// <c>=</c> only, another node-set.
/// </summary>
internal sealed record SetComparison(Operator Operator, Expr Set, Expr Other) : Expr(XPathType.Boolean, Set, Other);

/// <summary>True when the set has at least <paramref name="Minimum"/> nodes.</summary>
internal sealed record Exists(Expr Set, long Minimum = 1) : Expr(XPathType.Boolean, Set);

internal sealed record Arithmetic(Operator Operator, Expr Left, Expr Right) : Expr(XPathType.Number, Left, Right);

internal sealed record Conversion(XPathType To, Expr Operand) : Expr(To, Operand);

internal enum Function
{
    Concat,
    StartsWith,
    Contains,
    SubstringBefore,
    SubstringAfter,
    Substring,
    StringLength,
    NormalizeSpace,
    Translate,
    Floor,
    Ceiling,
    Round,
    Negate,
    Abs,
    EndsWith,
    LowerCase,
    UpperCase,

    /// <summary>Takes a text, a pattern and flags.</summary>
    Matches,

    /// <summary>Takes a text, a pattern, flags and a replacement.</summary>
    Replace,

    /// <summary>Lowers ASCII letters, for <c>lang()</c>.</summary>
    FoldCase,

    /// <summary>A date or a date and time, as microseconds from the start of 1970; NaN for any other text.</summary>
    Instant,

    /// <summary>Like <see cref="Instant"/>, for the start of the day as written, taken in UTC.</summary>
    Day,
}

internal sealed record Call(Function Function, IReadOnlyList<Expr> Arguments) : Expr(TypeOf(Function), Arguments)
{
    private static XPathType TypeOf(Function function) =>
        function switch
        {
            Function.StartsWith or Function.Contains or Function.EndsWith or Function.Matches => XPathType.Boolean,
            Function.StringLength or Function.Floor or Function.Ceiling or Function.Round or Function.Negate => XPathType.Number,
            Function.Instant or Function.Day or Function.Abs => XPathType.Number,
            _ => XPathType.String,
        };
}

internal enum Property
{
    String,
    Name,
    LocalName,
    NamespaceUri,

    /// <summary>What <c>generate-id()</c> gives.</summary>
    Identity,

    /// <summary>The document's id and the node's, in the form of a key. Unlike the key, it changes if the node moves.</summary>
    Address,

    /// <summary>The node's id as text, from which the node can be found again.</summary>
    Label,
    Number,

    /// <summary>The node's label. It is only ever compared with another label.</summary>
    Start,

    /// <summary>The label at which the node's subtree ends.</summary>
    End,

    /// <summary>The parent's label.</summary>
    Parent,

    /// <summary>A number that differs between the node and each of its ancestors and descendants, such as its depth.</summary>
    Tier,
}

/// <summary>A property of the set's first node: the empty string or NaN when it has none.</summary>
internal sealed record FirstNode(Property Property, Expr Set)
    : Expr(Property < Property.Number ? XPathType.String : XPathType.Number, Set);

/// <summary>
/// With <paramref name="LastStart"/>, the label at which the <paramref name="Rank"/>th last node of the set starts. Otherwise,
/// the <paramref name="Rank"/>th earliest label at which one ends. NaN if the set has too few nodes.
/// </summary>
internal sealed record Frontier(bool LastStart, long Rank, Expr Set) : Expr(XPathType.Number, Set)
{
    /// <summary>The test that a node comes before, or else after, at least <paramref name="count"/> nodes of a set.</summary>
    public static Comparison Compare(Expr node, bool before, long count, Expr set) =>
        new(
            before ? Operator.Less : Operator.Greater,
            new FirstNode(before ? Property.End : Property.Start, node),
            new Frontier(before, count, set)
        );
}

internal enum Reduction
{
    Count,
    Sum,
    Minimum,
    Maximum,

    /// <summary>
    /// The string-value that all the nodes share. If they differ, it is a string that equals no value. With no nodes it is
    /// neither equal nor unequal to anything.
    /// </summary>
    SoleString,

    /// <summary>All the strings, with commas between them. Only a lookup table does this.</summary>
    List,
}

internal sealed record Aggregate(Reduction Reduction, Expr Set)
    : Expr(Reduction == Reduction.SoleString ? XPathType.String : XPathType.Number, Set);
