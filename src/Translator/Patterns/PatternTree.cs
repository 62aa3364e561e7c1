using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Patterns;

/// <summary>A regular expression, flags or a replacement that is not valid.</summary>
internal sealed class PatternException(string message) : Exception(message);

/// <summary>A part of a regular expression, with the flags already applied.</summary>
/// <param name="MayBeEmpty">It can match no characters.</param>
internal abstract record PatternNode(bool MayBeEmpty)
{
    public virtual IReadOnlyList<PatternNode> Parts => [];

    public IEnumerable<PatternNode> Descendants => Parts.SelectMany(part => part.Descendants).Prepend(this);

    /// <summary>The characters that a match can begin with.</summary>
    public CodePointSet First =>
        field ??= this is OneOf one
            ? one.Set
            : CodePointSet.Of(
                Parts
                    .Take(this is Series ? Parts.TakeWhile(part => part.MayBeEmpty).Count() + 1 : Parts.Count)
                    .SelectMany(part => part.First.Ranges)
            );
}

/// <summary>One character of a set. <paramref name="Literal"/> is the character, if just one was written.</summary>
internal sealed record OneOf(CodePointSet Set, string? Literal = null) : PatternNode(false);

internal sealed record Series(IReadOnlyList<PatternNode> Items) : PatternNode(Items.All(item => item.MayBeEmpty))
{
    public override IReadOnlyList<PatternNode> Parts => Items;
}

/// <summary>The first branch that leads to a match counts.</summary>
internal sealed record Alternation(IReadOnlyList<PatternNode> Branches) : PatternNode(Branches.Any(branch => branch.MayBeEmpty))
{
    public override IReadOnlyList<PatternNode> Parts => Branches;
}

internal sealed record Repetition(PatternNode Body, int Least, int Most, bool IsReluctant)
    : PatternNode(Least == 0 || Body.MayBeEmpty)
{
    public const int Endless = int.MaxValue;

    public override IReadOnlyList<PatternNode> Parts => [Body];
}

internal sealed record Capture(int Number, PatternNode Body) : PatternNode(Body.MayBeEmpty)
{
    public override IReadOnlyList<PatternNode> Parts => [Body];
}

/// <summary>What a group has captured, or nothing if it has had no part in the match.</summary>
internal sealed record BackReference(int Number) : PatternNode(true);

internal enum Edge
{
    TextStart,
    TextEnd,

    /// <summary>The start of the text, or after a line feed that does not end it.</summary>
    LineStart,

    /// <summary>Before a line feed, or at the end of a text that does not end with one.</summary>
    LineEnd,
}

internal sealed record Anchor(Edge Edge) : PatternNode(true);
