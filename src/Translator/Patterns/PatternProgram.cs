using System.Diagnostics;
using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Patterns;

/// <summary>The function <c>match</c> in sql/postgres/functions.sql knows these by their numbers.</summary>
internal enum Op
{
    Accept = 0,

    /// <summary>From B to C characters of set A, the most first.</summary>
    Run = 1,

    /// <summary>The same, the fewest first.</summary>
    ReluctantRun = 2,

    /// <summary>Go to A, and if that fails to B.</summary>
    Split = 3,

    /// <summary>Go to A.</summary>
    Jump = 4,

    /// <summary>Keep the position in slot A.</summary>
    Save = 5,

    /// <summary>Be at the <see cref="Patterns.Edge"/> A.</summary>
    Edge = 6,

    /// <summary>The text between slots A and A + 1.</summary>
    Reference = 7,

    /// <summary>Go to B if the position is still the one in slot A.</summary>
    LeaveIfEmpty = 8,

    /// <summary>
    /// Fail if mark A was passed at this position before, because what follows has already failed. The check is skipped if B is
    /// not 0 and the position is still the one in slot B.
    /// </summary>
    Once = 9,
}

internal record struct Instruction(Op Op, int A = 0, int B = 0, int C = 0);

/// <summary>
/// A pattern as instructions for a backtracking matcher. Without back-references it tries no state twice, so its time grows only
/// with the text's length times the program's. Group N has the slots 2N and 2N + 1.
/// </summary>
internal sealed class PatternProgram
{
    private const int MostInstructions = 100_000;

    private readonly Pattern _pattern;
    private readonly List<Instruction> _code = [];
    private readonly Dictionary<CodePointSet, int> _numbers = [];

    public PatternProgram(Pattern pattern)
    {
        (_pattern, Slots) = (pattern, 2 * (pattern.Groups + 1));
        Emit(pattern.Root, 0);
        Add(new(Op.Accept));
        Code = [.. _code];
        Sets = [.. _numbers.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
    }

    public Instruction[] Code { get; }

    public CodePointSet[] Sets { get; }

    public int Slots { get; private set; }

    public int Marks { get; private set; }

    private int Add(Instruction instruction)
    {
        if (_code.Count == MostInstructions)
            throw new PatternException("the regular expression is too large; repeat its groups less often");
        _code.Add(instruction);
        return _code.Count - 1;
    }

    /// <summary><paramref name="round"/> is the slot with the start of the innermost iteration that may be empty, or 0.</summary>
    private void Emit(PatternNode node, int round)
    {
        switch (node)
        {
            case OneOf one:
                Add(new(Op.Run, NumberOf(one.Set), 1, 1));
                break;
            case Repetition { Body: OneOf one } run when !(run.IsReluctant && run.Most == Repetition.Endless):
                Add(new(run.IsReluctant ? Op.ReluctantRun : Op.Run, NumberOf(one.Set), run.Least, run.Most));
                if (run.Least != run.Most)
                    Mark(round);
                break;
            case Repetition repetition:
                Repeat(repetition, round);
                break;
            case Series series:
                foreach (var item in series.Items)
                    Emit(item, round);
                break;
            case Alternation alternation:
                Branch(alternation.Branches, round);
                break;
            case Capture capture:
                Add(new(Op.Save, 2 * capture.Number));
                Emit(capture.Body, round);
                Add(new(Op.Save, (2 * capture.Number) + 1));
                break;
            case BackReference reference:
                Add(new(Op.Reference, 2 * reference.Number));
                break;
            case Anchor anchor:
                Add(new(Op.Edge, (int)anchor.Edge));
                break;
            default:
                throw new UnreachableException();
        }
    }

    private int NumberOf(CodePointSet set) => _numbers.TryGetValue(set, out var known) ? known : _numbers[set] = _numbers.Count;

    private void Mark(int round)
    {
        if (!_pattern.HasBackReference)
            Add(new(Op.Once, Marks++, round));
    }

    private void Branch(IReadOnlyList<PatternNode> branches, int round)
    {
        List<int> jumps = [];
        foreach (var branch in branches.SkipLast(1))
        {
            var split = Add(default);
            Emit(branch, round);
            jumps.Add(Add(default));
            _code[split] = new(Op.Split, split + 1, _code.Count);
        }

        Emit(branches[^1], round);

        jumps.ForEach(jump => _code[jump] = new(Op.Jump, _code.Count));
        Mark(round);
    }

    private void Repeat(Repetition repetition, int round)
    {
        var (body, isEndless) = (repetition.Body, repetition.Most == Repetition.Endless);
        for (var (done, start) = (0, _code.Count); done < repetition.Least && (done == 0 || _code.Count > start); done++)
            Emit(body, round);

        List<int> exits = [];
        var top = _code.Count;
        for (var left = isEndless ? 1 : repetition.Most - repetition.Least; left > 0; left--)
        {
            Mark(round);
            exits.Add(Add(new(Op.Split)));
            if (!body.MayBeEmpty)
            {
                Emit(body, round);
                continue;
            }

            var own = Slots++;
            Add(new(Op.Save, own));
            Emit(body, own);
            exits.Add(Add(new(Op.LeaveIfEmpty, own)));
        }

        if (isEndless)
            Add(new(Op.Jump, top));
        foreach (var exit in exits)
        {
            _code[exit] =
                _code[exit].Op == Op.LeaveIfEmpty ? _code[exit] with { B = _code.Count }
                : repetition.IsReluctant ? new(Op.Split, _code.Count, exit + 1)
                : new(Op.Split, exit + 1, _code.Count);
        }

        Mark(round);
    }
}
