using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Patterns;

namespace XPathSql.Translator.Physical;

/// <summary>The nodes of a scan or a path probe that pass a test of their value, found through the value index.</summary>
internal sealed record Seek(NodePlan Input, ValueSearch Search)
    : UnaryPlan(Input, Input.Holds, Input.Traits with { IsOrdered = Input.IsSingle || Search.KeepsOrder(Input.Holds) })
{
    public override Expr MapOwnOperands(Func<Expr, Expr> map) =>
        new Seek((NodePlan)map(Input), Search with { Test = map(Search.Test) });

    public override Demand DemandOnInput(Demand own) => own.Filtered;
}

/// <summary>A test that a value index can help with. It is false for a node whose string-value is empty.</summary>
/// <param name="Test">The whole test, which has the node as its context.</param>
internal sealed record ValueSearch(Expr Test)
{
    /// <summary>A comparison that the index can search for. Without one, every value in the index is tested.</summary>
    public ValueTest? Comparison { get; init; }

    /// <summary>What every value that passes begins with.</summary>
    public Expr? Prefix { get; init; }

    /// <summary>The test for a stored value. It may begin with a cheaper test that most values fail.</summary>
    public Expr StoredTest =>
        Test
            is Comparison
        {
            Left: Call { Function: Function.NormalizeSpace, Arguments: [FirstNode value] },
            Right: StringConstant wanted
        }
        && XPathString.Tokens(wanted.Value).MaxBy(word => word.Length) is { } longest
            ? new Junction(Operator.And, [new Call(Function.Contains, [value, new StringConstant(longest)]), Test])
            : Test;

    public bool IsEquality => Comparison?.Operator == Operator.Equal;

    /// <summary>The test is false for a string-value that begins with white space.</summary>
    public bool RejectsIndentation { get; init; }

    /// <summary>The search for a test, or null if a value index cannot help with that test or those nodes.</summary>
    public static ValueSearch? Of(Expr test, NodeType type)
    {
        if (!type.Kinds.Within(Kinds.Element | Kinds.Attribute | Kinds.Comment | Kinds.ProcessingInstruction))
            return null;
        if (ValueTest.Of(test) is { } comparison)
            return Comparing(test, comparison) is { } search
                ? search with
                {
                    RejectsIndentation = comparison.Constants.All(StartsWithNonSpace),
                }
                : null;
        return test switch
        {
            // An element with a stored value has no text but that value.
            Exists
            {
                Minimum: 1,
                Set: Selection
                {
                    Input: Navigate { Input: ContextItem, Axis: Axis.Child, Target.Kinds: Kinds.Text },
                    Tests: [var inner]
                }
            } when type.Kinds == Kinds.Element && ValueTest.Of(inner) is { } ofText => Comparing(test, ofText),
            Call
            {
                Function: Function.StartsWith,
                Arguments: [FirstNode { Set: ContextItem, Property: Property.String }, var prefix]
            } when IsSomething(prefix) => new(test) { Prefix = prefix, RejectsIndentation = StartsWithNonSpace(prefix) },
            Call { Function: Function.StartsWith or Function.Contains or Function.EndsWith, Arguments: [var text, var part] }
                when IsMadeOfValue(text) && IsSomething(part) => new(test),
            Call { Function: Function.Matches, Arguments: [var text, StringConstant pattern, StringConstant flags] }
                when IsMadeOfValue(text) && !Pattern.Of(pattern.Value, flags.Value).Root.MayBeEmpty => new(test),
            Comparison { Operator: Operator.Equal } equal when IsMadeOfValue(equal.Left) && IsSomething(equal.Right) => new(test),
            _ => null,
        };
    }

    /// <summary>Whether an element with mixed content may pass. It has no stored value, so no value index holds it.</summary>
    public bool MayPassUnstored(NodeType type) => type.Paths?.Members.Any(MayPassUnstored) ?? type.Kinds.Meets(Kinds.Element);

    public bool MayPassUnstored(SummaryPath path) => RejectsIndentation ? path.Tight : path.Mixed;

    /// <summary>Whether the index gives the nodes in document order, as it does for one value on one path.</summary>
    public bool KeepsOrder(NodeType type) => IsEquality && Comparison?.Constants.Count == 1 && type.Paths is [{ Mixed: false }];

    private static ValueSearch? Comparing(Expr test, ValueTest comparison) =>
        comparison.Operator == Operator.NotEqual || !comparison.Constants.All(IsSomething)
            ? null
            : new(test) { Comparison = comparison };

    /// <summary>A value that begins with white space never takes a slot.</summary>
    private static bool StartsWithNonSpace(Expr constant) =>
        constant is Slot { Type: XPathType.String }
        || (constant is StringConstant text && XPathString.StartsWithNonSpace(text.Value));

    private static bool IsSomething(Expr constant) =>
        constant is Slot or StringConstant { Value.Length: > 0 } or NumberConstant { Value: not double.NaN };

    /// <summary>Whether the string depends only on the context's string-value, and is empty when that is empty.</summary>
    private static bool IsMadeOfValue(Expr text) =>
        text is FirstNode { Set: ContextItem, Property: Property.String }
        || (
            text
                is Call
            {
                Function: Function.NormalizeSpace
                        or Function.Translate
                        or Function.LowerCase
                        or Function.UpperCase
                        or Function.Substring
                        or Function.SubstringBefore
                        or Function.SubstringAfter
            } call
            && IsMadeOfValue(call.Arguments[0])
            && call.Arguments.Skip(1).All(argument => argument.Needs == Needs.Nothing)
        );
}
