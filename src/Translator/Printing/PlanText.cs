using System.Globalization;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer.Estimates;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;

namespace XPathSql.Translator.Printing;

/// <summary>
/// Prints a plan with one operator a line, in the order in which nodes pass through them. A node-set inside an expression gets a
/// number, and is printed below.
/// </summary>
internal sealed class PlanText(Estimator? estimator)
{
    private const int EstimateColumn = 64;

    private readonly List<string> _lines = [];
    private int _numbers;

    public static List<string> Of(Expr plan, Estimator? estimator = null)
    {
        PlanText text = new(estimator);
        text.Write(plan, "", "");
        return text._lines;
    }

    private static string Nodes(NodeType type) =>
        (type.Kinds == Kinds.Attribute ? "@" : "")
        + TreeText.Of(type.Test)
        + (type.Paths is { Count: > 1 } paths ? $" on {paths.Count} paths" : "");

    private static string Step(IStep step, NodeType type) =>
        step.Axis == Axis.Attribute ? Nodes(type) : $"{Spelling.Hyphenated(step.Axis)}::{Nodes(type)}";

    private static string Backwards(bool reverse) => reverse ? ", backwards" : "";

    private static string Amount(double value) => value.ToString(value < 10 ? "0.##" : "#,0", CultureInfo.InvariantCulture);

    private string Describe(Expr part, Func<Expr, string> of) =>
        part switch
        {
            ContextItem => ".",
            OuterItem => "outer",
            CurrentItem => "current",
            DocumentRoot => "/",
            NamedItem named => TreeText.Of(named.Name),
            LetNodes let => $"with {TreeText.Of(let.Name)} = {of(let.Value)}, {of(let.Body)}",
            FirstOfEach each => $"first of each {of(each.Key)}",
            Intersection both => $"{(both.IsAnti ? "except" : "intersect")} {of(both.Other)}",
            TextScan scan => $"search text for {string.Join(" or ", scan.Parts.Select(of))} in {Nodes(scan.Of)}",
            InDocumentsWithText => "in documents found by text",
            InDocumentsWithTwig { Filter.Sequences.Count: var count } =>
                $"in documents found by {count} sequence{(count == 1 ? "" : "s")}",
            NoNodes => "nothing",
            Scan scan => $"scan {Nodes(scan.Of)}{(scan.IsStoreWide ? " in the whole store" : "")}",
            Seek seek when estimator?.IsScanned(seek) == true => $"filter {of(seek.Search.Test)} in {Describe(seek.Input, of)}",
            Seek seek => $"seek {of(seek.Search.Test)} in {Describe(seek.Input, of)}",
            Concatenation union => $"union of {string.Join(", ", union.Branches.Select(of))}",
            ElementsById lookup => $"id({of(lookup.Argument)})",
            Navigate step => $"step {Step(step, step.Holds)}",
            Probe step => $"probe {Step(step, step.Holds)}",
            Staircase step => $"staircase {Step(step, step.Holds)}",
            PathProbe probe =>
                $"probe {Step(probe, probe.Holds)}{(probe.Run.Length > 1 ? $", for {probe.Run.Length} steps" : "")}",
            ProbeFromLeaves step => $"probe {Step(step, step.Holds)}, from leaves too",
            NearestContainers => "parents for leaves",
            Restriction restriction => $"only {Nodes(restriction.Target)}",
            Distinct => "distinct",
            Selection selection => $"select {string.Join(" and ", selection.Tests.Select(of))}",
            Rank rank => $"rank {of(rank.Test)}{Backwards(rank.Reverse)}",
            Slice slice => $"slice {(slice.Range.Count is { } count ? $"{count}" : "all")} after {slice.Range.Skip}"
                + Backwards(slice.Descending),
            Pick pick => $"pick {of(pick.Position)}{Backwards(pick.Reverse)}",
            Recount recount => $"recount {of(recount.List)} for {of(recount.Test)}{Backwards(recount.Reverse)}",
            Climb climb => $"climb to the nearest {Nodes(climb.Target)} with {of(climb.Test)}",
            Keyed keyed => $"find {Nodes(keyed.Target)} for {of(keyed.Wanted)} by {of(keyed.Labels)}",
            ForEach each => $"for each, {of(each.Body)}",
            MergeJoin join =>
                $"merge {(join.IsAnti ? "anti" : "semi")}-join on {Spelling.Hyphenated(join.Axis)} with {of(join.Other)}",
            InDocumentsWith choice =>
                $"in documents with {Nodes(choice.Witness)}{(choice.Search is null ? "" : " found by value")}",
            AcrossDocuments => "across documents",
            _ => of(part),
        };

