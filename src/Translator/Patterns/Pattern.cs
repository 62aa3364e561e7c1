using System.Runtime.CompilerServices;

namespace XPathSql.Translator.Patterns;

/// <summary>
/// A regular expression of XPath 3.1: XML Schema's, with anchors, reluctant quantifiers, back-references and flags.
/// </summary>
internal sealed class Pattern
{
    /// <summary>Every stage passes on the same string object, so a pattern is kept for as long as its text is.</summary>
    private static readonly ConditionalWeakTable<string, Pattern> Parsed = [];

    private readonly string _flags;

    /// <exception cref="PatternException">The text or the flags are not valid.</exception>
    public Pattern(string text, string flags)
    {
        if (flags.AsSpan().ContainsAnyExcept("smixq"))
            throw new PatternException($"the flags '{flags}' are not all among s, m, i, x and q");
        var parser = new PatternParser(text, _flags = flags);
        (Root, Groups) = (parser.Parse(), parser.Groups);
        (IgnoresCase, IsQuoted) = (flags.Contains('i', StringComparison.Ordinal), flags.Contains('q', StringComparison.Ordinal));
        HasBackReference = Root.Descendants.Any(node => node is BackReference);
        Program = new(this);
    }

    public PatternNode Root { get; }

    public int Groups { get; }

    public bool IgnoresCase { get; }

    /// <summary>Every character stands for itself, in the replacement too.</summary>
    public bool IsQuoted { get; }

    public bool HasBackReference { get; }

    public PatternProgram Program { get; }

    /// <summary>Every match contains one of these texts, ignoring case if the pattern does. Empty if none is known.</summary>
    public IReadOnlyList<string> FixedParts => field ??= Required(Root);

    /// <summary>The pattern for a text in an expression, parsed once for all the stages that ask.</summary>
    public static Pattern Of(string text, string flags)
    {
        if (!Parsed.TryGetValue(text, out var pattern) || pattern._flags != flags)
            Parsed.AddOrUpdate(text, pattern = new(text, flags));
        return pattern;
    }

    /// <summary>A replacement's pieces: each a string, or the number of a group, 0 being the whole match.</summary>
    /// <exception cref="PatternException">It is not valid, or this pattern cannot be replaced.</exception>
    public List<object> Pieces(string replacement)
    {
        if (Root.MayBeEmpty && new PatternMatcher(this).IsMatch(""))
            throw new PatternException("a pattern that matches the empty string cannot be replaced");
        List<object> pieces = [];
        var (rest, literal) = (replacement, "");
        while (!IsQuoted && rest.AsSpan().IndexOfAny('\\', '$') is >= 0 and var at)
        {
            (literal, rest) = (literal + rest[..at], rest[at..]);
            if (rest is ['\\', '\\' or '$', ..])
            {
                (literal, rest) = (literal + rest[1], rest[2..]);
                continue;
            }

            if (rest is not ['$', >= '0' and <= '9', ..])
                throw new PatternException(@"in a replacement, $ must come before a digit, and \ before $ or \");
            var (number, end) = (0, 1);
            for (
                ;
                end < rest.Length && char.IsAsciiDigit(rest[end]) && (10 * number) + rest[end] - '0' <= Math.Max(Groups, 9);
                end++
            )
                number = (10 * number) + rest[end] - '0';
            pieces.AddRange(number <= Groups ? [literal, number] : [literal]);
            (literal, rest) = ("", rest[end..]);
        }

        return [.. pieces, literal + rest];
    }

    private static List<string> Required(PatternNode node) =>
        node switch
        {
            OneOf { Literal: { } character } => [character],
            Capture capture => Required(capture.Body),
            Repetition { Least: > 0 } repetition => Required(repetition.Body),
            Alternation alternation
                when alternation.Branches.Select(Required).ToList() is var each && each.TrueForAll(parts => parts.Count > 0) =>
            [
                .. each.SelectMany(parts => parts),
            ],
            Series series => Candidates(series).Where(parts => parts.Count > 0).MaxBy(parts => parts.Min(part => part.Length)) ??
                [],
            _ => [],
        };

    private static IEnumerable<List<string>> Candidates(Series series)
    {
        for (var at = 0; at < series.Items.Count;)
        {
            string?[] run =
            [
                .. series.Items.Skip(at).Select(item => (item as OneOf)?.Literal).TakeWhile(each => each is not null),
            ];
            yield return run.Length > 0 ? [string.Concat(run)] : Required(series.Items[at]);
            at += Math.Max(run.Length, 1);
        }
    }
}
