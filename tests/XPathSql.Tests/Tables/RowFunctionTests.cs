using CsCheck;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

/// <summary><c>current()</c> and <c>generate-id()</c>.</summary>
public class RowFunctionTests
{
    private static readonly Gen<string> Lookups =
        from start in Gen.OneOf(
            "//a",
            "//b",
            "//*",
            "/r/*",
            "../*",
            "../a",
            "ancestor::*/b",
            ".//c",
            "//@k",
            "preceding::a",
            "/r/a/b"
        )
        from key in Gen.OneOf("@k", "@k", ".", "c", "*/@k", ".//b", "name()", "concat(@k, '')", "count(*)", "../@k", "text()")
        from wanted in Gen.OneOf(
            "current()/@k",
            "current()/@k",
            "current()",
            "current()/*",
            "current()/../@k",
            "string(current()/@k)",
            "name(current())",
            "current()//@k"
        )
        from test in Gen.Frequency(
            (4, $"{key} = {wanted}"),
            (2, $"{wanted} = {key}"),
            (1, $"{key} != {wanted}"),
            (1, $"not({key} = {wanted})"),
            (1, $"*[{key} = {wanted}]")
        )
        from before in Gen.Frequency((5, ""), (1, "[*]"), (1, "[last()]"))
        from after in Gen.Frequency(
            (4, ""),
            (1, "[1]"),
            (1, "[not(b)]"),
            (1, "[count(. | current()) = 2]"),
            (1, "/.."),
            (1, "/*")
        )
        select $"{start}{before}[{test}]{after}";

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    [FullTheory]
    [MemberData(nameof(Matrix))]
    public async Task A_lookup_from_the_row_agrees_with_the_oracle(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var fired = false;
        var random = new PCG(3, PropertyTests.Seed($"lookups {engine} {schema}"));
        foreach (var sample in PropertyTests.Twigs(schema == "summary" ? 250 : 25, $"lookups {engine} {schema}"))
        {
            var store = await PropertyTests.FreshAsync(() => database.StoreAsync(schema), sample);
            var documents = sample.Documents.Select(OracleDocument.Parse).ToList();
            foreach (var _ in sample.Expressions)
            {
                var lookup = Lookups.Generate(random, null, out var _);
                var column = $"concat(count({lookup}), ' ', name({lookup}), ' ', {lookup})";
                var expected = documents.SelectMany(document =>
                    ((List<OracleNode>)document.Evaluate("//*")).Select(row => (string)document.Evaluate(column, row: row))
                );
                QueryOptions options = new()
                {
                    Costs = ForcedCosts.From(random.Next()),
                    Style = random.Next(3) == 0 ? PlanStyle.Portable : default,
                };

                var actual = store.Query<Cell>("//*", new { Text = column }, options: options).Select(cell => cell.Text);

                Assert.True(expected.SequenceEqual(actual), $"{string.Join('\n', sample.Documents)}\n{lookup}\n{options.Style}");
                fired |= store.TranslateTable("//*", [new("text", column)], options: options).Rewrites.Contains("look-up-by-key");
            }
        }

        Assert.True(fired || schema != "summary");
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Every_node_has_its_own_key_and_a_row_can_carry_its_parents(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        foreach (var name in new[] { "a", "b" })
            await store.LoadTextAsync(name, "<r xmlns:p='urn:p' k='1'>x<s>y</s><!--c-->z</r>");

        var rows = store
            .Query<Keys>("/ | //node() | //@* | //namespace::*", new { Own = "generate-id()", Parent = "generate-id(..)" })
            .ToList();

        Assert.Equal(24, rows.Select(row => row.Own).Distinct().Count());
        Assert.All(rows, row => Assert.Matches("^[a-z][a-z0-9]*$", row.Own));
        Assert.Equal(22, rows.Count(row => rows.Exists(parent => parent.Own == row.Parent)));
        Assert.Equal(
            ["s"],
            store
                .Query("//*[generate-id() = $key]", new { key = store.Evaluate<string>("generate-id(//s)", document: "b") })
                .Select(node => node.Name)
        );
        Assert.Equal("", store.Evaluate<string>("generate-id(/absent)", document: "a"));
        Assert.Equal(1, store.Evaluate<double>("count(//s[current()/r])", document: "a"));
    }

    [Theory]
    [InlineData("current()")]
    [InlineData("generate-id()")]
    public void They_are_not_plain_XPath(string call) =>
        Assert.Contains(
            "XSLT",
            Assert
                .Throws<ExpressionException>(() =>
                    XmlStore.TranslateFor(SqlDialect.Sqlite, call, options: new() { Strict = true })
                )
                .Message
        );

    private sealed record Cell(string Text);

    private sealed record Keys(string Own, string? Parent);
}
