namespace XPathSql.Translator.Syntax;

/// <summary>The grammar of XPath 1.0, sections 2 and 3, and a few additions where that has no valid expression.</summary>
internal sealed class Parser
{
    private const int UnionPrecedence = 7;
    private static readonly StepSyntax AnyDescendant = new(Axis.DescendantOrSelf, new KindTestSyntax(null), []);

    private readonly Lexer _lexer;
    private readonly ExpressionLimits _limits;
    private readonly bool _isStrict;
    private Token _token;
    private Token? _peeked;
    private TextSpan _previous;
    private int _depth;

    private Parser(string text, ExpressionLimits limits, bool isStrict)
    {
        _lexer = new Lexer(text);
        _limits = limits;
        _isStrict = isStrict;
        _token = _lexer.Read();
    }

    private Token Peek => _peeked ??= _lexer.Read();

    private bool AtCall =>
        _token.Kind == TokenKind.Name && Peek.Is("(") && !IsKindTest(_token.Text) && !_token.Text.Contains('*');

    private bool AtStep => _token.Kind == TokenKind.Name || _token.Is("@") || _token.Is(".") || _token.Is("..");

    /// <summary>
    /// The keyword at this token, if any. These words are ordinary names unless a bracket or a variable follows.
    /// </summary>
    private string? KeywordHere =>
        _token.Kind == TokenKind.Name
        && (
            _token.Text == "if"
                ? Peek.Is("(")
                : _token.Text is "for" or "let" or "some" or "every" && Peek.Kind == TokenKind.Variable
        )
            ? _token.Text
            : null;

    public static ExprSyntax Parse(string text, ExpressionLimits limits, bool isStrict)
    {
        limits.CheckLength(text);
        var parser = new Parser(text, limits, isStrict);
        var expression = parser.ParseExpression();
        return parser._token.Kind == TokenKind.End ? expression : throw parser.Expected("an operator or the end");
    }

    /// <summary>The prefixes of an expression's name tests. For one that is not valid, those before the mistake.</summary>
    public static List<string> PrefixesIn(string text, ExpressionLimits limits)
    {
        List<string> prefixes = [];
        try
        {
            limits.CheckLength(text);
            if (text.Contains(':', StringComparison.Ordinal))
                new Parser(text, limits, isStrict: false) { Prefixes = prefixes }.ParseExpression();
        }
        catch (ExpressionFault)
        {
            // Binding it will report the mistake.
        }
        return prefixes;
    }

    private List<string>? Prefixes { get; init; }

    private static bool IsKindTest(string name) => name is "node" or "text" or "comment" or "processing-instruction";

    private (Operator Operator, int Precedence) OperatorHere() =>
        _token.Kind is not (TokenKind.Name or TokenKind.Symbol)
            ? default
            : _token.Text switch
            {
                "or" => (Operator.Or, 1),
                "and" => (Operator.And, 2),
                "=" => (Operator.Equal, 3),
                "!=" => (Operator.NotEqual, 3),
                "<" => (Operator.Less, 4),
                "<=" => (Operator.LessOrEqual, 4),
                ">" => (Operator.Greater, 4),
                ">=" => (Operator.GreaterOrEqual, 4),
                "+" => (Operator.Add, 5),
                "-" => (Operator.Subtract, 5),
                "*" => (Operator.Multiply, 6),
                "div" => (Operator.Divide, 6),
                "mod" => (Operator.Modulo, 6),
                "|" => (Operator.Union, UnionPrecedence),
                "intersect" when !_isStrict => (Operator.Intersect, UnionPrecedence + 1),
                "except" when !_isStrict => (Operator.Except, UnionPrecedence + 1),
                _ => default,
            };

    private ExprSyntax ParseExpression()
    {
        _limits.CheckDepth(++_depth, _token.Span);
        var expression = KeywordHere switch
        {
            null => ParseOperators(1),
            "for" => throw LaterVersions.Construct(
                "the 'for' expression",
                _token.Span,
                "write a function as a step, as in a/string(b)"
            ),
            "let" => throw LaterVersions.Construct("the 'let' expression", _token.Span, version: "XPath 3"),
            var keyword when _isStrict => throw LaterVersions.RefusedWhenStrict($"the '{keyword}' expression", _token.Span),
            "if" => ParseIf(),
            _ => ParseQuantifier(Advance()),
        };
        _depth--;
        return expression;
    }

