using XPathSql.Translator.Patterns;
using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Binding;

/// <summary>A call of a function, with its arguments bound.</summary>
internal sealed record Invocation(CallSyntax Syntax, IReadOnlyList<Expr> Arguments, Expr Context, Expr Current)
{
    /// <summary>The context node stands in for a first argument that is left out.</summary>
    public Expr First => Arguments.Count > 0 ? Arguments[0] : Context;

    /// <summary>Called with the place of a regular expression, or of flags, that depend on the document.</summary>
    public required Action<TextSpan> OnComputedPattern { get; init; }

    public Expr Nodes() => AsNodes(First);

    public Expr ContextNode() => AsNodes(Context);

    public Expr[] As(XPathType first, XPathType rest) =>
        [First.As(first), .. Arguments.Skip(1).Select(argument => argument.As(rest))];

    public Expr TextOrEmpty(int index) =>
        index < Arguments.Count ? Arguments[index].As(XPathType.String) : new StringConstant("");

    /// <summary>
    /// A call whose arguments are the text, the pattern, the flags and any replacement. Constants are checked now.
    /// </summary>
    public Call WithPattern(Function function)
    {
        var replaces = function == Function.Replace;
        int[] places = replaces ? [1, 3, 2] : [1, 2];
        var parts = Array.ConvertAll(places, place => ConstantFolding.Folded(TextOrEmpty(place)));
        foreach (var (place, _) in places.Zip(parts).Take(2).Where(each => !ConstantFolding.CanFold(each.Second)))
            OnComputedPattern(Syntax.Arguments[place].Span);
        if (parts is [StringConstant text, StringConstant flags, ..])
        {
            if (places[1] < Arguments.Count)
                Checked(places[1], () => new Pattern("", flags.Value));
            var pattern = Checked(1, () => Pattern.Of(text.Value, flags.Value));
            if (replaces)
            {
                Checked(1, () => pattern.Pieces(""));
                Checked(2, () => pattern.Pieces(parts[2] is StringConstant replacement ? replacement.Value : ""));
            }
        }

        return new(function, [TextOrEmpty(0), .. parts]);
    }

    private Expr AsNodes(Expr value) =>
        value.Type == XPathType.NodeSet
            ? value
            : throw Binder.NotNodes(value, Syntax.Arguments is [var first, ..] ? first.Span : Syntax.Span, $"{Syntax.Name}()");

    private T Checked<T>(int argument, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (PatternException error)
        {
            throw new ExpressionFault(error.Message, Syntax.Arguments[argument].Span);
        }
    }
}
