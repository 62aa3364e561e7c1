using System.Diagnostics;
using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Binding;

/// <summary>Turns syntax into the typed tree: resolves names, checks types and spells out conversions.</summary>
internal sealed class Binder(Bindings bindings, ExpressionLimits limits)
{
    private readonly List<NameUse> _names = [];
    private Expr _context = new RootNode();
    private Expr _current = new RootNode();

    /// <summary>The variables of the quantifiers around the part being bound, outermost first.</summary>
    private readonly List<Quantifier> _quantified = [];
    private readonly List<SuspectComparison> _suspects = [];
    private bool _hasCompounds;
    private int _variableUses;

    /// <summary>The part being bound only selects or tests, so its text does not go into the result.</summary>
    private bool _selects;

    public IReadOnlyList<NameUse> Names => _hasCompounds ? [.. _names.Distinct()] : _names;

    public TextSpan? ComputedPattern { get; private set; }

    public IReadOnlyList<SuspectComparison> Suspects => _suspects;

    /// <summary>Whether the tree may have a <see cref="WrittenNumber"/>.</summary>
    public bool HasWrittenNumbers { get; private set; }

    public static string Describe(Expr value) =>
        value is Compound compound ? compound.Description : value.Type.ToString().ToLowerInvariant();

    public static ExpressionFault NotNodes(Expr value, TextSpan span, string user) =>
        new(
            $"{user} needs a node-set but is given a {Describe(value)}",
            span,
            value is Sequence ? "apply each function to the nodes, as in distinct-values(a/upper-case(.))" : null
        );

    /// <summary>The constant for a value that comes from a variable.</summary>
    public static Expr Constant(object value) =>
        value switch
        {
            string text => new StringConstant(text),
            double number => new NumberConstant(number, IsBound: true),
            bool truth => new BooleanConstant(truth),
            _ => throw new UnreachableException(),
        };

    /// <summary>Binds a column, whose context is a row's node and not the document node.</summary>
    public Expr BindColumn(ExprSyntax syntax)
    {
        _current = new CurrentNode();
        return BindRelative(syntax, new ContextNode());
    }

    private Expr BindRelative(ExprSyntax syntax, Expr context, bool selects = false)
    {
        var outer = _context;
        _context = context;
        var bound = BindPart(syntax, selects);
        _context = outer;
        return bound;
    }

    private Expr BindPart(ExprSyntax syntax, bool selects)
    {
        var outer = _selects;
        _selects |= selects;
        var bound = Bind(syntax);
        _selects = outer;
        return bound;
    }

    public Expr Bind(ExprSyntax syntax)
    {
        ExpressionLimits.CheckStack();
        var outer = _selects;
        _selects |= syntax is PathSyntax or QuantifierSyntax or ChainSyntax;
        var bound = syntax switch
        {
            NumberSyntax number => new NumberConstant(number.Value),
            LiteralSyntax literal => new StringConstant(literal.Value),
            VariableSyntax variable => Quantified(variable) ?? BindVariable(variable),
            CallSyntax call => CoreFunctions.Bind(
                new(
                    call,
                    [.. call.Arguments.Select((each, index) => BindPart(each, !CoreFunctions.CopiesText(call.Name, index)))],
                    _context,
                    _current
                )
                {
                    OnComputedPattern = span => ComputedPattern ??= span,
                },
                bindings.Strict
            ),
            NegationSyntax { Signs: var signs } negation when signs % 2 == 0 => Bind(negation.Operand).As(XPathType.Number),
            NegationSyntax negation => new Call(Function.Negate, [Bind(negation.Operand).As(XPathType.Number)]),
            ChainSyntax chain => BindChain(chain),
            FilterSyntax filter => BindFilter(filter),
            MapSyntax map => Lists.Map(BindNodes(map.Source, "'/'"), BindRelative(map.Call, new ContextNode()), map.Call.Span),
            IfSyntax choice => Choice.Of(
                BindPart(choice.Test, selects: true).As(XPathType.Boolean),
                Bind(choice.Then),
                Bind(choice.Otherwise)
            ),
            QuantifierSyntax quantifier => BindQuantifier(quantifier),
            EmptySyntax => new EmptySet(),
            PathSyntax { Start: null } path when _context.Type != XPathType.NodeSet => path.Steps
                is [{ Axis: Axis.Self, Test: KindTestSyntax { Kind: null }, Predicates: [] }]
                ? _context
                : throw NotNodes(_context, path.Span, "a step"),
            RootSyntax => new RootNode(),
            PathSyntax path => LocationPath.From(
                path.Start is null ? _context : BindNodes(path.Start, "'/'"),
                [.. path.Steps.Select(BindStep)]
            ),
            _ => throw new UnreachableException(),
        };
        _selects = outer;
        limits.CheckDepth(bound.Depth, syntax.Span);
        if (_hasCompounds |= bound is Compound || syntax is IfSyntax or QuantifierSyntax)
            CheckSize(bound, syntax.Span);
        return bound;
    }

