using Dapper;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class TextIndexTests
{
    private const string Search = "//p[contains(., 'Treweek')]";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task A_rare_string_is_found_through_the_index_wherever_blocks_and_parts_end(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var spread = Enumerable
            .Range(0, 70)
            .Select(gap => $"<p>Tre{string.Concat(Enumerable.Repeat("<br/>", 2 * gap))}<b>we</b>ek</p>");
        var late = Enumerable
            .Range(360, 40)
            .Select(length => $"<p>{new string('x', length)}Treweek of the longest possible name</p>");
        await store.LoadTextAsync("large", Prose(string.Concat(spread.Concat(late)) + "<p n='東京都'>ΟΔΟΣ</p>", 20_000));
        await store.AddIndexAsync(StoreIndex.Text);
        (string XPath, int Count, bool Searches)[] cases =
        [
            (Search, 110, true),
            ("//*[contains(., 'Treweek of the longest possible name')]", 41, true),
            ("//p[starts-with(lower-case(.), 'treweek')]", 70, true),
            ("//p[matches(., 'TREW[e]+k$|οδος', 'i')]", 71, true),
            ("//p[contains(@n, '京都')]", 1, true),
            ("//p/text()[ends-with(., 'possible name')]", 40, true),
            ("//p[contains(., 'ek')]", 110, false),
            ("//p[contains(., 'common')]", 20_000, false),
        ];

        foreach (var (xpath, count, searches) in cases)
            Assert.Equal(
                (xpath, (long)count, searches),
                (xpath, await store.CountAsync(xpath), await SearchesAsync(store, xpath))
            );
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Loads_and_removals_keep_it_in_step_and_other_connections_follow(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        await store.LoadTextAsync("large", Prose("<p>Treweek</p>"));
        Assert.Equal((true, false), (await store.AddIndexAsync(StoreIndex.Text), await store.AddIndexAsync(StoreIndex.Text)));

        foreach (var number in Enumerable.Range(0, 12))
            await other.LoadTextAsync($"{number}", $"<r><p>{(number < 3 ? "Treweek" : "other")}</p></r>");
        await other.RemoveAsync("0");
        await other.LoadAsync(new StringReader("<r><p>none</p></r>"), "1", new() { IfExists = ExistingDocument.Replace });

        Assert.True(await SearchesAsync(other, Search));
        Assert.Equal(["large: /r[1]/p[1]", "2: /r[1]/p[1]"], await other.LocationsAsync(Search));
        Assert.Equal(2, await other.CountAsync("//p[contains(lower-case(.), lower-case($part))]", new { part = "REWEE" }));
        Assert.Equal([StoreIndex.Text], (await other.GetInfoAsync()).Indexes);
        Assert.Empty(await store.CheckAsync());

        Assert.Equal((true, false), (await store.DropIndexAsync(StoreIndex.Text), await store.DropIndexAsync(StoreIndex.Text)));
        Assert.Equal(2, (await other.LocationsAsync(Search)).Count);
        await store.AddIndexAsync(StoreIndex.Text);
        await store.DropAsync();
        Assert.True(await (await database.StoreAsync()).AddIndexAsync(StoreIndex.Text));
    }

    [Fact]
    public async Task A_writer_that_began_before_the_index_was_added_fills_it()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("first", "<r><p>one two</p></r>");
        var writer = await XmlStore.OpenAsync(await database.OpenConnectionAsync());

        // A warning is given while the document is read, inside the load's transaction.
        await writer.LoadAsync(
            new StringReader("<!DOCTYPE r SYSTEM 'absent.dtd'><r><p>two three</p></r>"),
            "second",
            new() { OnWarning = _ => store.AddIndex(StoreIndex.Text) }
        );

        Assert.Equal(2, await database.Connection.ExecuteScalarAsync<int>("SELECT count(*) FROM xml_text"));
    }

    [Theory]
    [InlineData(Engine.Sqlite, "UPDATE xml_text SET body = 'other'", "its entries in the text index do not match it")]
    [InlineData(Engine.Sqlite, "INSERT INTO xml_text_index (xml_text_index) VALUES ('delete-all')", "trigrams do not match")]
    [InlineData(Engine.Postgres, "DELETE FROM xml_text", "its entries in the text index do not match it")]
    [InlineData(Engine.Postgres, "INSERT INTO xml_text VALUES (9, 0, 0, 'abc')", "entries of no stored document")]
    [InlineData(Engine.Postgres, "DROP INDEX xml_text_index", "xml_text_index is missing")]
    public async Task A_check_finds_damage(Engine engine, string damage, string problem)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.AddIndexAsync(StoreIndex.Text);
        await store.LoadTextAsync("one", "<r><p>Treweek</p></r>");

        await database.Connection.ExecuteAsync(damage);

        Assert.Contains(problem, (await store.CheckAsync())[0].Description, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Roles_keep_their_rights_and_one_that_cannot_install_pg_trgm_is_told_so()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var (store, connection) = (await database.StoreAsync(), database.Connection);
        await store.LoadTextAsync("large", Prose("<p>Treweek</p>"));
        await connection.ExecuteAsync("GRANT ALL ON ALL TABLES IN SCHEMA public TO pg_monitor; SET ROLE pg_monitor");

        var refusal = await Assert.ThrowsAsync<StoreException>(() => store.AddIndexAsync(StoreIndex.Text));
        await connection.ExecuteAsync("RESET ROLE");
        await store.AddIndexAsync(StoreIndex.Text);
        await connection.ExecuteAsync("SET ROLE pg_monitor");

        Assert.Contains("run CREATE EXTENSION pg_trgm", refusal.Message, StringComparison.Ordinal);
        Assert.True(await SearchesAsync(store, Search));
        Assert.Equal(1, await store.CountAsync(Search));
    }

    [Fact]
    public async Task A_published_schema_is_refused_by_name()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync("xeek");

        var refusal = await Assert.ThrowsAsync<StoreException>(() => store.AddIndexAsync(StoreIndex.Text));

        Assert.Contains("only the summary schema can use one, and it has xeek", refusal.Message, StringComparison.Ordinal);
    }

    private static string Prose(string start, int paragraphs = 5000) =>
        $"<r>{start}{string.Concat(Enumerable.Repeat("<p n='plain'>a <b>common</b> one</p>", paragraphs))}</r>";

    private static async Task<bool> SearchesAsync(XmlStore store, string xpath) =>
        (await store.TranslateAsync(xpath, translation: new() { Specialized = true })).Rewrites.Contains("start-from-text");
}
