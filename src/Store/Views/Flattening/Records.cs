using XPathSql.Querying;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Syntax;

namespace XPathSql.Views;

/// <summary>The expression that selects the records.</summary>
/// <param name="Start">The expression, written so that a step or a predicate can follow.</param>
/// <param name="Name">The name test, if the expression selects all elements of one name, nested ones too; else null.</param>
internal sealed record Records(string Start, string? Name)
{
    /// <summary>Selects the topmost records, whose subtrees contain all the others.</summary>
    public string Outermost => Name is null ? Start : $"{Start}[not(ancestor::{Name})]";

    public static Records Of(BoundRequest bound)
    {
        var main = bound.Main;
        var test = main.Tree switch
        {
            LocationPath { Start: RootNode, Steps: [{ Axis: Axis.Descendant, Predicates: [] } only] } => only.Test,
            LocationPath
            {
                Start: RootNode,
                Steps: [{ Axis: Axis.DescendantOrSelf, Predicates: [] } first, { Axis: Axis.Child, Predicates: [] } last]
            } when first.Test == NodeTest.Any => last.Test,
            _ => null,
        };
        return new(
            TakesSteps(main.Text) ? main.Text.Trim() : $"({main.Text.Trim()})",
            test is { Kinds: Kinds.Element, LocalName: not null } && main.Names is [var name]
                ? main.Text.Substring(name.Span.Start, name.Span.Length)
                : null
        );
    }

    /// <summary>
    /// Whether a step or a predicate after the text would apply to all its nodes. This looks at the syntax, since binding may
    /// turn an <c>if</c> or a union into a plain path.
    /// </summary>
    private static bool TakesSteps(string xpath) =>
        Parser.Parse(xpath, new(int.MaxValue, int.MaxValue), false) is PathSyntax { Steps: [.., { Test: not KindTestSyntax }] };
}