    private IfSyntax ParseIf()
    {
        var start = Advance().Span;
        Expect("(");
        var test = ParseExpression();
        Expect(")");
        return new(test, ParseAfter("then"), ParseAfter("else"), start.Through(_previous));
    }

    private QuantifierSyntax ParseQuantifier(Token keyword)
    {
        ExpressionLimits.CheckStack();
        var variable = _token.Kind == TokenKind.Variable ? Advance().Text : throw Expected("a variable");
        var source = ParseAfter("in");
        var test = Accept(",") ? ParseQuantifier(keyword) : ParseAfter("satisfies");
        return new(keyword.Text == "every", variable, source, test, keyword.Span.Through(_previous));
    }

    private ExprSyntax ParseAfter(string keyword)
    {
        if (_token.Kind != TokenKind.Name || _token.Text != keyword)
            throw Expected($"'{keyword}'");
        Advance();
        return ParseExpression();
    }

    private ExprSyntax ParseOperators(int weakest)
    {
        var left = weakest <= UnionPrecedence && _token.Is("-") ? ParseNegation() : ParsePath();
        while (OperatorHere().Precedence is var precedence && precedence >= weakest)
        {
            List<ExprSyntax> operands = [left];
            List<Operator> operators = [];
            while (OperatorHere() is var here && here.Precedence == precedence)
            {
                Advance();
                operators.Add(here.Operator);
                operands.Add(ParseOperators(precedence + 1));
            }

            left = new ChainSyntax(operands, operators, left.Span.Through(_previous));
        }

        return left;
    }

    private NegationSyntax ParseNegation()
    {
        var start = _token.Span;
        var signs = 0;
        while (Accept("-"))
            signs++;
        return new(signs, ParseOperators(UnionPrecedence), start.Through(_previous));
    }

    private ExprSyntax ParsePath()
    {
        var span = _token.Span;
        ExprSyntax? start = null;
        List<StepSyntax> steps = [];
        if (KeywordHere is { } keyword)
            throw _isStrict
                ? LaterVersions.RefusedWhenStrict($"the '{keyword}' expression", span)
                : new($"this '{keyword}' expression needs brackets around it", span);
        if (_token.Is("/"))
        {
            start = new RootSyntax(Advance().Span);
            if (!AtStep && !_token.Is("("))
                return start;
            AddStep();
        }
        else if (_token.Is("//"))
            start = new RootSyntax(span);
        else if (AtStep && !AtCall)
            steps.Add(ParseStep());
        else
            start = ParseFilter();

        while (_token.Is("/") || _token.Is("//"))
        {
            if (Advance().Is("//"))
                steps.Add(AnyDescendant);
            AddStep();
        }

        return SoFar();

        ExprSyntax SoFar() =>
            start is not null && steps.Count == 0 ? start : new PathSyntax(start, steps, span.Through(_previous));

        void AddStep()
        {
            if (AtCall && !_isStrict)
                (start, steps) = (new MapSyntax(SoFar(), ParseFilter(), span.Through(_previous)), []);
            else
                steps.Add(ParseStep());
        }
    }

    private StepSyntax ParseStep()
    {
        if (_token.Is(".") || _token.Is(".."))
        {
            var dots = Advance();
            var (axis, spelled) = dots.Is(".") ? (Axis.Self, "self") : (Axis.Parent, "parent");
            if (_token.Is("["))
                throw LaterVersions.Construct($"a predicate after '{dots.Text}'", _token.Span, $"write {spelled}::node()[…]");
            return new(axis, new KindTestSyntax(null), []);
        }

        return new(ParseAxis(), ParseTest(), ParsePredicates());
    }

    private Axis ParseAxis()
    {
        if (Accept("@"))
            return Axis.Attribute;
        if (_token.Kind != TokenKind.Name || !Peek.Is("::"))
            return Axis.Child;
        var name = Advance();
        Advance();
        if (Array.IndexOf(Axes.Names, name.Text) is >= 0 and var index)
            return (Axis)index;
        var advice = Spelling.Nearest(name.Text, Axes.Names) is { } near ? $"did you mean {near}?" : null;
        throw new ExpressionFault($"unknown axis '{name.Text}'", name.Span, advice);
    }

