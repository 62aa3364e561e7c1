using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Binding;

/// <summary>The core function library of section 4, and the additions to it.</summary>
internal static class CoreFunctions
{
    private const string Second = "XPath 2.0";

    private static readonly Definition[] Definitions =
    [
        new("last", 0, 0, call => call.Context is RootNode ? new NumberConstant(1) : new ContextSize()),
        new("position", 0, 0, call => call.Context is RootNode ? new NumberConstant(1) : new ContextPosition()),
        new(
            "count",
            1,
            1,
            call => call.First is Compound ? Lists.Count(call.First) : new Aggregate(Reduction.Count, call.Nodes())
        ),
        new("id", 1, 1, call => Lists.Identified(call.First)),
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
        new("lang", 1, 1, call => Lang(call.First.As(XPathType.String), call.ContextNode())),
        new("number", 0, 1, call => call.First.As(XPathType.Number)),
        new("sum", 1, 1, call => call.First is Compound ? Lists.Sum(call.First) : new Aggregate(Reduction.Sum, call.Nodes())),
        new("floor", 1, 1, OfNumber(Function.Floor)),
        new("ceiling", 1, 1, OfNumber(Function.Ceiling)),
        new("round", 1, 1, OfNumber(Function.Round)),
        new("current", 0, 0, call => call.Current, "XSLT"),
        new("generate-id", 0, 1, call => new FirstNode(Property.Identity, call.Nodes()), "XSLT"),
        new("ends-with", 2, 2, OfStrings(Function.EndsWith), Second),
        new("lower-case", 1, 1, OfStrings(Function.LowerCase), Second),
        new("upper-case", 1, 1, OfStrings(Function.UpperCase), Second),
        new("matches", 2, 3, call => call.WithPattern(Function.Matches), Second),
        new("replace", 3, 4, call => call.WithPattern(Function.Replace), Second),
        new("string-join", 1, 2, call => Lists.Join(call.First, call.TextOrEmpty(1)), Second),
        new("contains-token", 2, 2, call => Lists.ContainsToken(call.First, call.TextOrEmpty(1)), "XPath 3"),
        new("abs", 1, 1, OfNumber(Function.Abs), Second),
        new("min", 1, 1, call => Lists.Extreme(Gathering.Least, call.First), Second),
        new("max", 1, 1, call => Lists.Extreme(Gathering.Greatest, call.First), Second),
        new("avg", 1, 1, call => Lists.Average(call.First), Second),
        new("exists", 1, 1, call => Lists.HasItems(call.First), Second),
        new("empty", 1, 1, call => new Not(Lists.HasItems(call.First)), Second),
        new("distinct-values", 1, 1, call => Lists.Distinct(call.First, call.Syntax.Span), Second),
        new("xs:date", 1, 1, call => Dates.Read(call.First, DateForm.Date, call.Syntax.Span), Second),
        new("xs:dateTime", 1, 1, call => Dates.Read(call.First, DateForm.DateTime, call.Syntax.Span), Second),
    ];

    public static Expr Bind(Invocation invocation, bool strict)
    {
        var (call, arguments, _, _) = invocation;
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
            throw LaterVersions.RefusedWhenStrict($"{call.Name}()", call.NameSpan, origin);
        return arguments.Count >= function.Least && arguments.Count <= function.Most
            ? function.Bind(invocation)
            : throw new ExpressionFault($"{call.Name}() takes {function.Arity} but is given {arguments.Count}", call.Span);
    }

    /// <summary>Whether the text of the argument at this index may become part of the function's result.</summary>
    public static bool CopiesText(string name, int index) =>
        name switch
        {
            "string" or "concat" or "string-join" or "normalize-space" or "lower-case" or "upper-case" or "distinct-values" =>
                true,
            "substring" or "substring-before" or "substring-after" => index == 0,
            "translate" or "replace" => index is 0 or 2,
            _ => false,
        };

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

    /// <summary>
    /// A function, the least and most arguments that it takes, the typed tree that a call of it becomes, and the language that it
    /// comes from if that is not XPath 1.0.
    /// </summary>
    private sealed record Definition(string Name, int Least, int Most, Func<Invocation, Expr> Bind, string? Origin = null)
    {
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
}
