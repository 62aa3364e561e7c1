using Dapper;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>Every client of the pooler gets the same session, so whatever one leaves there the next one finds.</summary>
public class PoolerTests
{
    [Fact]
    public async Task The_library_needs_no_session_state_and_leaves_none()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        using var pooler = await PgBouncer.StartAsync(database);
        using var folder = new TempFolder();
        for (var index = 0; index < 1200; index++)
            folder.Write($"{index}.xml", $"<r><n{index / 400}/></r>");
        var before = await SessionStateAsync(pooler);
        await using var connection = await pooler.ConnectAsync();
        await using var second = await pooler.ConnectAsync();

        var store = await Tour.TakeAsync(connection);
        var other = await XmlStore.OpenAsync(second);
        Assert.Equal(1200, (await store.LoadAllAsync([folder.Path], new() { Jobs = 3 })).Loaded);
        for (var round = 0; round < 3; round++)
            Assert.Equal((400, 1), (await other.CountAsync("//n1"), await store.CountAsync("//t")));

        // A result that nobody reads does not keep the one session from the next client.
        await using var unread = await store.ReadAsync("//t");
        Assert.Equal(before, await SessionStateAsync(pooler));
    }

    [FullFact]
    public async Task The_tool_needs_no_session_state_and_leaves_none()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        using var pooler = await PgBouncer.StartAsync(database);
        await using var space = await Workspace.CreateAsync();
        space.Variables["XPATHSQL_DB"] = pooler.ConnectionString;
        space.Folder.Write("bad.xml", "<r>");
        space.Folder.Write("repeated.txt", "count(//book)\ncount(//book)\ncount(//book)\n");
        var before = await SessionStateAsync(pooler);

        Assert.Equal(["3"], await space.LinesAsync("query", "count(//book)", "books.xml"));
        (await space.RunAsync("load", "bad.xml")).Expect(1, "bad.xml");
        Assert.Equal(0, database.Connection.ExecuteScalar<long>("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"));
        await space.LinesAsync("load", "books.xml", "--jobs", "2");
        for (var round = 0; round < 2; round++)
            Assert.Equal(["3", "3", "3"], await space.LinesAsync("query", "--file", "repeated.txt"));
        await space.LinesAsync("view", "books", "//book");
        await space.LinesAsync("remove", "books.xml");
        Assert.Equal(["ok"], await space.LinesAsync("check"));

        Assert.Equal(before, await SessionStateAsync(pooler));
    }

    private static async Task<List<string>> SessionStateAsync(PgBouncer pooler)
    {
        await using var connection = await pooler.ConnectAsync();
        var state = await connection.QueryAsync<string>(
            """
            SELECT 'session ' || pg_backend_pid()
            UNION ALL SELECT name || ' = ' || setting FROM pg_settings WHERE source = 'session' AND name <> 'application_name'
            UNION ALL SELECT 'advisory lock' FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()
            UNION ALL SELECT 'prepared ' || statement FROM pg_prepared_statements
            """
        );
        return state.AsList();
    }
}