    private TestSyntax ParseTest()
    {
        if (_token.Is("("))
            throw LaterVersions.Construct(
                "a bracketed expression as a step",
                _token.Span,
                "write a/b | a/c for a/(b | c), and put a function around any other, as in a/number(b * c) or a/string(if ...)"
            );
        if (_token.Kind != TokenKind.Name)
            throw Expected("a name or a node test");
        if (AtCall)
            throw LaterVersions.Function(_token.Text, _token.Span)
                ?? (
                    _isStrict
                        ? LaterVersions.RefusedWhenStrict("a function call as a step", _token.Span)
                        : Expected("a name or a node test")
                );

        var name = Advance();
        if (!IsKindTest(name.Text) || !Accept("("))
        {
            var colon = name.Text.IndexOf(':', StringComparison.Ordinal);
            if (colon >= 0)
                Prefixes?.Add(name.Text[..colon]);
            return new NameTestSyntax(colon < 0 ? null : name.Text[..colon], name.Text[(colon + 1)..], name.Span);
        }

        KindTestSyntax test = name.Text switch
        {
            "node" => new(null),
            "text" => new(NodeKind.Text),
            "comment" => new(NodeKind.Comment),
            _ => new(NodeKind.ProcessingInstruction, _token.Kind == TokenKind.Literal ? Advance().Text : null),
        };
        Expect(")");
        return test;
    }

    private List<ExprSyntax> ParsePredicates()
    {
        List<ExprSyntax> predicates = [];
        while (Accept("["))
        {
            predicates.Add(ParseExpression());
            Expect("]");
        }

        return predicates;
    }

    private ExprSyntax ParseFilter()
    {
        var start = _token.Span;
        var primary = ParsePrimary();
        var predicates = ParsePredicates();
        return predicates.Count == 0 ? primary : new FilterSyntax(primary, predicates, start.Through(_previous));
    }

    private ExprSyntax ParsePrimary()
    {
        switch (_token.Kind)
        {
            case TokenKind.Number:
                return new NumberSyntax(XPathNumber.Parse(_token.Text), Advance().Span);
            case TokenKind.Literal:
                return new LiteralSyntax(_token.Text, Advance().Span);
            case TokenKind.Variable:
                return new VariableSyntax(_token.Text, Advance().Span);
            case TokenKind.Name:
                return ParseCall();
        }

        if (!Accept("("))
            throw Expected("an expression");
        if (_token.Is(")"))
            return _isStrict
                ? throw LaterVersions.RefusedWhenStrict("the empty sequence", _previous.Through(_token.Span))
                : new EmptySyntax(_previous.Through(Advance().Span));
        var inner = ParseExpression();
        if (_token.Is(","))
            throw LaterVersions.Construct("a sequence", _token.Span, "join node-sets with |, and tests with 'or'");
        Expect(")");
        return inner;
    }

    private CallSyntax ParseCall()
    {
        var name = Advance();
        if (!_isStrict && name.Text is ['f', 'n', ':', .. var local])
            name = name with { Text = local };
        if (LaterVersions.Function(name.Text, name.Span) is { } fault)
            throw fault;
        Advance();
        List<ExprSyntax> arguments = [];
        if (!_token.Is(")"))
        {
            do arguments.Add(ParseExpression());
            while (Accept(","));
        }

        Expect(")");
        return new(name.Text, name.Span, arguments, name.Span.Through(_previous));
    }

    private Token Advance()
    {
        var token = _token;
        (_previous, _token, _peeked) = (token.Span, Peek, null);
        return token;
    }

    private bool Accept(string symbol)
    {
        if (!_token.Is(symbol))
            return false;
        Advance();
        return true;
    }

    private void Expect(string symbol)
    {
        if (!Accept(symbol))
            throw Expected($"'{symbol}'");
    }

    private ExpressionFault Expected(string what) => LaterVersions.Operator(_token) ?? new($"expected {what}", _token.Span);
}
