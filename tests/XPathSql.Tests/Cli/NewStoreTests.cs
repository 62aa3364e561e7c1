using Dapper;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>A first load that fails drops its PostgreSQL store, with no session lock to tell it of other loads.</summary>
public class NewStoreTests
{
    /// <summary>More than a pipe holds, so that once it is written the tool is reading it.</summary>
    private static readonly string Opening = "<r>" + new string(' ', 300_000);

    [Fact]
    public async Task A_load_holds_no_advisory_lock()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        using var load = space.Start("load", "-");
        await load.FeedAsync(Opening);

        var locks = await space.Server.Connection.QueryAsync<string>(
            "SELECT locktype FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE application_name = @Application",
            new { space.Application }
        );

        Assert.Contains("relation", locks);
        Assert.DoesNotContain("advisory", locks);
    }

    [FullFact]
    public async Task A_load_whose_store_is_dropped_while_it_opens_it_makes_another()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        var store = await XmlStore.OpenOrCreateAsync(await space.Server.OpenConnectionAsync());
        await using var dropping = await store.Session.Database.Connection.BeginTransactionAsync();
        await store.DropAsync();

        using var load = space.Start("load", "books.xml");
        await UntilSomeoneWaitsAsync(space);
        await dropping.CommitAsync();

        (await load.FinishAsync()).Expect(0);
        Assert.Equal(["books.xml"], await space.LinesAsync("list"));
    }

    [FullFact]
    public async Task A_load_whose_store_is_dropped_between_its_transactions_makes_another_and_reports_each_failure_once()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        space.Folder.Write("bad/a.xml", "<a>");

        // A name that comes again begins a new transaction.
        using var load = space.Start("load", "-", "bad", "bad", "books.xml");
        await load.FeedAsync(Opening);
        var dropping = (await XmlStore.OpenAsync(await space.Server.OpenConnectionAsync())).DropAsync();
        await UntilSomeoneWaitsAsync(space);
        var outcome = (await load.FinishAsync()).Expect(1, "loaded 1 document");
        await dropping;

        Assert.Equal(["error: -", "error: bad/a.xml"], outcome.Errors.Split('\n')[..^2].Select(line => line.Split(":1:")[0]));
        Assert.Equal(["books.xml"], await space.LinesAsync("list"));
        Assert.Equal(["ok"], await space.LinesAsync("check"));
    }

    [FullFact]
    public async Task A_failed_first_load_keeps_what_another_was_storing_meanwhile()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        using var failing = space.Start("load", "-");
        await failing.FeedAsync(Opening);
        using var other = space.Start("load", "-");
        await other.FeedAsync("<a>".PadRight(2000));
        await Eventually.TrueAsync(() =>
            space.Server.Connection.ExecuteScalar<int>(
                "SELECT count(DISTINCT pid) FROM pg_locks WHERE relation = to_regclass('xml_store')"
            ) == 2
        );

        (await failing.FinishAsync()).Expect(1);
        await other.FeedAsync("</a>");

        (await other.FinishAsync()).Expect(0);
        Assert.Equal(["-"], await space.LinesAsync("list"));
    }

    [FullTheory]
    [InlineData(1)]
    [InlineData(9_000_000)]
    public async Task A_load_whose_store_is_dropped_while_its_input_arrives_stores_all_of_that_input(int more)
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        using var load = space.Start("load", "-", "--name", "kept");
        await load.FeedAsync(Opening);

        await (await XmlStore.OpenAsync(space.Server.Connection)).DropAsync().WaitAsync(TimeSpan.FromMinutes(1));
        await load.FeedAsync(new string('x', more) + "</r>");

        (await load.FinishAsync()).Expect(0);
        Assert.Equal([$"{Opening.Length - "<r>".Length + more}"], await space.LinesAsync("query", "string-length(/r)"));
    }

    private static async Task UntilSomeoneWaitsAsync(Workspace space)
    {
        const string sql = """
            SELECT EXISTS (
              SELECT FROM pg_locks
              WHERE relation = to_regclass('xml_store') AND cardinality(pg_blocking_pids(pid)) > 0)
            """;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!await space.Server.Connection.ExecuteScalarAsync<bool>(sql))
            await Task.Delay(20, patience.Token);
    }
}