    private static string? Scalar(Expr part, Func<Expr, string> of) =>
        part switch
        {
            Among among => $"{of(among.Value)} in hash({of(among.Key)} of {of(among.Set)}"
                + (among.Count is var (least, most) ? $", {least} {(most is null ? "or more " : "")}times)" : ")"),
            Lookup lookup => $"lookup({string.Join(", ", lookup.Wanted.Select(of))}) in table({Table(lookup, of)})",
            Gathered gathered => $"{Spelling.Hyphenated(gathered.How)}({of(gathered.Item)} of {of(gathered.Set)}"
                + (gathered.How == Gathering.Join ? $", {of(gathered.Separator)})" : ")"),
            Invariant once => $"once({of(once.Value)})",
            WithOuter with => $"with-outer({of(with.Body)})",
            InList list => $"{of(list.Value)} in ({string.Join(", ", list.Constants.Select(of))})",
            PathTest test => $"on-{test.Paths.Count}-paths(.)",
            HasMixedContent => "has-mixed-content(.)",
            PathNumber => "count-by-path(.)",
            CensusCount census => $"census({of(census.Set)})",
            _ => null,
        };

    private static string Table(Lookup lookup, Func<Expr, string> of) =>
        $"{(lookup.Reduce is { } reduction ? Spelling.Hyphenated(reduction) + " " : "")}{of(lookup.Value)} of {of(lookup.Owners)}"
        + string.Concat(new[] { lookup.Key, lookup.Ends }.OfType<Expr>().Select(key => $" by {of(key)}"));

    private void Write(Expr plan, string indent, string label)
    {
        ExpressionLimits.CheckStack();
        var hanging = indent + new string(' ', label.Length);
        foreach (var part in Lines(plan))
        {
            List<(int Number, NodePlan Plan)> inner = [];
            string Inline(Expr operand) => TreeText.Of(operand, Other);
            string? Other(Expr operand)
            {
                if (operand is not NodePlan nodes)
                    return Scalar(operand, Inline);
                if (nodes is Leaf and not (Scan or TextScan))
                    return Describe(nodes, Inline);
                inner.Add((++_numbers, nodes));
                return $"#{_numbers}";
            }

            var line = (label.Length > 0 ? indent + label : hanging) + Describe(part, Inline);
            _lines.Add(
                part is NodePlan && estimator is { HasCounts: true } && estimator.Of(part) is var estimate
                    ? line.PadRight(EstimateColumn)
                        + $"  rows {Amount(estimate.Rows)}, cost {Amount(estimate.Cost + estimate.Setup)}"
                    : line
            );
            label = "";
            foreach (var (number, nodes) in inner)
                Write(nodes, hanging + "  ", $"#{number} ");
        }
    }

    /// <summary>A seek's line includes its scan or probe, and a path that starts at the context does not say so.</summary>
    private static List<Expr> Lines(Expr plan)
    {
        if (plan is not NodePlan nodes)
            return [plan];
        var all = nodes.Pipeline.ToList();
        return [.. all.Where((part, index) => index == 0 || (part is not ContextItem && all[index - 1] is not Seek)).Reverse()];
    }
}
