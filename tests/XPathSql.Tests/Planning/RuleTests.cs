using XPathSql.Querying;
using XPathSql.Schemas;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Optimizer.Joins;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Rewrites;
using XPathSql.Translator.Statements;

namespace XPathSql.Tests.Planning;

/// <summary>
/// Each rule and strategy has a file in Rules/ that shows what it does to the plan that the earlier rules leave. To add a case,
/// add an expression after a blank line and record the baselines. One that begins with "small: " is planned for many small
/// documents, and any other for one large one. One that begins with "column: " is evaluated for each order.
/// </summary>
public class RuleTests
{
    private const string Small = "small: ";
    private const string Column = "column: ";

    public static TheoryData<string> Names =>
        [.. PlanOptimizer.Rules.Select(rule => rule.Name), .. Strategy.All.Select(strategy => strategy.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_rule_does_what_its_file_shows(string name)
    {
        var file = $"Rules/{name}.txt";
        var isStrategy = Strategy.All.Any(strategy => strategy.Name == name);
        var (index, rule) = PlanOptimizer.Rules.Index().Single(each => each.Item.Name == (isStrategy ? "choose-joins" : name));
        var target = QueryPlanner.Target(
            SqliteDialect.Instance,
            "xml",
            SchemaRegistry.Find(name == "read-leaves" ? "dewey" : "summary")!
        ) with
        {
            Format = 2,
            HasTextIndex = name == "start-from-text",
        };
        target = target with
        {
            Costs = target.Costs with { MostAncestors = name == "climb-to-nearest" ? 1 : target.Costs.MostAncestors },
        };
        if (isStrategy)
            target = target with { Costs = target.Costs with { Weight = each => each == name ? 1e-9 : 1 } };
        var (large, small) = (await SampleCatalogs.LargeDocumentAsync(), await SampleCatalogs.SmallDocumentsAsync());
        List<string> fired = [];
        string Describe(string line)
        {
            var (isSmall, isColumn) = (
                line.StartsWith(Small, StringComparison.Ordinal),
                line.StartsWith(Column, StringComparison.Ordinal)
            );
            var tree = XPathTranslator
                .Bind(isSmall || isColumn ? line.Split(": ", 2)[1] : line, new Bindings(), new ExpressionLimits(), isColumn)
                .Tree;
            PlanScope scope = new(target with { Catalog = isSmall ? small : large }, new());
            var row = isColumn ? scope.Paths.Anywhere(new(Kinds.Element, "", "order")) : null;
            Translator.Optimizer.Planning planning = new(
                scope,
                isColumn
                    ? new(Context: row, Evaluations: 3000)
                    : new(Demand.EachOnce, MaySpan: name != "choose-documents", MaySkipDocuments: true),
                fired
            );
            var logical = new PlanBuilder(planning.Paths, row, narrows: true).Build(
                Rewriter.Apply(tree, Rewriter.Rules, []),
                row
            );
            var before = PlanOptimizer.Apply(logical, PlanOptimizer.Rules.Take(index), planning);
            var (was, now) = (Lines(before), Lines(PlanOptimizer.Apply(before, [rule], planning)));
            return was == now ? $"{line}\n  keeps:{was}" : $"{line}\n  before:{was}\n  after:{now}";
        }

        string[] cases = [.. File.ReadAllLines(Baseline.PathOf(file)).Where(line => line is [not ' ', ..]).Select(Describe)];

        Baseline.Verify(file, cases);
        Assert.Contains(cases, each => each.Contains("after:", StringComparison.Ordinal));
        Assert.True(rule.IsRequired || fired.Contains(name), string.Join(", ", fired));
    }

    /// <summary>The first lines of a long plan are enough to show a change.</summary>
    private static string Lines(Expr plan) => string.Concat(PlanText.Of(plan).Take(20).Select(line => $"\n    {line}"));
}
