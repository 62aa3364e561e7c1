using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class ViewOwnershipTests
{
    private static readonly XPathColumn[] Columns = [new("a", "."), new("b", "name()")];

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_view_is_known_by_its_schema_too(int format)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var store =
            format == 1
                ? await FormatTests.RestoreFormat1Async(database.Connection, Engine.Postgres)
                : await database.StoreAsync();
        store.Execute("CREATE SCHEMA alice; CREATE SCHEMA bob; CREATE SCHEMA carol");
        store.Execute(
            $"CREATE VIEW bob.books AS SELECT 7 AS n {(format == 1 ? "" : "FROM (SELECT count(*) FROM {document}) AS store")}"
        );
        foreach (var user in new[] { "alice", "carol" })
        {
            store.Execute($"SET search_path = {user}, public");
            await store.CreateViewAsync("books", "//book", Columns);
        }

        store.Execute("SET search_path = bob, public");
        await Assert.ThrowsAsync<StoreException>(() => store.CreateViewAsync("books", "//book", Columns));
        await Assert.ThrowsAsync<StoreException>(() => store.DropViewAsync("books"));
        Assert.Equal(7, store.Number("SELECT n FROM books"));

        store.Execute("CREATE OR REPLACE VIEW books AS SELECT 7 AS n; SET search_path = carol, public");
        await store.DropViewAsync("books");
        Assert.Equal(["alice", "bob"], store.Rows("SELECT schemaname::text FROM pg_views WHERE viewname = 'books' ORDER BY 1"));
        await store.DropAsync();
        Assert.Equal(["bob"], store.Rows("SELECT schemaname::text FROM pg_views WHERE viewname = 'books'"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_users_view_that_took_a_listed_name_is_left_alone(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.CreateViewAsync("books", "//book", Columns);
        store.Execute("DROP VIEW books; CREATE VIEW books AS SELECT 7 AS n");

        await Assert.ThrowsAsync<StoreException>(() => store.CreateViewAsync("books", "//book", Columns));
        await store.DropAsync();

        Assert.Equal(7, store.Number("SELECT n FROM books"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Many_callers_may_create_one_view_at_once(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var connections = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => database.OpenConnectionAsync()));

        await Task.WhenAll(
            connections.Select(connection =>
                Task.Run(async () =>
                    await (await XmlStore.OpenOrCreateAsync(connection)).CreateViewAsync("books", "//book", Columns)
                )
            )
        );

        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<book>x</book>");
        Assert.Equal(["x,book"], store.Rows("SELECT * FROM books"));
    }

    [Fact]
    public async Task Creating_a_view_again_keeps_what_was_added_to_it()
    {
        const string Added = """
            SELECT relowner::regrole::text, relacl::text, reloptions::text, obj_description(oid, 'pg_class'),
              (SELECT attacl::text FROM pg_attribute WHERE attrelid = oid AND attname = 'b')
            FROM pg_class WHERE oid = 'books'::regclass
            """;
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var store = await database.StoreAsync();
        await store.CreateViewAsync("books", "//book", Columns);
        store.Execute(
            """
            ALTER VIEW books OWNER TO pg_database_owner; GRANT SELECT ON books TO pg_monitor WITH GRANT OPTION;
            GRANT SELECT (b) ON books TO PUBLIC; ALTER VIEW books SET (security_barrier); COMMENT ON VIEW books IS 'it''s ours';
            CREATE VIEW mine AS SELECT a FROM books; ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO pg_read_all_stats
            """
        );
        var before = store.Rows(Added);

        await store.CreateViewAsync("books", "//other", Columns);
        Assert.Equal(before, store.Rows(Added));

        await Assert.ThrowsAsync<StoreException>(() => store.CreateViewAsync("books", "//book", [Columns[1]]));
        store.Execute("GRANT SELECT (a) ON books TO PUBLIC; DROP VIEW mine");
        await store.CreateViewAsync("books", "//book", [Columns[1]]);
        Assert.Equal(before, store.Rows(Added));
    }
}