    private Expr BindNodes(ExprSyntax syntax, string user) =>
        Bind(syntax) is var bound && bound.Type == XPathType.NodeSet ? bound : throw NotNodes(bound, syntax.Span, user);

    private Expr BindFilter(FilterSyntax filter) =>
        Bind(filter.Source) is var source && source.Type == XPathType.NodeSet
            ? new Filter(source, BindPredicates(filter.Predicates))
            : filter.Predicates.Aggregate(
                source,
                (list, predicate) =>
                    Lists.Where(list, item => AsPredicate(BindRelative(predicate, item, selects: true)), filter.Source.Span)
            );

    /// <summary><c>every</c> is bound as "there is no item that fails".</summary>
    private Expr BindQuantifier(QuantifierSyntax syntax)
    {
        if (_quantified.Count == Scopes.MostQuantifiers)
            throw new ExpressionFault(
                $"more than {Scopes.MostQuantifiers} variables of 'some' and 'every' are nested",
                syntax.Span
            );
        var uses = _variableUses;
        var source = Bind(syntax.Source);
        var usesVariable = _variableUses > uses;
        Expr Turned(Expr test) => syntax.IsEvery ? new Not(test) : test;
        Expr Test(Expr variable)
        {
            _quantified.Add(new(syntax.Variable, variable, source is Sequence list ? list.Item : source, usesVariable));
            var test = Bind(syntax.Test).As(XPathType.Boolean);
            _quantified.RemoveAt(_quantified.Count - 1);
            return Turned(test);
        }

        return Turned(Lists.Some(source, Scopes.OfQuantifier(_quantified.Count), Test));
    }

    private Expr? Quantified(VariableSyntax variable)
    {
        var quantifier = _quantified.FindLast(each => each.Name == variable.Name);
        _variableUses += quantifier is { UsesVariable: true } ? 1 : 0;
        return quantifier?.Variable;
    }

    /// <summary>Replaces each quantifier's variable by the item that it stands for, if both have the same type.</summary>
    private Expr Unquantified(Expr value) =>
        _quantified.Count == 0 || value.Type is XPathType.NodeSet or XPathType.Boolean ? value
        : _quantified.Find(each => each.Variable is Named && each.Variable == value)?.Item is { } item && item.Type == value.Type
            ? (item is Named ? Unquantified(item) : item)
        : value.MapOperands(Unquantified);

    private Expr BindChain(ChainSyntax chain)
    {
        switch (chain.Operators[0])
        {
            case Operator.Or or Operator.And:
                return new Junction(
                    chain.Operators[0],
                    [.. chain.Operands.Select(operand => Bind(operand).As(XPathType.Boolean))]
                );
            case Operator.Union:
                return new Union([.. chain.Operands.Select(operand => BindNodes(operand, "'|'"))]);
            case Operator.Intersect or Operator.Except:
                var user = $"'{chain.Operators[0].Symbol()}'";
                return chain
                    .Operators.Zip(chain.Operands.Skip(1))
                    .Aggregate(
                        BindNodes(chain.Operands[0], user),
                        (kept, next) => new SetOperation(next.First, kept, BindNodes(next.Second, user))
                    );
        }

        var compares = chain.Operators[0] < Operator.Add;
        var uses = _variableUses;
        var left = compares ? BindComparand(chain.Operands[0]) : Bind(chain.Operands[0]);
        foreach (var (index, (op, operand)) in chain.Operators.Zip(chain.Operands.Skip(1)).Index())
        {
            if (compares)
            {
                var usesOnLeft = _variableUses;
                var right = BindComparand(operand);

                // In a < b < c the second comparison has a boolean on its left that nobody wrote, so it needs no hint.
                if (!bindings.Strict)
                    _suspects.AddRange(
                        SuspectComparison
                            .Find(
                                op,
                                AsWritten(chain.Operands[index], left, usesOnLeft > uses),
                                AsWritten(operand, right, _variableUses > usesOnLeft)
                            )
                            .Where(suspect => index == 0 || suspect is NaNComparison)
                    );
                left = CompoundValues.Compare(op, left, right);
            }
            else
                left = new Arithmetic(op, left.As(XPathType.Number), Bind(operand).As(XPathType.Number));

            // Folding lets a long run of constants stay within the limit on depth.
            if (left.Depth > limits.MaxDepth / 2 && left.Needs == Needs.Nothing)
                left = ConstantFolding.Folded(left);
            limits.CheckDepth(left.Depth, operand.Span);
            if (_hasCompounds && compares)
                CheckSize(left, chain.Span);
        }

        return left;
    }

