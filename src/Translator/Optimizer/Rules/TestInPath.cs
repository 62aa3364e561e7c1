using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>
/// Turns <c>contains(@a, 'x')</c> into <c>@a[contains(., 'x')]</c>, which can start from the value index. That is the same where
/// the path has at most one node, and the test is false without one.
/// </summary>
internal sealed class TestInPath : PlanRule
{
    /// <summary>A weaker test, that any node of the path passes and not only the first. Null if no index can help.</summary>
    public static Exists? ForAnyNode(Expr test)
    {
        if (
            test is not (Comparison or Call { Type: XPathType.Boolean })
            || Subject(test) is not { Set: NodePlan path } subject
            || Chain.FromContext(path) is null
        )
            return null;
        Expr Moved(Expr part) =>
            ReferenceEquals(part, subject) ? new ContextItem(path.Holds).Read(subject.Property) : part.MapOperands(Moved);
        return Moved(test) is var moved && ValueSearch.Of(moved, path.Holds) is not null ? new(Selection.Of(path, moved)) : null;
    }

    public override Expr? Apply(Site site) =>
        ForAnyNode(site.Expression) is { Set: NodePlan { IsSingle: true } } exists ? exists : null;

    private static FirstNode? Subject(Expr test)
    {
        while (test is Comparison or Call)
            test = test is Call call ? call.Arguments[0] : ((Comparison)test).Left;
        return test as FirstNode;
    }
}
