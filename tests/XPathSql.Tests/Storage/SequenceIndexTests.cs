using Dapper;
using XPathSql.Indexes;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Support;
using XPathSql.Translator.Optimizer;

namespace XPathSql.Tests.Storage;

public class SequenceIndexTests
{
    private const string Twig = "/P[L[S = 'x'][B = 'y']]";
    private const string Match = "<P><L><S>x</S><B>y</B></L></P>";
    private const string NearMiss = "<P><L><S>x</S></L><L><B>y</B></L></P>";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    /// <summary>Makes the filter free, so that a store of any size uses it.</summary>
    internal static QueryOptions Forced { get; } =
        new() { Costs = usual => usual with { FewDocuments = 0, Weight = name => name == SequenceChoice.Name ? 0 : 1 } };

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_papers_records_share_six_symbols_in_priority_order_and_one_in_depth_first_order(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();

        // An index that was built on no documents knows no priorities, and so goes depth first.
        await store.AddIndexAsync(StoreIndex.Sequences);
        await LoadAsync(store, "<P>v1<R><U><M>v2</M></U><L>v3</L></R></P>", "<P>v5<R><U><M>v6</M></U><L>v3</L></R></P>");
        var depthFirst = store.Number("SELECT count(*) FROM {sequence_trie}");
        await store.DropIndexAsync(StoreIndex.Sequences);
        await store.AddIndexAsync(StoreIndex.Sequences);

        Assert.Equal((15, 10), (depthFirst, store.Number("SELECT count(*) FROM {sequence_trie}")));
        Assert.Equal(["P,1,10", "R,2,10", "U,3,10", "L,4,10", "M,5,10", "value,6,10"], Trie(store).Take(6));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_cover_test_stops_the_false_alarm_and_two_branches_may_share_a_node(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await IndexedAsync(database, "<P><L><S/></L><L><B/></L></P>", "<P><L><S/><B/></L></P>");

        Assert.Equal(["P,1,6", "L,2,6", "S,3,6", "L,4,5", "B,5,5", "B,6,6"], Trie(store));
        Assert.Equal(["1"], await CandidatesAsync(store, "/P/L[S][B]"));
        Assert.Equal(["0", "1"], await CandidatesAsync(store, "/P[L/S][L/B]"));
        Assert.Equal(["0", "1"], await CandidatesAsync(store, "/P[L/B][L/S]"));
    }

    [Fact]
    public async Task Two_branches_match_in_one_node_where_their_symbols_alternate()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await IndexedAsync(database, "<P><L><S/><B/><T/></L></P>", "<P><L><S/><B/></L><L><T/></L></P>");

        Assert.Equal(["0"], await CandidatesAsync(store, "/P[L[S][T]][L/B]"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_twig_with_one_branch_on_a_path_finds_a_document_with_two(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);

        // The others make the priorities L > R > S > B, with which the paper's own rule misses the first.
        var store = await IndexedAsync(
            database,
            "<P><L><S/></L><L><B/></L><R/></P>",
            "<P><L><S/></L></P>",
            "<P><L/><R/></P>",
            "<P><L/><R/></P>"
        );

        Assert.Equal(["0"], await CandidatesAsync(store, "/P[L/S][R]"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Documents_that_the_order_did_not_foresee_are_found(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await IndexedAsync(database, "<P><L><S>x</S><B>z</B></L></P>");
        await store.LoadTextAsync("repeats", $"<P><L><S>w</S></L>{Match[3..^4]}</P>");
        await store.LoadTextAsync("new path", "<P><N><S>x</S><B>y</B></N></P>");
        await store.LoadTextAsync("large", $"<P>{string.Concat(Enumerable.Repeat("<L/>", 10_000))}</P>");
        await store.LoadTextAsync(
            "deep",
            $"{string.Concat(Enumerable.Repeat("<D>", 150))}{Match}{string.Concat(Enumerable.Repeat("</D>", 150))}"
        );

        Assert.Equal(["repeats", "new path", "large", "deep"], await CandidatesAsync(store, "//*[S = 'x'][B = 'y']"));
        Assert.Equal(3, await store.CountAsync("//*[S = 'x'][B = 'y']", options: Forced));
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_plan_takes_the_filter_where_it_pays_and_is_shared_between_values(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("accelerator");
        await LoadAsync(
            store,
            [.. Enumerable.Range(0, 1000).Select(n => $"<r a='a{n % 10}' b='b{n / 10 % 10}' c='c{n / 100}'/>")]
        );
        await store.AddIndexAsync(StoreIndex.Sequences);
        const string xpath = "/r[@a = 'a3'][@b = 'b2'][@c = $c]";
        async Task<bool> UsesAsync(string text, bool specialized = true) =>
            (
                await store.TranslateAsync(text, new { c = "c1" }, translation: new() { Specialized = specialized })
            ).Rewrites.Contains(SequenceChoice.Name);

        Assert.Equal((true, false, false), (await UsesAsync(xpath), await UsesAsync("/r[@a]"), await UsesAsync(xpath, false)));
        Assert.Equal(["123"], await CandidatesAsync(store, xpath, new { c = "c1" }));
        Assert.Equal(["123: /r[1]"], await store.LocationsAsync(xpath, new { c = "c1" }));
        Assert.Equal(["723: /r[1]"], await store.LocationsAsync(xpath, new { c = "c7" }));
    }

    [Fact]
    public async Task The_default_schema_takes_it_only_where_its_value_index_does_worse()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await LoadAsync(store, [.. Enumerable.Range(0, 2187).Select(n => $"<r id='r{n}'>{Digits(n)}</r>")]);
        await store.AddIndexAsync(StoreIndex.Sequences);
        async Task<IReadOnlyList<string>> RulesAsync(string xpath) =>
            (await store.TranslateAsync(xpath, translation: new() { Specialized = true })).Rewrites;

        Assert.Contains(SequenceChoice.Name, await RulesAsync("/r[a0][b1][c2][d0][e1][f2]"));
        Assert.DoesNotContain(SequenceChoice.Name, await RulesAsync("/r[@id = 'r7'][a1]"));
        Assert.Equal(3, await store.CountAsync("/r[a0][b1][c2][d0][e1][f2]"));

        static string Digits(int number) =>
            string.Concat("abcdef".Select((name, place) => $"<{name}{number / (int)Math.Pow(3, place) % 3}/>"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Loads_removals_and_rollbacks_keep_it_in_step(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await IndexedAsync(database, Match, NearMiss, Match);
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        await other.LoadTextAsync("added", Match);
        await other.LoadTextAsync("1", Match, new() { IfExists = ExistingDocument.Replace });
        await other.RemoveAsync("0");
        await using (var transaction = await database.Connection.BeginTransactionAsync())
        {
            await store.LoadTextAsync("undone", Match);
            await store.RemoveAsync("2");
            await transaction.RollbackAsync();
        }

        Assert.Equal(["2", "added", "1"], await CandidatesAsync(store, Twig));
        Assert.Equal(3, await other.CountAsync(Twig, options: Forced));
        Assert.Equal([StoreIndex.Sequences], (await other.GetInfoAsync()).Indexes);
        Assert.Empty(await store.CheckAsync());

        await other.RemoveAsync("2");
        Assert.Equal(["2,12"], store.Rows("SELECT (SELECT count(*) FROM {sequence_segment}), count(*) FROM {sequence_trie}"));
        Assert.Equal(2, await other.CountAsync(Twig, options: Forced));
        Assert.True(await store.DropIndexAsync(StoreIndex.Sequences));
        Assert.Equal(2, await other.CountAsync(Twig, options: Forced));
        await store.AddIndexAsync(StoreIndex.Sequences);
        await store.DropAsync();
        Assert.True(await (await database.StoreAsync()).AddIndexAsync(StoreIndex.Sequences));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_document_that_is_changed_in_place_gets_a_new_sequence(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await IndexedAsync(database, Match.Replace('y', 'z'), NearMiss);

        await store.UpdateAsync("//B[. = 'z']", XmlChange.Set("'y'"));

        Assert.Equal(["0"], await CandidatesAsync(store, Twig));
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task Writers_on_PostgreSQL_do_not_wait_for_each_other_and_need_no_new_grants()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await LoadAsync(store, Match, NearMiss);
        var connection = await database.OpenConnectionAsync();
        var home = await connection.ExecuteScalarAsync<string>("SELECT current_schema()");
        await connection.ExecuteAsync(
            $"GRANT USAGE ON SCHEMA {home} TO pg_monitor; GRANT ALL ON ALL TABLES IN SCHEMA {home} TO pg_monitor; "
                + $"GRANT ALL ON ALL SEQUENCES IN SCHEMA {home} TO pg_monitor; SET ROLE pg_monitor; SET lock_timeout = '5s'"
        );
        await store.AddIndexAsync(StoreIndex.Sequences);
        var other = await XmlStore.OpenAsync(connection);

        await using (var transaction = await database.Connection.BeginTransactionAsync())
        {
            await store.LoadTextAsync("first", Match);
            await store.RemoveAsync("0");
            await other.LoadTextAsync("second", Match);
            await other.RemoveAsync("1");
            await transaction.CommitAsync();
        }

        Assert.Equal(["first", "second"], await CandidatesAsync(other, Twig));
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [InlineData(Engine.Sqlite, "UPDATE xml_sequence_trie SET owner = 0", "does not match it")]
    [InlineData(Engine.Sqlite, "UPDATE xml_sequence_trie SET hi = hi - 1 WHERE owner = 0", "does not match it")]
    [InlineData(Engine.Sqlite, "UPDATE xml_sequence_trie SET symbol = symbol + 1 WHERE lo = hi", "does not match it")]
    [InlineData(Engine.Sqlite, "UPDATE xml_sequence_order SET repeats = 0", "does not match it")]
    [InlineData(Engine.Sqlite, "DELETE FROM xml_sequence_segment", "nodes of no segment")]
    [InlineData(Engine.Postgres, "DELETE FROM xml_sequence_segment", "nodes of no segment")]
    [InlineData(Engine.Postgres, "DELETE FROM xml_sequence_end", "does not match it")]
    [InlineData(Engine.Postgres, "INSERT INTO xml_sequence_end VALUES (9, 0)", "a sequence of no stored document")]
    [InlineData(Engine.Postgres, "DROP INDEX xml_sequence_symbol", "xml_sequence_symbol is missing")]
    public async Task A_check_finds_damage(Engine engine, string damage, string problem)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await IndexedAsync(database, Match, NearMiss);

        await database.Connection.ExecuteAsync(damage);

        Assert.Contains(problem, (await store.CheckAsync())[0].Description, StringComparison.Ordinal);
    }

    /// <summary>In one transaction, and named by their numbers.</summary>
    internal static Task LoadAsync(XmlStore store, params string[] documents) => LoadAsync(store, documents.Index());

    internal static Task LoadAsync(XmlStore store, IEnumerable<(int Index, string Xml)> documents) =>
        store.LoadDocumentsAsync(documents.Select(each => new NamedXml($"{each.Index}", each.Xml)).ToAsyncEnumerable());

    /// <summary>The documents that pass the filter, which is cut out of the statement. Null if that has none.</summary>
    internal static async Task<List<string>?> CandidatesAsync(XmlStore store, string xpath, object? variables = null)
    {
        var sql = (await store.TranslateAsync(xpath, variables, null, Forced, new() { Specialized = true })).Text;
        if (sql.IndexOf("_sequence_end", StringComparison.Ordinal) is not (>= 0 and var inside))
            return null;
        var (start, depth) = (sql.LastIndexOf('(', inside), 0);
        var filter = string.Concat(
            sql[start..]
                .TakeWhile(each =>
                    (
                        depth +=
                            each == '(' ? 1
                            : each == ')' ? -1
                            : 0
                    ) > 0
                )
        );
        return store.Rows($"SELECT name FROM {{document}} WHERE id IN {filter}) ORDER BY id");
    }

    private static async Task<XmlStore> IndexedAsync(TestDatabase database, params string[] documents)
    {
        var store = await database.StoreAsync();
        await LoadAsync(store, documents);
        await store.AddIndexAsync(StoreIndex.Sequences);
        return store;
    }

    /// <summary>Each node's name, lo and hi, counted from 1 as the paper does.</summary>
    private static List<string> Trie(XmlStore store) =>
        store.Rows(
            $"SELECT coalesce(n.local_name, 'value'), lo % {TrieSegment.Labels} + 1, hi % {TrieSegment.Labels} + 1 "
                + "FROM {sequence_trie} LEFT JOIN {path} AS p ON p.id = symbol LEFT JOIN {name} AS n ON n.id = p.name ORDER BY lo"
        );
}