    /// <summary>A date that lacks its quotes, as in <c>2024-12-31</c>, is taken for the text that was meant.</summary>
    private Comparand AsWritten(ExprSyntax syntax, Expr bound, bool usesVariable) =>
        new(
            syntax
                is ChainSyntax
            {
                Span.Length: 10,
                Operators: [Operator.Subtract, Operator.Subtract],
                Operands: [NumberSyntax { Span.Length: 4 } year, NumberSyntax { Span.Length: 2 } month, NumberSyntax day],
            }
            && FormattableString.Invariant($"{year.Value:0000}-{month.Value:00}-{day.Value:00}") is var text
            && Dates.Instant(text, DateForm.Date) is not null
                ? new StringConstant(text)
                : Unquantified(bound),
            syntax.Span,
            usesVariable
        );

    /// <summary>Only an operand of a comparison can be a list variable, or a date variable that is more than its text.</summary>
    private Expr BindComparand(ExprSyntax syntax) =>
        syntax is VariableSyntax variable && Quantified(variable) is null && bindings.Variables is { } values
            ? CompoundValues.Bind(variable.Name, values, part => BindVariable(variable with { Name = part }))
            : Bind(syntax);

    private Expr[] BindPredicates(IReadOnlyList<ExprSyntax> predicates) =>
        [.. predicates.Select(predicate => AsPredicate(BindRelative(predicate, new ContextNode(), selects: true)))];

    private static Expr AsPredicate(Expr value) =>
        value.ResultType == XPathType.Number ? new Comparison(Operator.Equal, new ContextPosition(), value.As(XPathType.Number))
        : value is Choice choice ? choice.Select(AsPredicate)
        : value.As(XPathType.Boolean);

    private Step BindStep(StepSyntax step) => new(step.Axis, BindTest(step.Axis, step.Test), BindPredicates(step.Predicates));

    private NodeTest BindTest(Axis axis, TestSyntax syntax)
    {
        if (syntax is KindTestSyntax kindTest)
            return new(kindTest.Kind?.AsSet() ?? Kinds.All, LocalName: kindTest.Target);

        var name = (NameTestSyntax)syntax;
        var principal = axis switch
        {
            Axis.Attribute => Kinds.Attribute,
            Axis.Namespace => Kinds.Namespace,
            _ => Kinds.Element,
        };
        var uri = name switch
        {
            { Prefix: "*" } when bindings.Strict => throw LaterVersions.Construct(
                "the wildcard *:name",
                name.Span,
                $"write *[local-name() = '{name.LocalName}']"
            ),
            _ when bindings.IgnoresNamespaces => null,
            { Prefix: "*" } or { Prefix: null, LocalName: "*" } => null,
            { Prefix: { } prefix } => ResolvePrefix(prefix, name.Span),
            _ => principal == Kinds.Element ? bindings.DefaultNamespace ?? "" : "",
        };
        NodeTest test = new(principal, uri, name.LocalName == "*" ? null : name.LocalName);
        _names.Add(new(test, name.Prefix, name.Span));
        return test;
    }

