using System.Diagnostics;
using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Patterns;

/// <summary>
/// Writes a pattern for PostgreSQL's engine, with every class spelled out so that the locale has no effect. That engine agrees
/// with XPath on whether there is a match. Among several matches it takes the longest, and XPath takes the first.
/// </summary>
internal static class PosixPattern
{
    private const int HighestCount = 255;

    /// <summary>The engine writes out each repetition, and compiles slowly beyond this.</summary>
    private const int MostAtoms = 1500;

    /// <summary>Null if the engine cannot take it. Only the listed groups capture.</summary>
    public static string? Write(Pattern pattern, IReadOnlyCollection<int> groups) =>
        pattern.HasBackReference || Atoms(pattern.Root) > MostAtoms ? null : Write(pattern.Root, groups);

    /// <summary>Whether both engines are sure to pick the same match, with the same text in the listed groups.</summary>
    public static bool MatchesAlike(Pattern pattern, IReadOnlyCollection<int> groups) =>
        IsRowOfRuns(pattern.Root)
        || (
            IsDeterministic(pattern.Root, CodePointSet.None)
            && !pattern
                .Root.Descendants.OfType<Repetition>()
                .Where(repetition => repetition.Most > 1)
                .SelectMany(repetition => repetition.Descendants.OfType<Capture>())
                .Any(capture => groups.Contains(capture.Number))
        );

    public static string Class(CodePointSet set) =>
        set.Bounds switch
        {
            [0, CodePointSet.Limit] => ".",
            [] => $"[^{Ranges(CodePointSet.All)}]",
            [var only, var end] when end == only + 1 => Character(only),
            [0, ..] => $"[^{Ranges(~set)}]",
            _ => $"[{Ranges(set)}]",
        };

    private static string Ranges(CodePointSet set) =>
        string.Concat(
            set.Ranges.Select(range => Character(range.First) + (range.Last > range.First ? $"-{Character(range.Last)}" : ""))
        );

    private static string Character(int code) =>
        code switch
        {
            >= ' ' and < 127 => char.IsAsciiLetterOrDigit((char)code) || code == ' ' ? $"{(char)code}" : $@"\{(char)code}",
            <= char.MaxValue => $@"\u{code:X4}",
            _ => $@"\U{code:X8}",
        };

    private static double Atoms(PatternNode node) =>
        node is Repetition repetition
            ? (repetition.Most == Repetition.Endless ? repetition.Least : repetition.Most) is <= HighestCount and var count
                ? (count + 1) * Atoms(repetition.Body)
                : double.PositiveInfinity
            : 1 + node.Parts.Sum(Atoms);

    private static string Write(PatternNode node, IReadOnlyCollection<int> groups) =>
        node switch
        {
            OneOf one => Class(one.Set),
            Series series => string.Concat(series.Items.Select(item => Write(item, groups))),
            Alternation alternation => $"(?:{string.Join('|', alternation.Branches.Select(branch => Write(branch, groups)))})",
            Capture capture => groups.Contains(capture.Number) ? $"({Write(capture.Body, groups)})" : Write(capture.Body, groups),
            Repetition repetition => (
                repetition.Body is OneOf ? Write(repetition.Body, groups) : $"(?:{Write(repetition.Body, groups)})"
            )
                + Quantifier(repetition.Least, repetition.Most)
                + (repetition.IsReluctant ? "?" : ""),
            Anchor { Edge: Edge.TextStart } => "^",
            Anchor { Edge: Edge.TextEnd } => "$",
            Anchor { Edge: Edge.LineStart } => @"(?:^|(?<=\n)(?=.))",
            Anchor { Edge: Edge.LineEnd } => @"(?:(?=\n)|(?<!\n)$)",
            _ => throw new UnreachableException(),
        };

    private static string Quantifier(int least, int most) =>
        (least, most) switch
        {
            (0, 1) => "?",
            (0, Repetition.Endless) => "*",
            (1, Repetition.Endless) => "+",
            (_, Repetition.Endless) => $"{{{least},}}",
            _ => least == most ? $"{{{least}}}" : $"{{{least},{most}}}",
        };

    /// <summary>
    /// Whether the pattern is only runs of single characters, all greedy or all reluctant. Then one match ends every run as late
    /// as possible and another as early as possible, so both engines pick the same one.
    /// </summary>
    private static bool IsRowOfRuns(PatternNode root) =>
        root.Descendants.All(node =>
            node is OneOf or Series or Capture or Anchor { Edge: Edge.TextStart or Edge.TextEnd } or Repetition { Body: OneOf }
        )
        && root.Descendants.OfType<Repetition>().Where(run => run.Least != run.Most).DistinctBy(run => run.IsReluctant).Count()
            <= 1;

    /// <summary>Whether the next character decides every choice, and continuing is always preferred to stopping.</summary>
    private static bool IsDeterministic(PatternNode node, CodePointSet follows)
    {
        switch (node)
        {
            case Series series:
                foreach (var item in series.Items.Reverse())
                {
                    if (!IsDeterministic(item, follows))
                        return false;
                    follows = item.MayBeEmpty ? item.First | follows : item.First;
                }

                return true;
            case Alternation alternation:
                var later = alternation.MayBeEmpty ? follows : CodePointSet.None;
                foreach (var branch in alternation.Branches.Reverse())
                {
                    if (branch.First.Overlaps(later) || !IsDeterministic(branch, follows))
                        return false;
                    later |= branch.First;
                }

                return !alternation.Branches.SkipLast(1).Any(branch => branch.MayBeEmpty);
            case Repetition repetition:
                var again = repetition.Body.First;
                return repetition is { IsReluctant: false, Body.MayBeEmpty: false }
                    && (repetition.Least == repetition.Most || !again.Overlaps(follows))
                    && IsDeterministic(repetition.Body, repetition.Most > 1 ? again | follows : follows);
            default:
                return node.Parts.All(part => IsDeterministic(part, follows));
        }
    }
}
