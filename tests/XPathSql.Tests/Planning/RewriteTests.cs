using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Rewrites;
using XPathSql.Translator.Statements;

namespace XPathSql.Tests.Planning;

/// <summary>
/// Each rule has a file in Rewrites/ that shows what it does to the tree that the earlier rules leave. To add a case, add an
/// expression after a blank line and record the baselines.
/// </summary>
public class RewriteTests
{
    private static readonly Rewrite[] Rules = [.. Rewriter.Rules];

    public static TheoryData<string> Names => [.. Rules.Select(rule => rule.Name).Distinct()];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_rule_does_what_its_file_shows(string name)
    {
        var file = $"Rewrites/{name}.txt";
        var index = Array.FindIndex(Rules, rule => rule.Name == name);
        List<string> fired = [];
        string Describe(string xpath)
        {
            var before = Rewriter.Apply(
                XPathTranslator.Bind(xpath, new Bindings(), new ExpressionLimits()).Tree,
                Rules[..index],
                []
            );
            var (was, now) = (TreeText.Of(before), TreeText.Of(Rewriter.Apply(before, [Rules[index]], fired)));
            return was == now ? $"{xpath}\n  keeps:  {was}" : $"{xpath}\n  before: {was}\n  after:  {now}";
        }

        Baseline.Verify(
            file,
            [.. File.ReadAllLines(Baseline.PathOf(file)).Where(line => line is [not ' ', ..]).Select(Describe)]
        );

        Assert.Equal([name], fired);
    }
}
