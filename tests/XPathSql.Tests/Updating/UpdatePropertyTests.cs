using CsCheck;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Updating;

/// <summary>
/// Random runs of updates, applied to a store and to <see cref="UpdateModel"/>. XPATHSQL_TEST_PAIRS sets their number.
/// </summary>
public class UpdatePropertyTests
{
    private const int UpdatesPerStore = 12;

    private static readonly string[] Elements =
    [
        "//a",
        "//b",
        "//c",
        "/*",
        "/*/*",
        "//*[not(*)]",
        "(//*)[3]",
        "(//*)[last()]",
        "//m:* | //n:*",
        "//*[@x][1]",
        "/*//*[1]",
    ];
    private static readonly string[] Attributes = ["//@x", "//@*", "//@xml:id", "//@*[1]", "(//@*)[2]", "//@id | //@y"];
    private static readonly string[] Others =
    [
        "//text()",
        "(//text())[2]",
        "/*//node()",
        "/*/node()[position() mod 2 = 1]",
        "//comment()",
        "//processing-instruction()",
        "//a/text() | //b",
        "/node()[1]",
        "/",
        "//c | //c/@*",
    ];
    private static readonly string[] Values =
    [
        "'7'",
        "'i2'",
        "''",
        "' x  y'",
        ". + 1",
        "concat(., ' ', name(..))",
        "count(//*)",
        "preceding::text()[1]",
        "'abcdefghij klmnopqrst abcdefghij klmnopqx'",
        "'p:a'",
        "'-0'",
    ];
    private static readonly string[] Names = ["a", "b", "x", "d", "m:a", "p:x", "n:y", "xml:id"];
    private static readonly string[] Fragments =
    [
        "<b/>",
        "x",
        "1<c x='2'>3</c>",
        "<a xml:id='i1'><b>2</b> </a>y",
        "<!--x-->",
        "<?t y?> ",
        "",
        "<m:a n:y='1'><d/></m:a>",
        "<c xmlns='urn:two'>1<a/></c><e/>",
    ];
    private static readonly string[] Tags = ["z='1'", "x='x y' w=''", "xml:id='i3'", "p:x='2'", "n:z='m:a'", ""];

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    public static TheoryData<string> Schemas => [.. XmlStore.SchemaNames];

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Updates_agree_with_the_model(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var updates = schema is "summary" or "dewey" ? (engine == Engine.Sqlite ? 300 : 120) : 36;
        await AssertAgreesAsync(() => database.StoreAsync(schema), updates, $"{engine} {schema}");
    }

    [Theory]
    [MemberData(nameof(Schemas))]
    public async Task Updates_of_a_distributed_store_agree_with_the_model(string schema)
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        await AssertAgreesAsync(
            () => XmlStore.OpenOrCreateAsync(database.Connection, new() { Schema = schema, Distributed = true }),
            36,
            $"citus {schema}"
        );
    }

    private static async Task AssertAgreesAsync(Func<Task<XmlStore>> open, int updates, string label)
    {
        var (seed, changed) = (PropertyTests.Seed($"updates {label}"), 0);
        var random = new PCG(4, seed);
        foreach (
            var (number, generated) in GeneratedStore
                .Sample(PropertyTests.Pairs(updates) / UpdatesPerStore, UpdatesPerStore, seed)
                .Index()
        )
        {
            // The canonical form has no DTD, of which the model could not keep track.
            string[] documents = [.. generated.Documents.Select(CanonicalXml.OfText)];
            var store = await PropertyTests.FreshAsync(open, generated.With(documents, "/"));
            if (number % 2 == 0)
                await AddDependentsAsync(store);
            foreach (var query in generated.Expressions)
            {
                var update = Draw(random);
                var story = $"{string.Join('\n', documents)}\n{update}";
                var expected = Array.ConvertAll(documents, xml => UpdateModel.Apply(xml, update));
                if (expected.Any(each => each?.Xml.Length > 2500))
                    continue;
                QueryOptions options = new() { Namespaces = GeneratedStore.Namespaces, Costs = ForcedCosts.From(random.Next()) };

                // These two give NaN and blanks, as the model does, and only a strict update writes those.
                options = options with
                {
                    Strict = update.Argument is ". + 1" or "preceding::text()[1]",
                };
                long? count = null;
                var error = await Record.ExceptionAsync(async () =>
                    count = await store.UpdateAsync(update.XPath, update.Change, options: options)
                );

                Assert.True(error is null or DocumentException or ArgumentException, $"{story}\n{error}");
                Assert.True(
                    count == (expected.Contains(null) ? null : expected.Sum(each => each?.Targets)),
                    $"{story}\n{count} {error}"
                );
                documents = count is null ? documents : [.. expected.Select(each => each!.Value.Xml)];
                changed += count > 0 ? 1 : 0;
                var exported = await store.MarkupAsync("/");
                Assert.True(
                    documents.Select(CanonicalXml.OfText).SequenceEqual(exported.Select(CanonicalXml.OfText)),
                    $"{story}\nexpected\n{string.Join('\n', documents)}\nbut got\n{string.Join('\n', exported)}"
                );
                Assert.True(await store.CheckAsync() is [], $"{story}\n{string.Join('\n', await store.CheckAsync())}");
                foreach (var xpath in new[] { query, "id('i1 i2 i3 7') | //*[. = '7'] | //@*[. > 1] | //text()" })
                {
                    var difference = await PropertyTests.DifferenceAsync(
                        store,
                        generated.With(documents, xpath),
                        xpath,
                        options with
                        {
                            Strict = true,
                        }
                    );
                    Assert.True(difference is null, $"{story}\n{xpath}\n{difference}");
                }
            }
        }
        Assert.True(changed >= Math.Min(updates, PropertyTests.Pairs(updates)) / 4, $"only {changed} updates changed anything");
    }

    /// <summary>A check compares these with the documents.</summary>
    private static async Task AddDependentsAsync(XmlStore store)
    {
        await store.MaterializeViewAsync(
            "kept",
            "//*",
            [new("name", "name()"), new("x", "@x"), new("text", "text()"), new("key", "generate-id()")]
        );
        if (store.GetInfo().Distributed)
            return;
        await store.AddIndexAsync(StoreIndex.Sequences);
        if (store.GetInfo().Schema == "summary")
            await store.AddIndexAsync(StoreIndex.Text);
    }

    private static UpdateCase Draw(PCG random)
    {
        string Any(params string[][] lists) =>
            lists[random.Next((uint)lists.Length)] is var list ? list[random.Next((uint)list.Length)] : "";
        return random.Next(12) switch
        {
            < 3 => new(Any(Elements, Attributes, Others), "set", Any(Values)),
            3 => new(Any(Elements, Attributes, Elements, Others), "rename", Any(Names)),
            4 => new(Any(Elements, Attributes, Others), "delete"),
            5 => new(
                Any(Attributes),
                Any(["with", "rename"]) is var action ? action : "",
                action == "with" ? Any(Tags) : Any(Names)
            ),
            6 => new(Any(Elements), "attributes", Any(Tags)),
            7 or 8 => new(Any(Elements, Elements, Elements, Others), Any(["append", "prepend"]), Any(Fragments)),
            _ => new(Any(Elements, Others), Any(["before", "after", "with"]), Any(Fragments)),
        };
    }
}
