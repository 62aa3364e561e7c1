using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Binding;

/// <summary>The core function library of section 4, and the additions to it.</summary>
internal static class CoreFunctions
{
    private static readonly Definition[] Definitions =
    [
        new("last", 0, 0, call => call.Context is RootNode ? new NumberConstant(1) : new ContextSize()),
        new("position", 0, 0, call => call.Context is RootNode ? new NumberConstant(1) : new ContextPosition()),
        new("count", 1, 1, call => new Aggregate(Reduction.Count, call.Nodes())),
        new(
            "id",
            1,
            1,
            call => new IdLookup(call.First.Type == XPathType.NodeSet ? call.First : call.First.As(XPathType.String))
        ),
        new("local-name", 0, 1, call => new FirstNode(Property.LocalName, call.Nodes())),
        new("namespace-uri", 0, 1, call => new FirstNode(Property.NamespaceUri, call.Nodes())),
        new("name", 0, 1, call => new FirstNode(Property.Name, call.Nodes())),
        new("string", 0, 1, call => call.First.As(XPathType.String)),
        new("concat", 2, int.MaxValue, OfStrings(Function.Concat)),
        new("starts-with", 2, 2, OfStrings(Function.StartsWith)),
        new("contains", 2, 2, OfStrings(Function.Contains)),
        new("substring-before", 2, 2, OfStrings(Function.SubstringBefore)),
        new("substring-after", 2, 2, OfStrings(Function.SubstringAfter)),
        new("substring", 2, 3, call => new Call(Function.Substring, call.As(XPathType.String, XPathType.Number))),
        new("string-length", 0, 1, OfStrings(Function.StringLength)),
        new("normalize-space", 0, 1, OfStrings(Function.NormalizeSpace)),
        new("translate", 3, 3, OfStrings(Function.Translate)),
        new("boolean", 1, 1, call => call.First.As(XPathType.Boolean)),
        new("not", 1, 1, call => new Not(call.First.As(XPathType.Boolean))),
        new("true", 0, 0, _ => new BooleanConstant(true)),
        new("false", 0, 0, _ => new BooleanConstant(false)),
        new("lang", 1, 1, call => Lang(call.First.As(XPathType.String), call.Context)),
        new("number", 0, 1, call => call.First.As(XPathType.Number)),
        new("sum", 1, 1, call => new Aggregate(Reduction.Sum, call.Nodes())),
        new("floor", 1, 1, OfNumber(Function.Floor)),
        new("ceiling", 1, 1, OfNumber(Function.Ceiling)),
        new("round", 1, 1, OfNumber(Function.Round)),
        new("current", 0, 0, call => call.Current) { Origin = "XSLT" },
        new("generate-id", 0, 1, call => new FirstNode(Property.Identity, call.Nodes())) { Origin = "XSLT" },
    ];

    public static Expr Bind(CallSyntax call, IReadOnlyList<Expr> arguments, Expr context, Expr current, bool strict)
    {
        if (Array.Find(Definitions, each => each.Name == call.Name) is not { } function)
        {
            var near = Spelling.Nearest(call.Name, Definitions.Select(each => each.Name));
            throw new ExpressionFault(
                $"unknown function {call.Name}()",
                call.NameSpan,
                near is null ? null : $"did you mean {near}()?"
            );
        }

        if (strict && function.Origin is { } origin)
            throw LaterVersions.Construct($"{call.Name}()", call.NameSpan, "leave out QueryOptions.Strict", origin);
        return arguments.Count >= function.Least && arguments.Count <= function.Most
            ? function.Bind(new(call, arguments, context, current))
            : throw new ExpressionFault($"{call.Name}() takes {function.Arity} but is given {arguments.Count}", call.Span);
    }

    private static Func<Invocation, Expr> OfStrings(Function function) =>
        call => new Call(function, call.As(XPathType.String, XPathType.String));

    private static Func<Invocation, Expr> OfNumber(Function function) =>
        call => new Call(function, [call.First.As(XPathType.Number)]);

    /// <summary>The nearest <c>xml:lang</c> exists and, with a hyphen added, starts with the language and a hyphen.</summary>
    private static Junction Lang(Expr language, Expr context)
    {
        Step attribute = new(Axis.Attribute, new NodeTest(Kinds.Attribute, Bindings.XmlNamespace, "lang"));
        Expr[] nearest =
        [
            new Exists(new LocationPath(new ContextNode(), [attribute])),
            new Comparison(Operator.Equal, new ContextPosition(), new NumberConstant(1)),
        ];
        LocationPath declared = new(context, [new(Axis.AncestorOrSelf, new(Kinds.Element), nearest), attribute]);
        static Call Tag(Expr text) => new(Function.FoldCase, [new Call(Function.Concat, [text, new StringConstant("-")])]);
        return new(
            Operator.And,
            [new Call(Function.StartsWith, [Tag(declared.As(XPathType.String)), Tag(language)]), new Exists(declared)]
        );
    }

    /// <summary>A function, the least and most arguments that it takes, and the typed tree that a call of it becomes.</summary>
    private sealed record Definition(string Name, int Least, int Most, Func<Invocation, Expr> Bind)
    {
        /// <summary>The language that it comes from, if that is not XPath 1.0.</summary>
        public string? Origin { get; init; }

        public string Arity =>
            (Least, Most) switch
            {
                (0, 0) => "no arguments",
                (0, _) => $"at most {Counted(Most)}",
                (_, int.MaxValue) => $"at least {Counted(Least)}",
                _ => Least == Most ? Counted(Most) : $"{Least} or {Counted(Most)}",
            };

        private static string Counted(int count) => count == 1 ? "1 argument" : $"{count} arguments";
    }

    private sealed record Invocation(CallSyntax Syntax, IReadOnlyList<Expr> Arguments, Expr Context, Expr Current)
    {
        /// <summary>The context node stands in for a first argument that is left out.</summary>
        public Expr First => Arguments.Count > 0 ? Arguments[0] : Context;

        public Expr Nodes() =>
            First.Type == XPathType.NodeSet ? First : throw Binder.NotNodes(First, Syntax.Arguments[0].Span, $"{Syntax.Name}()");

        public Expr[] As(XPathType first, XPathType rest) =>
            [First.As(first), .. Arguments.Skip(1).Select(argument => argument.As(rest))];
    }
}
