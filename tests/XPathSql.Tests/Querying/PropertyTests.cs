using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Optimizer.Joins;

namespace XPathSql.Tests.Querying;

/// <summary>
/// Generated expressions on generated stores, against the in-memory oracle. XPATHSQL_TEST_PAIRS sets how many each test
/// tries, and XPATHSQL_TEST_SEED which.
/// </summary>
public partial class PropertyTests
{
    private const int ExpressionsPerStore = 25;
    private const string Forced = "Forced";

    public static MatrixTheoryData<Engine, string> Plans =>
        new([Engine.Sqlite, Engine.Postgres], ["Tuned", Forced, "NoRewrites", "Portable", "NoRewrites, Portable"]);

    public static TheoryData<Engine, string> Published => StoreTesting.EnginesAndSchemas(withDefault: false);

    [Theory]
    [MemberData(nameof(Plans))]
    public async Task The_default_schema_agrees_with_the_oracle(Engine engine, string plan)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var samples = Samples(plan is "Tuned" or Forced ? 800 : 300, $"{engine} {plan}");
        await AssertAgreesAsync(
            () => database.StoreAsync(),
            samples,
            plan == Forced ? default : Enum.Parse<PlanStyle>(plan),
            forces: plan == Forced
        );
    }

    /// <summary>Every optional rule and every strategy must have had its turn, or the test proves nothing of it.</summary>
    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Every_way_to_join_a_twig_agrees_with_the_oracle(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);

        var fired = await AssertAgreesAsync(
            () => database.StoreAsync(),
            Twigs(1500, $"twigs {engine}"),
            PlanStyle.Tuned,
            forces: true
        );

        // The quick run's sample is too small for what follows.
        FullRun.Require();
        string[] all =
        [
            .. PlanOptimizer.Rules.Where(rule => !rule.IsRequired).Select(rule => rule.Name),
            .. Strategy.All.Select(strategy => strategy.Name),
        ];
        // Those have their turns in RowFunctionTests, LeafPlanTests and AdditionPropertyTests.
        Assert.Equal(["look-up-by-key", "read-leaves", "start-from-text"], all.Except(fired));
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task A_portable_twig_agrees_with_the_oracle(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertAgreesAsync(
            () => database.StoreAsync(),
            Twigs(300, $"portable twigs {engine}"),
            PlanStyle.Portable,
            forces: false
        );
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task A_twig_in_a_column_agrees_with_the_oracle(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var generator = new TwigGenerator(Seed($"columns {engine}"));
        for (var stores = Pairs(250) / ExpressionsPerStore; stores > 0; stores--)
        {
            var sample = generator.Store(expressions: 0);
            var store = await FreshAsync(() => database.StoreAsync(), sample);
            List<OracleNode> Nodes(string xpath) => [.. sample.Expected(xpath).SelectMany(nodes => (List<OracleNode>)nodes)];
            foreach (var test in Enumerable.Range(0, ExpressionsPerStore).Select(_ => generator.Condition()))
            {
                List<bool> actual = [];
                await using (
                    var rows = await store.ReadTableAsync(
                        "//*",
                        [new("passes", test)],
                        options: new() { Costs = ForcedCosts.From(Seed(test)) }
                    )
                )
                {
                    while (await rows.ReadAsync())
                        actual.Add(rows.GetBoolean(0));
                }

                Assert.True(Nodes("//*").Select(Nodes($"//*[{test}]").Contains).SequenceEqual(actual), $"{sample}\n{test}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Published))]
    public async Task A_published_schema_agrees_with_the_oracle(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertAgreesAsync(
            () => database.StoreAsync(schema),
            Samples(200, $"{engine} {schema}"),
            PlanStyle.Tuned,
            forces: false
        );
    }

    /// <summary>Every literal becomes a variable, and the expression is asked again and again with one of them changed.</summary>
    [Theory]
    [InlineData(Engine.Sqlite, "Tuned")]
    [FullData(Engine.Sqlite, "Portable")]
    [FullData(Engine.Postgres, "Tuned")]
    [InlineData(Engine.Postgres, "Portable")]
    public async Task A_plan_that_was_made_for_other_values_agrees_with_the_oracle(Engine engine, string plan)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var (seed, words) = (Seed($"values {engine} {plan}"), new Vocabulary(plain: false));
        var random = new PCG(2, seed);
        QueryOptions options = new()
        {
            Namespaces = GeneratedStore.Namespaces,
            Strict = true,
            Style = Enum.Parse<PlanStyle>(plan),
        };
        foreach (var sample in Samples(150, $"values {engine} {plan}").Concat(Twigs(100, $"values {engine} {plan}")))
        {
            var store = await FreshAsync(() => database.StoreAsync(), sample);
            options = options with { Costs = ForcedCosts.From(random.Next()) };
            foreach (var written in sample.Expressions)
            {
                Dictionary<string, object> values = [];
                var xpath = Literal()
                    .Replace(
                        written,
                        literal =>
                        {
                            values[$"v{values.Count}"] = literal.Groups["number"].Success
                                ? OracleValue.ToNumber(literal.Value)
                                : literal.Value[1..^1];
                            return $" $v{values.Count - 1} ";
                        }
                    );
                foreach (var (name, value) in sample.Variables.Where(each => written.Contains($"${each.Key}")))
                    values[name] = value;
                for (var round = 0; round < 4 && values.Count > 0; round++)
                {
                    if (await DifferenceAsync(store, sample, xpath, options, values) is { } difference)
                        Assert.Fail($"{string.Join('\n', sample.Documents)}\n{xpath}\n{string.Join(", ", values)}\n{difference}");
                    var (name, old) = values.ElementAt((int)random.Next((uint)values.Count));
                    values[name] =
                        old is string
                            ? words.Text.Generate(random, null, out _)
                            : OracleValue.ToNumber(words.NumericText.Generate(random, null, out _));
                }
            }
        }
    }

    internal static IEnumerable<GeneratedStore> Samples(int pairs, string label) =>
        GeneratedStore.Sample(Pairs(pairs) / ExpressionsPerStore, ExpressionsPerStore, Seed(label));

    internal static IEnumerable<GeneratedStore> Twigs(int pairs, string label)
    {
        var generator = new TwigGenerator(Seed(label));
        return Enumerable.Range(0, Pairs(pairs) / ExpressionsPerStore).Select(_ => generator.Store(ExpressionsPerStore));
    }

    /// <summary>
    /// With <paramref name="forces"/>, each expression has costs of its own, and the rules that fired are returned.
    /// </summary>
    internal static async Task<HashSet<string>> AssertAgreesAsync(
        Func<Task<XmlStore>> open,
        IEnumerable<GeneratedStore> samples,
        PlanStyle style,
        bool forces,
        bool strict = true
    )
    {
        HashSet<string> fired = [];
        foreach (var sample in samples)
        {
            var store = await FreshAsync(open, sample);
            foreach (var xpath in sample.Expressions)
            {
                QueryOptions options = new()
                {
                    Namespaces = GeneratedStore.Namespaces,
                    Strict = strict,
                    Style = style,
                    Costs = forces ? ForcedCosts.From(Seed(xpath)) : null,
                };
                if (await DifferenceAsync(store, sample, xpath, options) is not { } difference)
                {
                    if (forces)
                        fired.UnionWith(
                            (
                                await store.TranslateAsync(
                                    xpath,
                                    sample.Variables,
                                    null,
                                    options,
                                    new() { Specialized = true, Explain = xpath.Length % 8 == 0 }
                                )
                            ).Rewrites
                        );
                    continue;
                }

                async Task<string?> RetryAsync(GeneratedStore smaller) =>
                    await DifferenceAsync(await FreshAsync(open, smaller), smaller, smaller.Expressions[0], options);

                // It must go on failing in the same way: the oracle takes some expressions that a strict query refuses.
                var way = difference[..(difference.IndexOf(':', StringComparison.Ordinal) + 1)];
                var smallest = await Shrinker.ShrinkAsync(
                    sample,
                    xpath,
                    async smaller => (await RetryAsync(smaller))?.StartsWith(way, StringComparison.Ordinal) == true
                );
                Assert.Fail($"{smallest}\n{await RetryAsync(smallest) ?? difference}\nshrunk from {xpath}");
            }
        }

        return fired;
    }

    /// <summary>How many expressions a test tries. The quick run takes a tenth, but enough for one store.</summary>
    internal static int Pairs(int full) =>
        Settings.Number("XPATHSQL_TEST_PAIRS")
        ?? FullRun.Size(quick: Math.Min(full, Math.Max(ExpressionsPerStore, full / 10)), full);

    internal static ulong Seed(string label) =>
        label.Aggregate(
            ulong.Parse(Settings.Text("XPATHSQL_TEST_SEED") ?? "1", CultureInfo.InvariantCulture),
            (hash, each) => (hash * 31) + each
        );

    /// <summary>A string or a number, but not the target in <c>processing-instruction('t')</c> or a digit in a name.</summary>
    [GeneratedRegex("""(?<!instruction\(|instruction\('\w)('[^']*'|"[^"]*")|(?<![\w.])(?<number>\d+\.?\d*|\.\d+)""")]
    private static partial Regex Literal();

    /// <summary>
    /// A store that is only emptied would keep its paths' flags, and never again get the plans for paths without them.
    /// </summary>
    internal static async Task<XmlStore> FreshAsync(Func<Task<XmlStore>> open, GeneratedStore sample)
    {
        await (await open()).DropAsync();
        var store = await open();
        foreach (var (index, xml) in sample.Documents.Index())
            await store.LoadTextAsync($"{index}", xml);
        return store;
    }

    /// <summary>
    /// Compares the nodes' identity and order, then their string-values and their number, each a statement of its own.
    /// </summary>
    internal static async Task<string?> DifferenceAsync(
        XmlStore store,
        GeneratedStore sample,
        string xpath,
        QueryOptions options,
        IReadOnlyDictionary<string, object>? variables = null
    )
    {
        static string? Compare(string what, IEnumerable<string> expected, IEnumerable<string> actual) =>
            expected.SequenceEqual(actual)
                ? null
                : $"{what}: expected [{string.Join(" | ", expected)}] but got [{string.Join(" | ", actual)}]";

        variables ??= sample.Variables;
        var expected = sample.Expected(xpath, variables);
        try
        {
            var locations = expected.SelectMany((value, index) => OracleValue.Describe(value).Select(line => $"{index}: {line}"));
            if (Compare("results", locations, await store.LocationsAsync(xpath, variables, options)) is { } difference)
                return difference;
            if (!expected.All(value => value is List<OracleNode>))
                return null;
            var values = expected.SelectMany(nodes => (List<OracleNode>)nodes).Select(node => node.StringValue).ToList();
            return (xpath.Length % 4) switch
            {
                0 => Compare("count", [$"{values.Count}"], [$"{await store.CountAsync(xpath, variables, options: options)}"]),
                1 => Compare(
                    "first values",
                    values.Take(2),
                    await store.ValuesAsync(xpath, variables, options with { Limit = 2 })
                ),
                2 => Compare(
                    "values with markup",
                    values,
                    await store.ValuesAsync(xpath, variables, options, XPathContent.Markup)
                ),
                _ => Compare("values", values, await store.ValuesAsync(xpath, variables, options)),
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return error.ToString();
        }
    }
}
