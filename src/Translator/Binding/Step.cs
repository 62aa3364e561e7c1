namespace XPathSql.Translator.Binding;

/// <summary>A node test with its prefix resolved. A null part matches anything.</summary>
internal sealed record NodeTest(Kinds Kinds, string? Uri = null, string? LocalName = null)
{
    public static readonly NodeTest Any = new(Kinds.All);

    public bool IsNamed => Uri is not null || LocalName is not null;
}

/// <summary>Every predicate is a boolean: <c>[2]</c> has become <c>[position() = 2]</c>.</summary>
internal sealed record Step(Axis Axis, NodeTest Test, IReadOnlyList<Expr> Predicates)
{
    public Step(Axis axis, NodeTest test)
        : this(axis, test, []) { }

    public bool IsPositional => Predicates.Any(predicate => predicate.IsPositional);

    /// <summary>The test, without the kinds of node that the axis never gives.</summary>
    public NodeTest Arrival => Axis.IncludesSelf() ? Test : Test with { Kinds = Test.Kinds & Axis.Destinations() };
}
