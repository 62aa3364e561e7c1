using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Patterns;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Optimizer.Joins;

/// <summary>Searches the text index for a string that the test needs, and tests only the nodes that have it.</summary>
internal sealed class StartFromText : Strategy
{
    private const int MostParts = 8;

    /// <summary>The entries that are assumed to match a variable, or a string that is not in the sample.</summary>
    private const int FewEntries = 30;

    public override NodePlan? Select(NodePlan input, Expr test, JoinSearch search)
    {
        var planning = search.Planning;
        if (
            planning.Scope.Navigation.ByText is not { } index
            || Holders(input, planning) is not { Paths.Count: > 0 } type
            || Needed(test) is not { } parts
            || planning.Scope.Target.Catalog is not { } catalog
            || search.Estimator.Of(Selection.Of(input, test)).Cost < planning.Costs.TextSearch
        )
            return null;

        var (sample, all) = (catalog.TextSample ?? [], index.Entries);
        planning.Scope.Samples.WantsText |= catalog.TextSample is null;
        double EntriesWith(Expr part) =>
            part is StringConstant text
            && TextKey.Of(text.Value) is var key
            && sample.Count(body => body.Contains(key, StringComparison.Ordinal)) is > 0 and var seen
                ? all * seen / sample.Count
                : Math.Min(FewEntries, all / 100);
        TextScan found = new(type, parts, parts.Sum(EntriesWith));
        return Selection.Of(input is Scan ? found : new Navigate(found, Axis.Child, input.Holds), test);
    }

    /// <summary>The type of a scan, or of the parents of all the text nodes on some paths.</summary>
    private static NodeType? Holders(NodePlan input, Planning planning) =>
        input switch
        {
            Scan scan => scan.Of,
            Navigate { Target.Kinds: Kinds.Text, Input: Scan parents, Axis: Axis.Child } => parents.Of,
            Navigate { Target.Kinds: Kinds.Text, Input: DocumentRoot, Axis: Axis.Descendant } => planning.Paths.Step(
                input.Holds,
                Axis.Parent,
                NodeTest.Any
            ),
            _ => null,
        };

    /// <summary>If the test passes, the context's subtree contains one of these strings. Null if none is known.</summary>
    private static List<Expr>? Needed(Expr test) =>
        test switch
        {
            Call { Function: Function.Contains or Function.StartsWith or Function.EndsWith, Arguments: [var text, var part] }
                when IsBelow(text) => Usable([part]),
            Comparison { Operator: Operator.Equal, Left.Type: XPathType.String } equal when IsBelow(equal.Left) => Usable(
                [equal.Right]
            ),
            Call { Function: Function.Matches, Arguments: [var text, StringConstant pattern, StringConstant flags] }
                when IsBelow(text) => Usable(
                [.. Pattern.Of(pattern.Value, flags.Value).FixedParts.Select(part => new StringConstant(part))]
            ),
            Junction { Operator: Operator.And } all => Best(all.Operands),
            Junction any when any.Operands.Select(Needed).ToList() is var each && !each.Contains(null) => Usable(
                [.. each.SelectMany(parts => parts ?? [])]
            ),
            Exists exists when Downwards(exists.Set) is { } chain => Best(chain.Hops.SelectMany(hop => hop.Tests)),
            _ => null,
        };

    private static List<Expr>? Best(IEnumerable<Expr> tests) =>
        tests.Select(Needed).OfType<List<Expr>>().MaxBy(parts => parts.Min(KeyLength));

    private static List<Expr>? Usable(List<Expr> parts) =>
        parts.Count is > 0 and <= MostParts && parts.TrueForAll(part => KeyLength(part) >= TextKey.Shortest) ? parts : null;

    private static int KeyLength(Expr part) =>
        part switch
        {
            StringConstant text => TextKey.Of(text.Value).Length,
            Slot { Class.MostLength: > TextKey.Shortest } slot => slot.Class.MostLength / 2,
            _ => 0,
        };

    private static Chain? Downwards(Expr set) =>
        Chain.FromContext(set) is { } chain && chain.Hops.All(hop => hop.Axis.IsDownward()) ? chain : null;

    /// <summary>
    /// Whether the string's <see cref="TextKey"/> is a substring of the key of some value in the context's subtree.
    /// </summary>
    private static bool IsBelow(Expr text) =>
        text switch
        {
            FirstNode { Property: Property.String } first => first.Set is ContextItem || Downwards(first.Set) is not null,
            Call { Function: Function.Translate, Arguments: [var inner, StringConstant from, StringConstant to] } => IsBelow(
                inner
            ) && XPathString.Replacements(from.Value, to.Value).TrueForAll(pair => TextKey.Of(pair.From) == TextKey.Of(pair.To)),
            Call
            {
                Function: Function.LowerCase
                    or Function.UpperCase
                    or Function.NormalizeSpace
                    or Function.Substring
                    or Function.SubstringBefore
                    or Function.SubstringAfter
            } call => IsBelow(call.Arguments[0]),
            _ => false,
        };
}
