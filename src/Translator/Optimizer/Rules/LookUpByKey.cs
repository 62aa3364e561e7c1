using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Answers <c>//a[@k = current()/@ref]</c> for every row from one table of the nodes that have each key.</summary>
internal sealed class LookUpByKey : PlanRule
{
    public override Expr? Apply(Site site) =>
        site.Expression switch
        {
            Selection { Input.IsSingle: false } selection => selection
                .Tests.Select(test => Found(selection, test, site.Planning))
                .FirstOrDefault(plan => plan is not null),

            // In //a[@k = current()/@ref][1], only the parents of matching nodes need to be contexts.
            ForEach { Input: Navigate { Input: DocumentRoot, Axis: Axis.DescendantOrSelf } everything, Axis: Axis.Child } each
                when each.Body.Pipeline.OfType<Keyed>().LastOrDefault()
                    is { Labels: Lookup { Wanted: [_, var key] } table } keyed => new ForEach(
                new Navigate(
                    new Keyed(everything.Input, keyed.Wanted, Table([key], table.Owners, null, table.Ends), keyed.Target),
                    Axis.Parent,
                    everything.Target.Only(Kinds.Container)
                ),
                each.Axis,
                each.Body
            ),
            _ => null,
        };

    private static NodePlan? Found(Selection selection, Expr test, Planning planning)
    {
        var (input, type) = (selection.Input, selection.Holds);
        if (Sides(test) is not var (key, wanted) || !type.Kinds.Within(Kinds.Element | Kinds.Attribute))
            return null;

        var others = selection.Tests.Where(each => !ReferenceEquals(each, test)).ToLookup(IsOfNodeAlone);
        var references = wanted as NodePlan ?? new CurrentItem(planning.Goal.Context ?? NodeType.Empty);
        var value = wanted is NodePlan ? new ContextItem(references.Holds).Read(Property.String) : wanted;
        var keyed = input switch
        {
            { IsInvariant: true } => new Keyed(
                new DocumentRoot(planning.Paths.Root),
                references,
                Table([value], Selection.Of(input, [.. others[true]]), key is NodePlan ? null : key, key as NodePlan),
                type
            ),
            Navigate { Axis: Axis.Child } step when key is NodePlan ends && planning.HasManyPerAncestor(type, step.Input.Holds) =>
                new Keyed(
                    step.Input,
                    references,
                    Table(
                        [new OuterItem(step.Input.Holds).Start(), value],
                        Selection.Of(planning.AllOfType(type), [.. others[true]]),
                        new ContextItem(type).Read(Property.Parent),
                        ends
                    ),
                    type
                ),
            _ => null,
        };
        return keyed is null ? null : Selection.Of(keyed, [.. others[false]]);
    }

    private static Lookup Table(Expr[] wanted, NodePlan members, Expr? key, NodePlan? ends) =>
        new(wanted, members, key, ends, new ContextItem(members.Holds).Read(Property.Label)) { Reduce = Reduction.List };

    /// <summary>Splits an equality of strings into the node's key and the side that depends only on the row.</summary>
    private static (Expr Key, Expr Wanted)? Sides(Expr test)
    {
        static (Expr, Expr)? Pair(Expr key, Expr wanted) =>
            (wanted.Needs & ~Needs.Document) == Needs.Current
            && IsOfNodeAlone(key)
            && (
                key is ContextItem or { Type: XPathType.String }
                || Chain.FromContext(key)?.Hops.All(hop => hop.Axis.IsDownward()) == true
            )
            && wanted.Type is XPathType.String or XPathType.NodeSet
                ? (key, wanted)
                : null;

        return test switch
        {
            SetComparison { Operator: Operator.Equal } equal => Pair(equal.Set, equal.Other) ?? Pair(equal.Other, equal.Set),
            Comparison { Operator: Operator.Equal } equal => Pair(equal.Left, equal.Right) ?? Pair(equal.Right, equal.Left),
            _ => null,
        };
    }

    private static bool IsOfNodeAlone(Expr expression) => (expression.Needs & ~Needs.Document) == Needs.Node;
}