    private string ResolvePrefix(string prefix, TextSpan span)
    {
        if (bindings.Namespaces?.GetValueOrDefault(prefix) is { } uri)
            return CheckedText(uri, $"the namespace of '{prefix}'", span);
        if (prefix == "xml")
            return Bindings.XmlNamespace;
        if (bindings.AcceptsAnyPrefix)
            return prefix;

        var declared = bindings.Strict ? null : bindings.RootDeclarations;
        string[] candidates = [.. declared?[prefix].Order(StringComparer.Ordinal) ?? Enumerable.Empty<string>()];
        if (candidates is [var only])
            return only;
        if (candidates.Length > 1)
        {
            throw new ExpressionFault(
                $"the documents disagree on the prefix '{prefix}' ({string.Join(", ", candidates)})",
                span,
                $"choose one with {ApiName.Of("QueryOptions.Namespaces[{0}]", prefix)}, "
                    + $"or narrow the documents with {ApiName.Of("QueryOptions.DocumentPattern")}"
            );
        }

        var prefixes = string.Join(", ", declared?.Select(group => group.Key).Order(StringComparer.Ordinal).Take(20) ?? []);
        var known = prefixes.Length > 0 ? $"; the documents declare {prefixes}" : "";
        throw new ExpressionFault(
            $"the prefix '{prefix}' is not bound",
            span,
            $"bind it with {ApiName.Of("QueryOptions.Namespaces[{0}]", prefix)}{known}"
        );
    }

    private Expr BindVariable(VariableSyntax variable)
    {
        _variableUses++;
        var plain = BindPlain(variable);
        if (bindings.Variables?.GetValueOrDefault(CompoundValues.Written(variable.Name)) is not string digits)
            return plain;

        // Equal numbers must select the same nodes, whatever their type and scale.
        var isRounded = bindings.Variables.ContainsKey(CompoundValues.Digits(variable.Name));
        if (_selects && !isRounded)
            return plain;
        HasWrittenNumbers = true;
        return new WrittenNumber(
            plain,
            BindPlain(variable with { Name = CompoundValues.Written(variable.Name) }),
            isRounded
                ? () =>
                    new(
                        $"the variable ${variable.Name} is {digits}, which XPath's numbers cannot tell from its neighbours",
                        variable.Span,
                        "compare it with a node or a string by = or !=, or pass it as a double to accept the rounding"
                    )
                : null
        );
    }

    private Expr BindPlain(VariableSyntax variable) =>
        bindings.Variables?.GetValueOrDefault(variable.Name) switch
        {
            (string or double or bool) and var value when bindings.KeepsVariables => new Variable(
                variable.Name,
                Constant(value).Type
            ),
            string text => new StringConstant(CheckedText(text, $"the variable ${variable.Name}", variable.Span)),
            (double or bool) and var value => Constant(value),
            _ when CompoundValues.IsList(variable.Name, bindings.Variables) => throw new ExpressionFault(
                $"the variable ${variable.Name} is a list, which can only be compared",
                variable.Span,
                $"write a test such as @id = ${variable.Name}"
            ),
            _ => throw new ExpressionFault(
                $"the variable ${variable.Name} is not bound",
                variable.Span,
                $"bind it with {ApiName.Of("variables[{0}]", variable.Name)}"
            ),
        };

    /// <summary>A value that may have either of two types is converted twice, so nesting such values doubles the tree.</summary>
    private static void CheckSize(Expr tree, TextSpan span)
    {
        var left = 100_000 + (50L * span.Length);
        bool Exceeds(Expr part)
        {
            ExpressionLimits.CheckStack();
            return --left < 0 || part.AnyOperand(Exceeds);
        }

        if (Exceeds(tree))
            throw new ExpressionFault(
                "the expression is too large to translate",
                span,
                "nest if, min(), max() and avg() less deeply"
            );
    }

    private static string CheckedText(string text, string owner, TextSpan span) =>
        Lexer.IndexOfForbidden(text) is >= 0 and var index
            ? throw new ExpressionFault($"{owner} holds {Lexer.Describe(text[index])}, which is not an XML character", span)
            : text;

    /// <summary>The variable of <c>some</c> or <c>every</c>, and the item that it stands for.</summary>
    private sealed record Quantifier(string Name, Expr Variable, Expr Item, bool UsesVariable);
}
