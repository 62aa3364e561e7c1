using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Patterns;

/// <summary>
/// The grammar of XML Schema 1.1, appendix G, with the additions of Functions and Operators 3.1, section 5.6.1.
/// </summary>
internal sealed class PatternParser(string text, string flags)
{
    private const int End = -1;
    private const int Deepest = 100;

    private readonly int[] _codes = [.. text.EnumerateRunes().Select(character => character.Value)];
    private readonly HashSet<int> _closed = [];
    private int _next;
    private int _depth;
    private bool _isInClass;

    public int Groups { get; private set; }

    private int Next
    {
        get
        {
            while (!_isInClass && At(_next) is ' ' or '\t' or '\r' or '\n' && Has('x'))
                _next++;
            return At(_next);
        }
    }

    public PatternNode Parse()
    {
        if (Has('q'))
            return new Series([.. _codes.Select(Literal)]);
        var root = ParseAlternation();
        return Next == End ? root : throw Fault("a ')' closes nothing");
    }

    private static PatternException Fault(string what) => new($"the regular expression is not valid: {what}");

    private bool Has(char flag) => flags.Contains(flag, StringComparison.Ordinal);

    private int At(int index) => index < _codes.Length ? _codes[index] : End;

    private int Take() => Next is not End and var code ? _codes[_next++] : throw Fault("it ends too soon");

    private bool Accept(char character) => Next == character && Take() == character;

    private CodePointSet Written(int first, int last) =>
        CodePointSet.Of((first, last)) is var set && Has('i') ? CaseMapping.WithVariants(set) : set;

    private OneOf Literal(int code) => new(Written(code, code), char.ConvertFromUtf32(code));

    private T Nested<T>(Func<T> parse)
    {
        var inner = ++_depth <= Deepest ? parse() : throw Fault($"it nests more than {Deepest} deep");
        _depth--;
        return inner;
    }

    private PatternNode ParseAlternation()
    {
        List<PatternNode> branches = [];
        do
        {
            List<PatternNode> pieces = [];
            while (Next is not (End or '|' or ')'))
                pieces.Add(ParsePiece());
            branches.Add(pieces is [var piece] ? piece : new Series(pieces));
        } while (Accept('|'));
        return branches is [var only] ? only : new Alternation(branches);
    }

    private PatternNode ParsePiece()
    {
        var atom = ParseAtom();
        if (Next is not ('?' or '*' or '+' or '{'))
            return atom;
        var (least, most) = Take() switch
        {
            '?' => (0, 1),
            '*' => (0, Repetition.Endless),
            '+' => (1, Repetition.Endless),
            _ => ParseBounds(),
        };
        return new Repetition(atom, least, most, Accept('?') && least != most);
    }

    private (int, int) ParseBounds()
    {
        var least = ParseCount();
        var most = Accept(',') ? ParseCount() ?? Repetition.Endless : least;
        if (least is null || most is null || !Accept('}'))
            throw Fault(@"a '{' must begin a count such as {2} or {2,5}; write \{ for the character");
        return least <= most ? (least.Value, most.Value) : throw Fault($"the count {{{least},{most}}} runs backwards");
    }

    /// <summary>A larger count is capped, since no text is that long.</summary>
    private int? ParseCount()
    {
        int? count = null;
        while (Next is >= '0' and <= '9')
            count = (int)Math.Min((10L * (count ?? 0)) + Take() - '0', Repetition.Endless - 1);
        return count;
    }

