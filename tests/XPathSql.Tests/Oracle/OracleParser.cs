using System.Text.RegularExpressions;
using static XPathSql.Tests.Oracle.OracleExpression;

namespace XPathSql.Tests.Oracle;

/// <summary>
/// Recursive descent over the grammar of sections 2 and 3. Whether <c>*</c> or <c>div</c> is an operator follows from where the
/// parser meets it, which is what the rules of section 3.7 amount to.
/// </summary>
internal sealed partial class OracleParser(
    string text,
    IReadOnlyDictionary<string, string> namespaces,
    IReadOnlyDictionary<string, object> variables
)
{
    private const string NameStart =
        @"A-Za-z_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D"
        + @"\u2070-\u218F\u2C00-\u2FEF\u3001-\uDFFF\uF900-\uFDCF\uFDF0-\uFFFD";

    private const string NCName = $@"[{NameStart}][{NameStart}0-9.\u00B7\u0300-\u036F\u203F\u2040-]*";

    private static readonly string[][] OperatorsByPrecedence =
    [
        ["or"],
        ["and"],
        ["=", "!="],
        ["<", "<=", ">", ">="],
        ["+", "-"],
        ["*", "div", "mod"],
    ];

    private static readonly string[] NodeTypes = ["node", "text", "comment", "processing-instruction"];

    private static readonly OracleDocument Smallest = OracleDocument.Parse("<a/>");

    private readonly List<string> tokens = [.. Token().Matches(text).Select(match => match.Value)];
    private readonly List<string> quantified = [];
    private int position;

    private string Next => tokens.ElementAtOrDefault(position) ?? "";

    private string AfterNext => tokens.ElementAtOrDefault(position + 1) ?? "";

    public OracleExpression Parse()
    {
        var expression = ParseExpression();
        Expect("");
        return expression;
    }

    [GeneratedRegex(
        $$"""
            "[^"]*"|'[^']*'|[0-9]+(\.[0-9]*)?|\.[0-9]+|\$?{{NCName}}(:({{NCName}}|\*))?|//|::|\.\.|!=|<=|>=|[^ \t\r\n]
            """
    )]
    private static partial Regex Token();

    [GeneratedRegex($"^{NCName}")]
    private static partial Regex Name();

    private static bool IsLiteral(string token) => token is ['"', .., '"'] or ['\'', .., '\''];

    private static bool IsNumber(string token) => token is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..];

    private static Step AnyNode(OracleExpression input, string axis) => new(input, axis, _ => true, []);

    // Types do not depend on the document, so one evaluation finds an operand's errors, whether or not a real run reaches it.
    private static OracleExpression Checked(OracleExpression operand)
    {
        new OracleContext(Smallest, Smallest.Root, 1, 1).Evaluate(operand);
        return operand;
    }

    private OracleExpression ParseExpression()
    {
        if (Next is "some" or "every" && AfterNext.StartsWith('$'))
        {
            var (isEvery, name, source) = (Take() == "every", Take()[1..], ParseAfter("in"));
            quantified.Add(name);
            var test = ParseAfter("satisfies");
            quantified.RemoveAt(quantified.Count - 1);
            return new Quantified(isEvery, name, source, test);
        }

        return AfterNext == "(" && Accept("if") ? new If(ParsePrimary()!, ParseAfter("then"), ParseAfter("else")) : ParseBinary();
    }

    private OracleExpression ParseAfter(string keyword)
    {
        Expect(keyword);
        return ParseExpression();
    }

    private OracleExpression ParseBinary(int level = 0)
    {
        if (level == OperatorsByPrecedence.Length)
            return ParseUnary();
        var left = ParseBinary(level + 1);
        while (OperatorsByPrecedence[level].Contains(Next))
            left = new Binary(Take(), left, ParseBinary(level + 1));
        return left;
    }

    private OracleExpression ParseUnary()
    {
        if (Accept("-"))
            return new Negation(ParseUnary());
        var left = ParseIntersection();
        while (Accept("|"))
            left = new Binary("|", left, ParseIntersection());
        return quantified.Count > 0 ? left : Checked(left);
    }

    private OracleExpression ParseIntersection()
    {
        var left = ParsePath();
        while (Next is "intersect" or "except")
            left = new Binary(Take(), left, ParsePath());
        return left;
    }

    private OracleExpression ParsePath()
    {
        OracleExpression path;
        if (Next is "/" or "//")
        {
            path = new Root();
            if (Next == "/" && !(AfterNext is "." or ".." or "@" or "*" || Name().IsMatch(AfterNext)))
            {
                Take();
                return path;
            }
        }
        else if (ParsePrimary() is { } primary)
            path = Next == "[" ? new Filter(primary, ParsePredicates()) : primary;
        else
            path = ParseStep(new ContextNode());

        while (Next is "/" or "//")
        {
            path = Take() == "/" ? path : AnyNode(path, "descendant-or-self");
            path =
                AfterNext == "(" && Name().IsMatch(Next) && !NodeTypes.Contains(Next)
                    ? new FunctionStep(path, ParsePrimary()!)
                    : ParseStep(path);
        }
        return path;
    }

    private OracleExpression? ParsePrimary()
    {
        if (IsLiteral(Next))
            return new Constant(Take()[1..^1]);
        if (IsNumber(Next))
            return new Constant(OracleValue.ToNumber(Take()));
        if (Next.StartsWith('$') && quantified.Contains(Next[1..]))
            return new Variable(Take()[1..]);
        if (Next.StartsWith('$'))
            return new Constant(variables.GetValueOrDefault(Take()[1..]) ?? throw new OracleException("Unbound variable."));
        if (Accept("("))
        {
            var inner = Next == ")" ? new Constant(new List<OracleNode>()) : ParseExpression();
            Expect(")");
            return inner;
        }

        if (AfterNext != "(" || NodeTypes.Contains(Next))
            return null;

        var call = new Call(Take(), []);
        Expect("(");
        while (!Accept(")"))
        {
            if (call.Arguments.Count > 0)
                Expect(",");
            call.Arguments.Add(ParseExpression());
        }

        return call;
    }

    private Step ParseStep(OracleExpression input)
    {
        if (Next is "." or "..")
            return AnyNode(input, Take() == "." ? "self" : "parent");

        var axis = "child";
        if (Accept("@"))
            axis = "attribute";
        else if (AfterNext == "::")
        {
            axis = Take();
            Checked(AnyNode(new Root(), axis));
            Expect("::");
        }

        var principal = axis switch
        {
            "attribute" => OracleKind.Attribute,
            "namespace" => OracleKind.Namespace,
            _ => OracleKind.Element,
        };
        return new(input, axis, AfterNext == "(" ? ParseNodeType() : ParseNameTest(principal), ParsePredicates());
    }

    private Func<OracleNode, bool> ParseNodeType()
    {
        var type = Take();
        Expect("(");
        var target = type == "processing-instruction" && IsLiteral(Next) ? Take()[1..^1] : null;
        Expect(")");
        return type switch
        {
            "node" => _ => true,
            "text" => node => node.Kind == OracleKind.Text,
            "comment" => node => node.Kind == OracleKind.Comment,
            "processing-instruction" => node =>
                node.Kind == OracleKind.ProcessingInstruction && node.Name == (target ?? node.Name),
            _ => throw new OracleException($"'{type}' is not a node type."),
        };
    }

    private Func<OracleNode, bool> ParseNameTest(OracleKind principal)
    {
        if (Accept("*"))
            return node => node.Kind == principal;
        if (!Name().IsMatch(Next))
            throw new OracleException($"Expected a node test, not '{Next}'.");

        var parts = Take().Split(':');
        var uri = parts switch
        {
            [_] => "",
            ["xml", _] => OracleDocument.XmlNamespace,
            _ => namespaces.GetValueOrDefault(parts[0]) ?? throw new OracleException($"Unbound prefix '{parts[0]}'."),
        };
        return node => node.Kind == principal && node.Uri == uri && (parts[^1] == "*" || node.LocalName == parts[^1]);
    }

    private List<OracleExpression> ParsePredicates()
    {
        var predicates = new List<OracleExpression>();
        while (Accept("["))
        {
            predicates.Add(ParseExpression());
            Expect("]");
        }

        return predicates;
    }

    private string Take() => tokens.ElementAtOrDefault(position++) ?? "";

    private bool Accept(string token) => Next == token && Take() == token;

    private void Expect(string token)
    {
        if (!Accept(token))
            throw new OracleException($"Expected '{token}', not '{Next}'.");
    }
}
