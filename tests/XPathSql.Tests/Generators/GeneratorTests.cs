using XPathSql.Tests.Oracle;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Generators;

public class GeneratorTests(ITestOutputHelper output)
{
    private static readonly Lazy<List<GeneratedStore>> Stores = new(() => [.. GeneratedStore.Sample(80, 25)]);

    [Fact]
    public void A_seed_gives_the_same_stores_every_time()
    {
        static string Sample(ulong seed) => GeneratedStore.Sample(1, 5, seed).Single().ToString();

        Assert.Equal(Sample(7), Sample(7));
        Assert.NotEqual(Sample(7), Sample(8));
    }

    [Fact]
    public void Most_node_sets_are_not_empty()
    {
        var nodeSets = Stores
            .Value.SelectMany(store => store.Expressions.SelectMany(xpath => store.Expected(xpath)))
            .OfType<List<OracleNode>>()
            .ToList();
        var share = nodeSets.Average(nodes => nodes.Count > 0 ? 1.0 : 0.0);

        output.WriteLine($"{share:P1} of {nodeSets.Count} node-sets hold a node.");
        Assert.InRange(share, 0.6, 0.95);
    }

    [Fact]
    public void Expressions_use_every_axis_and_function()
    {
        const string axes =
            "ancestor ancestor-or-self attribute child descendant descendant-or-self following following-sibling "
            + "namespace parent preceding preceding-sibling self";
        const string functions =
            "last position count id local-name namespace-uri name string concat starts-with contains "
            + "substring-before substring-after substring string-length normalize-space translate boolean not true false lang "
            + "number sum floor ceiling round";
        var all = string.Join('\n', Stores.Value.SelectMany(store => store.Expressions));

        Assert.All(axes.Split(' '), axis => Assert.Matches($"[^a-z-]{axis}::", all));
        Assert.All(functions.Split(' '), function => Assert.Matches($@"[^a-z-]{function}\(", all));
    }

    [Fact]
    public async Task A_failure_shrinks_to_what_causes_it()
    {
        static bool Fails(GeneratedStore store) =>
            store.Expressions[0].Contains("following::", StringComparison.Ordinal)
            && store.Expected(store.Expressions[0]).Any(value => value is List<OracleNode> { Count: > 0 });
        var failure = Stores
            .Value.SelectMany(store => store.Expressions.Select(xpath => store.With(store.Documents, xpath)))
            .First(store => store.Documents.Count > 1 && store.Expressions[0].Length > 80 && Fails(store));

        var shrunk = await Shrinker.ShrinkAsync(failure, failure.Expressions[0], store => Task.FromResult(Fails(store)));

        Assert.True(Fails(shrunk));
        Assert.InRange(Assert.Single(shrunk.Documents).Length + shrunk.Expressions[0].Length, 1, 100);
    }

    [FullFact]
    public void The_oracle_agrees_with_XPathDocument()
    {
        var disagreements = new List<string>();
        foreach (var store in GeneratedStore.Sample(100, 25, plain: true))
        {
            var peers = store.Documents.Select(xml => new XPathDocumentPeer(xml, store.Variables)).ToList();
            disagreements.AddRange(
                from xpath in store.Expressions
                where XPathDocumentPeer.IsReliableOn(xpath)
                from each in peers.Zip(store.Expected(xpath), store.Documents)
                let peer = string.Join(' ', each.First.Describe(xpath))
                let oracle = string.Join(' ', OracleValue.Describe(each.Second))
                where peer != oracle
                select $"{xpath}\n  in {each.Third}\n  oracle: {oracle}\n  XPathDocument: {peer}"
            );
        }

        Assert.True(disagreements.Count == 0, string.Join('\n', disagreements.OrderBy(text => text.Length).Take(10)));
    }
}
