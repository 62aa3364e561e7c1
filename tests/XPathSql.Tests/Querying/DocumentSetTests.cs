using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class DocumentSetTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Only_the_sets_documents_are_asked_in_load_order(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await AssertSetsAsync(database, await database.StoreAsync());
    }

    [Fact]
    public async Task The_same_holds_on_Citus()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        await AssertSetsAsync(database, await XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true }));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task No_table_of_the_store_is_read_whole(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadDocumentsAsync(
            Enumerable
                .Range(0, 2000)
                .Select(number => new NamedXml($"{number}", $"<r><t>{number % 9}</t></r>"))
                .ToAsyncEnumerable()
        );

        foreach (var xpath in new[] { "//t", "/r[t = 3]", "count(//t)" })
        {
            var sql = await store.TranslateAsync(
                xpath,
                options: new() { Documents = DocumentSet.Named("3", "4") },
                translation: new() { Specialized = true, Explain = true }
            );
            var plan = string.Join('\n', sql.DatabasePlan);

            Assert.Contains("xml_document_name", plan);
            Assert.DoesNotMatch(@"Seq Scan on xml_(document|node)|SCAN (doc|named|t|r)_\d+\b", plan);
            Assert.Matches(@"rowid=\?|Index Cond: \(id = ANY", plan);
            Assert.DoesNotContain(sql.Rewrites, rule => rule is "span-documents" or "choose-documents");
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task SQL_that_fails_alone_fails_in_every_statement(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r xmlns:p='urn:p'><a>1</a></r>", "a");
        await database.Connection.ExecuteAsync("CREATE TABLE own (number text); INSERT INTO own VALUES ('b')");
        XPathColumn[] columns = [new("a", "."), new("b", "count(//a[. = current()])")];
        (string Sql, string Error)[] cases =
        [
            ("SELECT name FROM own", "name"),
            ("SELECT \"name\" FROM own", "name"),
            ("SELECT 'a' FROM own WHERE id > 0", "id"),
            ("SELECT doc_1.name FROM own", "doc_1"),
            ("SELECT doc_3.name FROM own", "doc_3"),
            ("SELECT * FROM wanted_1", "wanted_1"),
            ("WITH mine AS (SELECT (SELECT name)) SELECT * FROM mine", "name"),
            ("SELECT 'a') OR (1=1", "closes no bracket"),
            ("SELECT ('a'", "is not closed"),
            ("SELECT 'a", "is not closed"),
            ("SELECT 'a'; DELETE FROM own", "semicolon"),
            ("DELETE FROM own RETURNING 'a'", "syntax error"),
            ("SELECT $1", "no parameter"),
        ];

        foreach (var (sql, expected) in cases)
        {
            QueryOptions options = new() { Documents = DocumentSet.FromSqlRaw(sql) };
            Func<Task>[] calls =
            [
                () => store.CountAsync("//a", options: options),
                () => store.CountAsync("//absent", options: options),
                () => store.CountAsync("//p:a", options: options),
                async () => await store.QueryAsync("//a[. = //a]", options: options).ToListAsync(),
                () => store.ReadTableAsync("//a", columns, options: options),
                () => store.UpdateAsync("//a", XmlChange.Delete(), options: options),
                () => store.CreateViewAsync("seen", "//a", columns, options: options),
                async () => await RunAsync(await store.TranslateAsync("//a", options: options)),
                () => RunAsync(XmlStore.TranslateFor(Enum.Parse<SqlDialect>($"{engine}"), "count(//a)", options: options)),
            ];
            foreach (var call in calls)
                Assert.Contains(expected, (await Assert.ThrowsAnyAsync<Exception>(call)).Message);
        }

        Assert.Equal(1, await store.CountAsync("//a"));
        Assert.Equal(["b"], store.Rows("SELECT number FROM own"));

        Task RunAsync(SqlTranslation sql) => database.Connection.QueryAsync(sql.Text, sql.Parameters);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task SQL_that_works_alone_means_the_same_until_its_table_changes(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var (store, connection) = (await database.StoreAsync(), database.Connection);
        await store.LoadXmlAsync("<r>1</r>", "a");
        await store.LoadXmlAsync("<r>2</r>", "b");
        await connection.ExecuteAsync("CREATE TABLE wanted_1 (name text, p1 text); INSERT INTO wanted_1 VALUES ('a', ');--')");
        QueryOptions Of(FormattableString sql) => new() { Documents = DocumentSet.FromSql(sql) };
        FormattableString[] queries =
        [
            $"SELECT \"name\" FROM wanted_1 WHERE p1 = ');--'; -- it's {"x"}",
            $"WITH xml_node AS (SELECT {"a"}) /* ) ' */ SELECT * FROM xml_node;",
            engine == Engine.Sqlite
                ? (FormattableString)$"SELECT 'a' AS [)'] /* open"
                : $"SELECT $q$a$q$ /* /* ( */ ' */ WHERE E'\\')' <> $$;$$",
        ];

        foreach (var sql in queries)
            Assert.Equal(["1"], store.Query("/r", options: Of(sql)).Select(node => node.Value));
        await Assert.ThrowsAsync<ArgumentException>(() => store.CountAsync("/r", options: Of($"SELECT '{"a"}'")));
        await Assert.ThrowsAnyAsync<Exception>(() => store.CountAsync("/r", document: "a", options: Of($"SELECT @p1")));

        await store.CreateViewAsync("mine", "/r", [new("r", ".")], options: Of(queries[0]));
        await connection.ExecuteAsync("ALTER TABLE wanted_1 RENAME COLUMN name TO number");

        Assert.Equal(["1"], store.Rows("SELECT r FROM mine"));
        await Assert.ThrowsAsync<StoreException>(() => store.QueryAsync("/r", options: Of(queries[0])).ToListAsync().AsTask());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Two_stars_and_a_slash_stand_for_whole_folders(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        foreach (var name in "b ab a/b a/club a/x/b a/x/y/b a/b/c/d a/x/b/d a/b/cd".Split(' '))
            await store.LoadXmlAsync("<r/>", name);
        (string Pattern, string Names)[] cases =
        [
            ("a/**/b", "a/b a/x/b a/x/y/b"),
            ("a/**/***/b", "a/b a/x/b a/x/y/b"),
            ("**/b", "b a/b a/x/b a/x/y/b"),
            ("a/**/*b", "a/b a/club a/x/b a/x/y/b"),
            ("a/**/b/**/d", "a/b/c/d a/x/b/d"),
            ("a**/b", "a/b a/x/b a/x/y/b"),
            ("a/x/**", "a/x/b a/x/y/b a/x/b/d"),
            ("a/x/**/", "a/x/b a/x/y/b a/x/b/d"),
        ];

        foreach (var (pattern, names) in cases)
        {
            var found = store.Query("/r", options: new() { DocumentPattern = pattern });
            Assert.Equal(names, string.Join(' ', found.Select(node => node.Document)));
        }
    }

    private static async Task AssertSetsAsync(TestDatabase database, XmlStore store)
    {
        foreach (var name in new[] { "1", "it's \"é\" 😀", "3", "4" })
            await store.LoadXmlAsync($"<r xmlns='urn:{(name == "4" ? "b" : "a")}'>{name[0]}</r>", name);
        await database.Connection.ExecuteAsync(
            "CREATE TABLE own (id integer, owner integer); "
                + "INSERT INTO own VALUES (3, 1), (1, 1), (1, 1), (4, 2), (NULL, 2), (9, 3)"
        );
        (DocumentSet Set, string Expected)[] cases =
        [
            (DocumentSet.Named("3", "it's \"é\" 😀", "3", "absent", "\0"), "i3"),
            (DocumentSet.Named("4"), "4"),
            (DocumentSet.Named("1"), "1"),
            (DocumentSet.Named(), ""),
            (DocumentSet.FromSql($"SELECT id FROM own WHERE owner = {1} -- mine"), "13"),
            (DocumentSet.FromSql($"SELECT id FROM own WHERE owner = {2} -- mine"), "4"),
            (DocumentSet.FromSqlRaw("SELECT id FROM own WHERE owner = {0} AND {1} <> '{{' OR id = {2};", 3L, "x", null), ""),
        ];

        foreach (var (set, expected) in cases)
        {
            QueryOptions options = new() { Documents = set };
            Assert.Equal(expected, string.Concat(store.Query("/_:r", options: options).Select(node => node.Value)));
            Assert.Equal(expected.Length, await store.CountAsync("//*", options: options));
            var sql = await store.TranslateAsync("string(/*)", options: options);
            Assert.Equal(expected.Length, database.Connection.Query(sql.Text, sql.Parameters).Count());
        }

        await store.CreateViewAsync("owned", "/*", [new("r", ".")], options: new() { Documents = cases[4].Set });
        Assert.Equal(["1", "3"], store.Rows("SELECT r FROM owned ORDER BY r"));
        await Assert.ThrowsAsync<ArgumentException>(() =>
            store.FlattenAsync("flat", "/*", options: new() { Documents = cases[4].Set })
        );
    }
}
