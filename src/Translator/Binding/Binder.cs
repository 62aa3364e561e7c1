using System.Diagnostics;
using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Binding;

/// <summary>Turns syntax into the typed tree: resolves names, checks types and spells out conversions.</summary>
internal sealed class Binder(Bindings bindings, ExpressionLimits limits)
{
    private readonly List<NameUse> _names = [];
    private Expr _context = new RootNode();
    private Expr _current = new RootNode();

    public IReadOnlyList<NameUse> Names => _names;

    public static ExpressionFault NotNodes(Expr value, TextSpan span, string user) =>
        new($"{user} needs a node-set but is given a {value.Type.ToString().ToLowerInvariant()}", span);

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
        return BindRelative(syntax);
    }

    private Expr BindRelative(ExprSyntax syntax)
    {
        var outer = _context;
        _context = new ContextNode();
        var bound = Bind(syntax);
        _context = outer;
        return bound;
    }

    public Expr Bind(ExprSyntax syntax)
    {
        ExpressionLimits.CheckStack();
        var bound = syntax switch
        {
            NumberSyntax number => new NumberConstant(number.Value),
            LiteralSyntax literal => new StringConstant(literal.Value),
            VariableSyntax variable => BindVariable(variable),
            CallSyntax call => CoreFunctions.Bind(call, [.. call.Arguments.Select(Bind)], _context, _current, bindings.Strict),
            NegationSyntax { Signs: var signs } negation when signs % 2 == 0 => Bind(negation.Operand).As(XPathType.Number),
            NegationSyntax negation => new Call(Function.Negate, [Bind(negation.Operand).As(XPathType.Number)]),
            ChainSyntax chain => BindChain(chain),
            FilterSyntax filter => new Filter(BindNodes(filter.Source, "a predicate"), BindPredicates(filter.Predicates)),
            RootSyntax => new RootNode(),
            PathSyntax path => LocationPath.From(
                path.Start is null ? _context : BindNodes(path.Start, "'/'"),
                [.. path.Steps.Select(BindStep)]
            ),
            _ => throw new UnreachableException(),
        };
        limits.CheckDepth(bound.Depth, syntax.Span);
        return bound;
    }

    private Expr BindNodes(ExprSyntax syntax, string user) =>
        Bind(syntax) is var bound && bound.Type == XPathType.NodeSet ? bound : throw NotNodes(bound, syntax.Span, user);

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
        }

        var compares = chain.Operators[0] < Operator.Add;
        var left = compares ? BindComparand(chain.Operands[0]) : Bind(chain.Operands[0]);
        foreach (var (op, operand) in chain.Operators.Zip(chain.Operands.Skip(1)))
        {
            left = compares
                ? CompoundValues.Compare(op, left, BindComparand(operand))
                : new Arithmetic(op, left.As(XPathType.Number), Bind(operand).As(XPathType.Number));

            // A run of constants may be as long as it likes: it costs no depth once it is a number.
            if (left.Depth > limits.MaxDepth / 2 && left.Needs == Needs.Nothing)
                left = Rewrites.Rewriter.Apply(left, [new Rewrites.FoldConstants()], []);
            limits.CheckDepth(left.Depth, operand.Span);
        }

        return left;
    }

    /// <summary>Only here can a variable be a list, or be a date and not just its text.</summary>
    private Expr BindComparand(ExprSyntax syntax) =>
        syntax is VariableSyntax variable && bindings.Variables is { } values
            ? CompoundValues.Bind(variable.Name, values, part => BindVariable(variable with { Name = part }))
            : Bind(syntax);

    private Expr[] BindPredicates(IReadOnlyList<ExprSyntax> predicates) =>
        [
            .. predicates
                .Select(BindRelative)
                .Select(predicate =>
                    predicate.Type == XPathType.Number
                        ? new Comparison(Operator.Equal, new ContextPosition(), predicate)
                        : predicate.As(XPathType.Boolean)
                ),
        ];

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
                $"choose one with QueryOptions.Namespaces[{prefix}], or narrow the documents with QueryOptions.DocumentPattern"
            );
        }

        var prefixes = string.Join(", ", declared?.Select(group => group.Key).Order(StringComparer.Ordinal).Take(20) ?? []);
        var known = prefixes.Length > 0 ? $"; the documents declare {prefixes}" : "";
        throw new ExpressionFault(
            $"the prefix '{prefix}' is not bound",
            span,
            $"bind it with QueryOptions.Namespaces[{prefix}]{known}"
        );
    }

    private Expr BindVariable(VariableSyntax variable) =>
        bindings.Variables?.GetValueOrDefault(variable.Name) switch
        {
            (string or double or bool) and var value when bindings.KeepsVariables => new Variable(
                variable.Name,
                Constant(value).Type
            ),
            string text => new StringConstant(CheckedText(text, $"the variable ${variable.Name}", variable.Span)),
            (double or bool) and var value => Constant(value),
            InexactNumber inexact => throw new ExpressionFault(
                $"the variable ${variable.Name} is {inexact.Digits}, which XPath's numbers cannot tell from its neighbours",
                variable.Span,
                "pass it as a string to compare it exactly, or as a double to accept the rounding"
            ),
            _ when CompoundValues.IsList(variable.Name, bindings.Variables) => throw new ExpressionFault(
                $"the variable ${variable.Name} is a list, which can only be compared",
                variable.Span,
                $"write a test such as @id = ${variable.Name}"
            ),
            _ => throw new ExpressionFault(
                $"the variable ${variable.Name} is not bound",
                variable.Span,
                $"bind it with variables[{variable.Name}]"
            ),
        };

    private static string CheckedText(string text, string owner, TextSpan span) =>
        Lexer.IndexOfForbidden(text) is >= 0 and var index
            ? throw new ExpressionFault($"{owner} holds {Lexer.Describe(text[index])}, which is not an XML character", span)
            : text;
}
