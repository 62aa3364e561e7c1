using System.Collections;
using System.Diagnostics;
using System.Text;
using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Patterns;

/// <summary>
/// Runs a <see cref="PatternProgram"/>, on one thread at a time. .NET's own engine reads UTF-16 units and not characters, and
/// cannot be cancelled.
/// </summary>
/// <param name="pattern">What to look for.</param>
/// <param name="checkStop">Called every few microseconds, and stops the matcher by throwing.</param>
internal sealed class PatternMatcher(Pattern pattern, Action? checkStop = null)
{
    private const int StepsBetweenChecks = 4096;
    private const int MostMarks = 1 << 29;

    private readonly Instruction[] _code = pattern.Program.Code;
    private readonly int[] _slots = new int[pattern.Program.Slots];

    /// <summary>
    /// Where to resume after a failure: at each position up to the last in turn. A negative target restores a slot.
    /// </summary>
    private readonly Stack<(int Target, int Position, int Last)> _choices = [];

    private string? _replacement;
    private List<object> _pieces = [];
    private int[] _text = [];
    private int _length;
    private BitArray? _passed;
    private long _steps;
    private long _nextCheck;
    private long _stepsAtStart;

    public bool IsMatch(string text) => Read(text) && Find(0);

    public string Replace(string text, string replacement)
    {
        if (_replacement != replacement)
            (_pieces, _replacement) = (pattern.Pieces(replacement), replacement);
        if (!Read(text))
            return text;
        var (result, copied) = (new StringBuilder(), 0);
        for (; Find(copied); copied = _slots[1])
        {
            Append(result, copied, _slots[0]);
            foreach (var piece in _pieces)
            {
                if (piece is int group)
                    Append(result, _slots[2 * group], _slots[(2 * group) + 1]);
                else
                    result.Append((string)piece);
            }
        }

        Append(result, copied, _length);
        return result.ToString();
    }

    private void Append(StringBuilder result, int start, int end)
    {
        Span<char> units = stackalloc char[2];
        for (var at = start; at < end; at++)
            result.Append(units[..new Rune(_text[at]).EncodeToUtf16(units)]);
    }

    /// <summary>Loads the text. False if it lacks a fixed part, and so cannot match.</summary>
    private bool Read(string text)
    {
        if (!pattern.IgnoresCase && pattern.FixedParts is [_, ..] parts && !parts.Any(text.Contains))
            return false;
        (_text, _length) = (_text.Length < text.Length ? new int[text.Length] : _text, 0);
        foreach (var character in text.EnumerateRunes())
            _text[_length++] = character.Value;
        (_passed, _stepsAtStart) = (null, _steps);
        return true;
    }

    private bool Find(int from)
    {
        _choices.Clear();
        Array.Clear(_slots);
        var last = _code[0] is { Op: Op.Edge, A: (int)Edge.TextStart } ? 0 : _length;
        var first = pattern.Root.MayBeEmpty ? null : pattern.Root.First;
        for (var start = from; start <= last; start++)
        {
            if ((first is null || (start < _length && first.Contains(_text[start]))) && MatchesAt(start))
                return true;
        }

        return false;
    }

    private bool MatchesAt(int start)
    {
        var (next, at) = (0, start);
        while (_code[next].Op != Op.Accept)
        {
            if (++_steps > _nextCheck)
                Check();
            if (!Step(ref next, ref at) && !Backtrack(out next, out at))
                return false;
        }

        (_slots[0], _slots[1]) = (start, at);
        return true;
    }

    /// <summary>Starts to remember failed states once a match has taken long. Most matches end sooner.</summary>
    private void Check()
    {
        _nextCheck = _steps + StepsBetweenChecks;
        checkStop?.Invoke();
        var marks = (long)pattern.Program.Marks * (_length + 1);
        if (_passed is null && _steps - _stepsAtStart > StepsBetweenChecks + (marks / 64) && marks is > 0 and <= MostMarks)
            _passed = new((int)marks);
    }

    private bool Step(ref int next, ref int at)
    {
        var (op, a, b, _) = _code[next++];
        switch (op)
        {
            case Op.Run or Op.ReluctantRun:
                return Run(next, ref at);
            case Op.Split:
                _choices.Push((b, at, at));
                next = a;
                return true;
            case Op.Jump:
                next = a;
                return true;
            case Op.Save:
                _choices.Push((~a, _slots[a], 0));
                _slots[a] = at;
                return true;
            case Op.Edge:
                return IsAt((Edge)a, at);
            case Op.Reference:
                return Repeats(_slots[a], _slots[a + 1], ref at);
            case Op.LeaveIfEmpty:
                next = _slots[a] == at ? b : next;
                return true;
            case Op.Once:
                return _passed is null || (b != 0 && _slots[b] == at) || Pass(_passed, MarkAt(a, at));
            default:
                throw new UnreachableException();
        }
    }

    private static bool Pass(BitArray passed, int mark) => !passed[mark] && (passed[mark] = true);

    private int MarkAt(int mark, int at) => (mark * (_length + 1)) + at;

    /// <summary>An unbounded run tries its longest end first, so no end beyond one that has failed can succeed.</summary>
    private bool Run(int next, ref int at)
    {
        var (op, number, least, most) = _code[next - 1];
        if (least > _length - at)
            return false;
        var (set, shortest, limit, end) = (pattern.Program.Sets[number], at + least, at + Math.Min(most, _length - at), at);
        var failed = most == Repetition.Endless ? _passed : null;
        while (end < limit && set.Contains(_text[end]) && (end < shortest || failed?[MarkAt(_code[next].A, end + 1)] != true))
            end++;
        _steps += end - at;
        if (end < shortest)
            return false;
        if (end > shortest)
            _choices.Push(op == Op.Run ? (next, end - 1, shortest) : (next, shortest + 1, end));
        at = op == Op.Run ? end : shortest;
        return true;
    }

    private bool IsAt(Edge edge, int at) =>
        edge switch
        {
            Edge.TextStart => at == 0,
            Edge.TextEnd => at == _length,
            Edge.LineStart => at == 0 || (at < _length && _text[at - 1] == '\n'),
            Edge.LineEnd => at < _length ? _text[at] == '\n' : at == 0 || _text[at - 1] != '\n',
            _ => throw new UnreachableException(),
        };

    private bool Repeats(int start, int end, ref int at)
    {
        for (; start < end; start++, at++, _steps++)
        {
            if (
                at == _length
                || !(_text[start] == _text[at] || (pattern.IgnoresCase && CaseMapping.Variants[_text[start]].Contains(_text[at])))
            )
                return false;
        }

        return true;
    }

    private bool Backtrack(out int next, out int at)
    {
        while (_choices.TryPop(out var choice))
        {
            (next, at, var last) = choice;
            if (next < 0)
            {
                _slots[~next] = at;
                continue;
            }

            if (at != last)
                _choices.Push((next, at + Math.Sign(last - at), last));
            return true;
        }

        (next, at) = (0, 0);
        return false;
    }
}
