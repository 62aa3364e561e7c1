using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Binding;

/// <summary>The core function library of section 4.</summary>
internal static class CoreFunctions
{
    private static readonly string[] Names =
    [
        "last",
        "position",
        "count",
        "id",
        "local-name",
        "namespace-uri",
        "name",
        "string",
        "concat",
        "starts-with",
        "contains",
        "substring-before",
        "substring-after",
        "substring",
        "string-length",
        "normalize-space",
        "translate",
        "boolean",
        "not",
        "true",
        "false",
        "lang",
        "number",
        "sum",
        "floor",
        "ceiling",
        "round",
    ];

    public static Expr Bind(CallSyntax call, IReadOnlyList<Expr> arguments, Expr context)
    {
        CheckArity(call);
        var first = arguments.Count > 0 ? arguments[0] : context;
        Expr Nodes() =>
            first.Type == XPathType.NodeSet ? first : throw Binder.NotNodes(first, call.Arguments[0].Span, $"{call.Name}()");
        Call OfStrings(Function function) =>
            new(function, [first.As(XPathType.String), .. arguments.Skip(1).Select(argument => argument.As(XPathType.String))]);
        Call OfNumber(Function function) => new(function, [first.As(XPathType.Number)]);

        return call.Name switch
        {
            "last" or "position" when context is RootNode => new NumberConstant(1),
            "last" => new ContextSize(),
            "position" => new ContextPosition(),
            "count" => new Aggregate(Reduction.Count, Nodes()),
            "sum" => new Aggregate(Reduction.Sum, Nodes()),
            "id" => new IdLookup(first.Type == XPathType.NodeSet ? first : first.As(XPathType.String)),
            "local-name" => new FirstNode(Property.LocalName, Nodes()),
            "namespace-uri" => new FirstNode(Property.NamespaceUri, Nodes()),
            "name" => new FirstNode(Property.Name, Nodes()),
            "string" => first.As(XPathType.String),
            "number" => first.As(XPathType.Number),
            "boolean" => first.As(XPathType.Boolean),
            "not" => new Not(first.As(XPathType.Boolean)),
            "true" => new BooleanConstant(true),
            "false" => new BooleanConstant(false),
            "concat" => OfStrings(Function.Concat),
            "starts-with" => OfStrings(Function.StartsWith),
            "contains" => OfStrings(Function.Contains),
            "substring-before" => OfStrings(Function.SubstringBefore),
            "substring-after" => OfStrings(Function.SubstringAfter),
            "string-length" => OfStrings(Function.StringLength),
            "normalize-space" => OfStrings(Function.NormalizeSpace),
            "translate" => OfStrings(Function.Translate),
            "substring" => new Call(
                Function.Substring,
                [first.As(XPathType.String), .. arguments.Skip(1).Select(argument => argument.As(XPathType.Number))]
            ),
            "floor" => OfNumber(Function.Floor),
            "ceiling" => OfNumber(Function.Ceiling),
            "round" => OfNumber(Function.Round),
            _ => Lang(first.As(XPathType.String), context),
        };
    }

    private static void CheckArity(CallSyntax call)
    {
        if (!Names.Contains(call.Name))
        {
            var advice = Spelling.Nearest(call.Name, Names) is { } near ? $"did you mean {near}()?" : null;
            throw new ExpressionFault($"unknown function {call.Name}()", call.NameSpan, advice);
        }

        var (least, most, wanted) = call.Name switch
        {
            "last" or "position" or "true" or "false" => (0, 0, "no arguments"),
            "local-name" or "namespace-uri" or "name" or "string" or "string-length" or "normalize-space" or "number" => (
                0,
                1,
                "at most 1 argument"
            ),
            "starts-with" or "contains" or "substring-before" or "substring-after" => (2, 2, "2 arguments"),
            "substring" => (2, 3, "2 or 3 arguments"),
            "translate" => (3, 3, "3 arguments"),
            "concat" => (2, int.MaxValue, "at least 2 arguments"),
            _ => (1, 1, "1 argument"),
        };
        if (call.Arguments.Count < least || call.Arguments.Count > most)
            throw new ExpressionFault($"{call.Name}() takes {wanted} but is given {call.Arguments.Count}", call.Span);
    }

    /// <summary>The nearest <c>xml:lang</c> exists and, with a hyphen added, starts with the language and a hyphen.</summary>
    private static Logical Lang(Expr language, Expr context)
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
}
