using Dapper;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class ColumnLoadTests
{
    private const string AdvisoryLocks = "SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'advisory'";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Rows_that_the_caller_has_not_committed_are_split_repaired_and_undone_with_its_transaction(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var (store, connection) = (await database.StoreAsync(), database.Connection);
        connection.Execute("CREATE TABLE inbox (id integer, body text)");
        await store.CreateViewAsync(
            "notes",
            "/n",
            [XPathColumn.DocumentName("document"), new("note", ".")],
            options: new() { IgnoreNamespaces = true }
        );
        List<LoadWarning> warnings = [];
        await using (var transaction = await connection.BeginTransactionAsync())
        {
            connection.Execute(
                "INSERT INTO inbox VALUES (7, '<all xmlns=\"urn:v1\"><n>a & b</n><n>c</n></all>'), (8, '<all><n>cut')",
                transaction: transaction
            );

            var summary = await store.LoadFromSqlAsync(
                "SELECT id, body FROM inbox",
                new()
                {
                    SplitAt = "n",
                    Recover = true,
                    OnWarning = warnings.Add,
                }
            );

            Assert.Equal(3, summary.Loaded);
            Assert.Equal(
                ["7#1 a & b", "7#2 c", "8#1 cut"],
                connection.Query<string>("SELECT document || ' ' || note FROM notes ORDER BY 1", transaction: transaction)
            );
            Assert.Equal(["7#1", "8#1"], warnings.Where(each => each.Line > 0).Select(each => each.Document).Order());
            await transaction.RollbackAsync();
        }

        Assert.Empty(store.ListDocuments());
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [InlineData(Engine.Sqlite, false)]
    [InlineData(Engine.Sqlite, true)]
    [InlineData(Engine.Postgres, false)]
    [InlineData(Engine.Postgres, true)]
    public async Task SQL_that_writes_is_refused_and_its_rows_stay(Engine engine, bool inTransaction)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var (store, connection) = (await database.StoreAsync(), database.Connection);
        connection.Execute(
            "CREATE TABLE inbox (name text, body text); INSERT INTO inbox VALUES ('a', '<a/>'), ('b', '<b'); "
                + "CREATE TEMPORARY TABLE scratch AS SELECT * FROM inbox"
        );
        if (connection is Microsoft.Data.Sqlite.SqliteConnection sqlite)
            sqlite.CreateFunction("take", () => connection.Execute("DELETE FROM scratch"));
        else
            connection.Execute("CREATE FUNCTION take() RETURNS integer LANGUAGE sql AS 'DELETE FROM inbox; SELECT 1'");
        string[] statements =
        [
            "delete from inbox returning name, body",
            "/* select */ UPDATE inbox SET body = '<x' RETURNING name, body",
            "WITH one AS (SELECT 1) DELETE FROM inbox RETURNING name, body",
            "WITH one AS (SELECT 1) DELETE FROM scratch RETURNING name, body",
            "SELECT name, body FROM inbox WHERE take() >= 0",
            "SELECT name, body FROM inbox; DELETE FROM inbox",
            "COMMIT; DELETE FROM inbox RETURNING name, body",
            .. engine == Engine.Sqlite
                ? []
                : new[]
                {
                    "WITH gone AS (DELETE FROM inbox RETURNING *) SELECT * FROM gone",
                    "WITH gone AS (DELETE FROM inbox WHERE name IN (SELECT name FROM inbox FOR UPDATE) RETURNING *) TABLE gone",
                },
        ];
        if (inTransaction)
            connection.Execute("BEGIN TRANSACTION");

        foreach (var sql in statements)
        {
            var error = await Assert.ThrowsAsync<StoreException>(() => store.LoadFromSqlAsync(sql));
            Assert.Contains("the SQL must be", error.Message);
            Assert.Equal(["a,<a/>", "b,<b"], store.Rows("SELECT * FROM inbox INTERSECT SELECT * FROM scratch ORDER BY 1"));
        }

        Assert.Empty(store.ListDocuments());
        Assert.Equal(1, (await store.LoadFromSqlAsync("SELECT name, body FROM inbox; -- all")).Loaded);
        if (engine == Engine.Postgres)
            Assert.Equal(1, (await store.LoadFromSqlAsync("SELECT name || 2, body FROM inbox FOR UPDATE")).Loaded);
        else
            Assert.Equal(1, (await store.LoadFromSqlAsync("\uFEFFSELECT name || 2, body FROM inbox")).Loaded);
        Assert.Equal(2, connection.Execute("DELETE FROM inbox"));
    }

    [Theory]
    [InlineData("SELECT 1")]
    [InlineData("SET track_counts = off")]
    [InlineData("BEGIN; UPDATE inbox SET body = body; UPDATE scratch SET body = body")]
    [InlineData("SET track_counts = off; BEGIN; UPDATE inbox SET body = body; UPDATE scratch SET body = body")]
    public async Task A_write_is_seen_whatever_PostgreSQL_counts_and_the_transaction_has_locked(string before)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var (store, connection) = (await database.StoreAsync(), database.Connection);
        connection.Execute(
            """
            CREATE TABLE inbox AS SELECT 'b' AS name, '<b' AS body; CREATE TEMPORARY TABLE scratch AS TABLE inbox;
            CREATE FUNCTION run(statement text) RETURNS text LANGUAGE plpgsql AS 'BEGIN EXECUTE statement; RETURN ''<b''; END'
            """
        );
        connection.Execute(before);
        string[] statements =
        [
            "WITH d AS (DELETE FROM inbox WHERE name IN (SELECT name FROM inbox FOR UPDATE SKIP LOCKED) RETURNING *) TABLE d",
            "WITH d AS (DELETE FROM scratch RETURNING *) TABLE d",
            "SELECT 'b', run('TRUNCATE inbox')",
            "SELECT 'b', run('DROP TABLE inbox')",
        ];

        foreach (var sql in statements)
        {
            Assert.Contains("writes", (await Assert.ThrowsAsync<StoreException>(() => store.LoadFromSqlAsync(sql))).Message);
            Assert.Equal(2, store.Rows("TABLE inbox UNION ALL TABLE scratch").Count);
        }

        Assert.Equal(
            1,
            (await store.LoadFromSqlAsync("SELECT name, '<b/>' FROM inbox WHERE pg_try_advisory_xact_lock(7)")).Loaded
        );
        Assert.Equal(before.Contains("BEGIN") ? 1 : 0, store.Number($"{AdvisoryLocks} AND objid = 7"));
        Assert.Equal(1, connection.Execute("DELETE FROM inbox"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task SQL_that_can_lose_no_row_is_loaded(bool inTransaction)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var (store, connection) = (await database.StoreAsync(), database.Connection);
        connection.Execute(
            """
            CREATE SEQUENCE numbers;
            CREATE PROCEDURE one(INOUT name text, INOUT body text) LANGUAGE sql AS $$ SELECT 'called', '<a/>' $$;
            CREATE FUNCTION filled(name text) RETURNS TABLE (a text, b text) LANGUAGE plpgsql AS $$ BEGIN
                CREATE TEMPORARY TABLE IF NOT EXISTS work (x text PRIMARY KEY); TRUNCATE work; INSERT INTO work VALUES (name);
                RETURN QUERY SELECT x, '<a/>' FROM work;
            END $$
            """
        );
        if (inTransaction)
            connection.Execute("BEGIN TRANSACTION");
        string[] statements =
        [
            "SELECT nextval('numbers')::text, '<a/>'",
            "SELECT * FROM filled('first')",
            "SELECT * FROM filled('second')",
            "CALL one(NULL, NULL)",
            "SET timezone = 'UTC'; SELECT 'set', '<a/>'",
            "SELECT nextval('numbers')::text, '<a/>'",
        ];

        foreach (var sql in statements)
            Assert.Equal(1, (await store.LoadFromSqlAsync(sql)).Loaded);
    }

    [Fact]
    public async Task A_key_whose_text_would_not_be_the_databases_own_is_refused()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();

        var error = await Assert.ThrowsAsync<ArgumentException>(() => store.LoadFromSqlAsync("SELECT now(), '<a/>'"));

        Assert.Contains("cast it to text", error.Message);
    }

    [Fact]
    public async Task Text_in_SQLite_that_is_not_UTF8_is_read_as_bytes()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        const string latin = "SELECT 'a', CAST(x'3c613ee93c2f613e' AS text)";

        Assert.Equal(0, (await store.LoadFromSqlAsync(latin)).Loaded);
        await store.LoadFromSqlAsync(latin, new() { EncodingName = "iso-8859-1" });

        Assert.Equal(1, await store.CountAsync("/a[. = 'é']"));
    }
}
