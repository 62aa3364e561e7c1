using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>The schemas whose labels give ancestors. That a plan reads no inner node is shown by deleting their rows.</summary>
public class LeafPlanTests
{
    private const string Book =
        "<book><part n='1'><title>A</title><part><title>B</title><note/><p><em>b</em></p></part><p><em>a</em><ref/></p></part>"
        + "<part><title>C</title><p><em>c</em></p></part><part><note/><part><title>D</title><p><ref/><em>d</em></p></part>"
        + "</part></book>";

    public static MatrixTheoryData<Engine, string> Matrix => new([Engine.Sqlite, Engine.Postgres], ["dewey", "ltix", "bird"]);

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_twig_reads_no_inner_node(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await WithoutInnerNodesAsync(database, schema);

        foreach (
            var (xpath, expected) in new[]
            {
                ("//part[note]//em", "b d"),
                ("//part[@n = 1]/p/em", "a"),
                ("//part[not(note)]/title", "A C D"),
                ("/book/part[.//ref][title]//title", "A B"),
                ("//part[p[ref]/em]/title", "A D"),
                ("//part[.//part[note]//em]/title", "A"),
                ("//part[note or p/ref]/title", "A B D"),
                ("//part[title = 'B' and not(p/ref)]/p/em", "b"),
            }
        )
            Assert.Equal((xpath, expected), (xpath, string.Join(' ', await store.ValuesAsync(xpath))));
    }

    /// <summary>LTIX has to read a node's place in the document, so there a result is never left unread.</summary>
    [Theory]
    [InlineData(Engine.Sqlite, "dewey")]
    [InlineData(Engine.Postgres, "dewey")]
    [InlineData(Engine.Sqlite, "bird")]
    [InlineData(Engine.Postgres, "bird")]
    public async Task Ancestors_are_computed_and_optional_branches_are_found_from_them(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await WithoutInnerNodesAsync(database, schema);

        Assert.Equal(
            ["3", "4", "3"],
            [
                .. await store.ValuesAsync("count(//ref/ancestor::part)"),
                .. await store.ValuesAsync("count(//em/../..)"),
                .. await store.ValuesAsync("count(//part[title][.//note or .//ref])"),
            ]
        );
        Assert.Contains(schema == "bird" ? " % " : "substr(", (await store.TranslateAsync("//ref/ancestor::part")).Text);
        Assert.Equal(
            ["A,1,2", "B,-,1", "C,-,1", "D,-,1"],
            (
                await store
                    .QueryAsync<Part>(
                        "//part/title",
                        new
                        {
                            Title = ".",
                            Number = "../@n",
                            Emphases = "count(..//em)",
                        }
                    )
                    .ToListAsync()
            ).Select(part => $"{part.Title},{part.Number ?? "-"},{part.Emphases}")
        );
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task In_Ltix_a_branch_is_an_equijoin_on_the_serial_number(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await WithoutInnerNodesAsync(database, "ltix");

        var sql = await store.TranslateAsync(
            "/book/part[note]/part/title",
            translation: new() { Specialized = true, Explain = true }
        );

        Assert.Matches(@"note_\d+\.parent_serial = substr\(\w+\.serials, 9\)", sql.Text);
        Assert.DoesNotMatch(@"xml_node (part|book)_", sql.Text);
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Levels_that_have_no_partner_are_not_read(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", "<b><c/><d/><b><c/><d/><b><c/></b></b></b>");

        var sql = await store.TranslateAsync("//b[c]/d", translation: new() { Specialized = true, Explain = true });

        Assert.Equal(2, await store.CountAsync("//b[c]/d"));
        Assert.Contains(sql.Operators, line => line.Contains("child::c on 2 paths", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_costly_test_of_a_branching_node_is_not_repeated_for_each_of_its_leaves()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync("dewey");
        await store.LoadTextAsync("a", StoreTesting.Large(500));

        foreach (var xpath in new[] { "/big[item/b = 'none']/item/b", "/big[contains(., 'none')]//b" })
        {
            var sql = await store.TranslateAsync(xpath, translation: new() { Specialized = true, Explain = true });
            Assert.Contains(
                sql.Operators,
                line =>
                    line.StartsWith("probe", StringComparison.Ordinal) && line.Contains("::b ", StringComparison.Ordinal)
                    || line.Contains("::b, for 2 steps", StringComparison.Ordinal)
            );
            Assert.DoesNotContain(
                sql.Operators,
                line =>
                    line.Contains('#')
                    && (
                        line.Contains("ancestor::big", StringComparison.Ordinal)
                        || line.Contains("parent::item", StringComparison.Ordinal)
                    )
            );
        }
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Generated_twigs_agree_with_the_oracle(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        Task<XmlStore> OpenAsync() => database.StoreAsync(schema);

        var fired = await PropertyTests.AssertAgreesAsync(
            OpenAsync,
            PropertyTests.Twigs(175, $"{engine} {schema}"),
            PlanStyle.Tuned,
            forces: true
        );
        await PropertyTests.AssertAgreesAsync(
            OpenAsync,
            PropertyTests.Samples(75, $"portable {engine} {schema}"),
            PlanStyle.Portable,
            forces: false
        );

        // The quick run's sample is too small for what follows.
        FullRun.Require();
        Assert.Contains("read-leaves", fired);
    }

    private static async Task<XmlStore> WithoutInnerNodesAsync(TestDatabase database, string schema)
    {
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("book", Book);
        Assert.Equal(
            10,
            store.Execute("DELETE FROM {node} WHERE name IN (SELECT id FROM {name} WHERE local_name IN ('book', 'part', 'p'))")
        );
        return store;
    }

    private sealed record Part(string Title, string? Number, int Emphases);
}