    private PatternNode ParseAtom() =>
        Take() switch
        {
            '(' => Nested(ParseGroup),
            '[' => new OneOf(ParseClass()),
            '.' => new OneOf(Has('s') ? CodePointSet.All : ~CodePointSet.Of("\r\n")),
            '^' => new Anchor(Has('m') ? Edge.LineStart : Edge.TextStart),
            '$' => new Anchor(Has('m') ? Edge.LineEnd : Edge.TextEnd),
            '\\' when Next is >= '1' and <= '9' => ParseBackReference(),
            '\\' => TryParseNamedClass() is { } set ? new OneOf(set) : Literal(ParseEscaped()),
            ('?' or '*' or '+' or '{') and var sign => throw Fault(
                $@"a '{(char)sign}' has nothing to repeat; write \{(char)sign} for the character"
            ),
            ('}' or ']') and var sign => throw Fault($@"a '{(char)sign}' closes nothing; write \{(char)sign} for the character"),
            var code => Literal(code),
        };

    private PatternNode ParseGroup()
    {
        var captures = !Accept('?');
        if (!captures && !Accept(':'))
            throw Fault("only (?: can follow '(?'; XPath has no look-around, and takes its flags as an argument");
        var number = captures ? ++Groups : 0;
        var body = ParseAlternation();
        if (!Accept(')'))
            throw Fault("a '(' is not closed");
        _closed.Add(number);
        return captures ? new Capture(number, body) : body;
    }

    private BackReference ParseBackReference()
    {
        var number = Take() - '0';
        while (Next is >= '0' and <= '9' && (10 * number) + Next - '0' <= Groups)
            number = (10 * number) + Take() - '0';
        return _closed.Contains(number) ? new(number) : throw Fault($@"\{number} comes before the end of group {number}");
    }

    private int ParseEscaped() =>
        Take() switch
        {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            < 128 and var sign when @"\|.?*+(){}-[]^$".Contains((char)sign, StringComparison.Ordinal) => sign,
            var other => throw Fault($@"XPath has no escape \{char.ConvertFromUtf32(other)}"),
        };

    /// <summary>After a backslash.</summary>
    private CodePointSet? TryParseNamedClass()
    {
        if (Next is not ('p' or 'P'))
        {
            var escaped = CharacterClasses.Escaped(Next);
            _next += escaped is null ? 0 : 1;
            return escaped;
        }

        var (isOpposite, name) = (Take() == 'P', "");
        if (!Accept('{'))
            throw Fault(@"\p needs a name in braces, as in \p{Lu}");
        while (!Accept('}'))
            name += char.ConvertFromUtf32(Take());
        var set = CharacterClasses.Named(name) ?? throw Fault($"Unicode has no category or block '{name}'");
        return isOpposite ? ~set : set;
    }

    /// <summary>After a '['.</summary>
    private CodePointSet ParseClass()
    {
        var wasInClass = _isInClass;
        _isInClass = true;
        var isOpposite = Accept('^');
        List<CodePointSet> parts = [];
        do parts.Add(ParseClassPart());
        while (Next != ']' && !(Next == '-' && At(_next + 1) == '['));

        var set = CodePointSet.Of(parts.SelectMany(part => part.Ranges));
        set = (isOpposite ? ~set : set) - (Accept('-') && Accept('[') ? Nested(ParseClass) : CodePointSet.None);
        if (!Accept(']'))
            throw Fault("a subtraction must end its class");
        _isInClass = wasInClass;
        return set;
    }

    private CodePointSet ParseClassPart()
    {
        if (Next == End)
            throw Fault("a '[' is not closed");
        var start = Take();
        if (start == '\\' && TryParseNamedClass() is { } named)
            return named;
        var first = Character(start);
        if (Next != '-' || At(_next + 1) is '[' or ']' || (At(_next + 1) == '-' && At(_next + 2) == '['))
            return Written(first, first);
        _next++;
        if (start == '-' || Next == '-')
            throw Fault(@"write \- for a hyphen at the end of a range");
        var last = Character(Take());
        return first <= last ? Written(first, last) : throw Fault("a range of characters runs backwards");

        int Character(int code) =>
            code switch
            {
                '\\' => ParseEscaped(),
                '[' or ']' => throw Fault($@"write \{(char)code} for that character in a class"),
                _ => code,
            };
    }
}
