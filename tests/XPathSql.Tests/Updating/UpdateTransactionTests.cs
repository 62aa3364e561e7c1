using System.Data;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Updating;

public class UpdateTransactionTests
{
    public static MatrixTheoryData<Engine, string> Ways => UpdateTests.Ways;

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task An_update_joins_the_callers_transaction_and_a_refused_one_spares_it(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", "<r k='1'/>");
        store.Execute("CREATE TABLE own (n integer)");

        foreach (var commits in new[] { false, true })
        {
            await using var transaction = await database.Connection.BeginTransactionAsync();
            store.Execute("INSERT INTO own VALUES (1)");
            await store.UpdateAsync("/r", XmlChange.Append("<new/>"));
            await Assert.ThrowsAsync<DocumentException>(() => store.UpdateAsync("//*", XmlChange.AddAttributes("k='2'")));
            Assert.Equal(1, store.Count("//new"));
            await (commits ? transaction.CommitAsync() : transaction.RollbackAsync());
        }

        Assert.Equal(["<r k=\"1\"><new/></r>"], await store.MarkupAsync("/"));
        Assert.Equal((1, 0), (store.Number("SELECT count(*) FROM own"), store.Check().Count));
    }

    /// <summary>New names make the writers need the store's lock while they hold a document's.</summary>
    [FullTheory]
    [MemberData(nameof(Ways))]
    public async Task Writers_of_one_document_lose_nothing(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", "<r><n>0</n></r>");
        await store.LoadTextAsync("b", "<r><n>0</n></r>");

        await Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(writer =>
                    Task.Run(async () =>
                    {
                        var own = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
                        for (var round = 0; round < 8; round++)
                        {
                            await own.UpdateAsync("/r/n", XmlChange.Set(". + 1"));
                            await own.UpdateAsync("/r", XmlChange.Prepend($"<w{writer}-{round}/>"));
                            await own.LoadTextAsync(
                                "c",
                                $"<r><c{writer}-{round}/></r>",
                                new() { IfExists = ExistingDocument.Replace }
                            );
                        }
                    })
                )
        );

        Assert.Equal(["24 25", "24 25"], (await store.ValuesAsync("concat(/r/n, ' ', count(/r/*))")).Take(2));
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task An_old_snapshot_cannot_overwrite_an_update_and_other_documents_are_not_held_up()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r x='1' y='1'/>");
        await store.LoadTextAsync("b", "<r x='1' y='1'/>");
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        await using var transaction = await database.Connection.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await store.UpdateAsync("//@x", XmlChange.Set("2"), document: "b");

        await other.UpdateAsync("//@x", XmlChange.Set("../@y + 1"), document: "a").WaitAsync(TimeSpan.FromSeconds(60));
        var error = await Assert.ThrowsAsync<StoreException>(() =>
            store.UpdateAsync("//@y", XmlChange.Set("../@x + 1"), document: "a")
        );

        Assert.Equal(ErrorCode.Transient, error.Code);
    }

    [Fact]
    public async Task A_limited_update_whose_first_nodes_are_taken_goes_on_to_the_next()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<job state='new'/>");
        await store.LoadTextAsync("b", "<job state='new'/>");
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        Task<long> TakeAsync(XmlStore own, string worker) =>
            own.UpdateAsync("/job/@state[. = 'new']", XmlChange.Set("$worker"), new { worker }, options: new() { Limit = 1 });
        await using var transaction = await database.Connection.BeginTransactionAsync();
        await TakeAsync(store, "first");

        var second = TakeAsync(other, "second");
        await Eventually.TrueAsync(() =>
            store.Number("SELECT count(*) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))") > 0
        );
        await transaction.CommitAsync();

        Assert.Equal(1, await second);
        Assert.Equal(["first", "second"], await store.ValuesAsync("//@state"));
    }

    [Fact]
    public async Task An_update_whose_deletions_a_trigger_ignores_is_undone()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync("dewey");
        await store.LoadTextAsync("a", "<r><a/></r>");
        store.Execute("CREATE TRIGGER keeping BEFORE DELETE ON {node} BEGIN SELECT RAISE(IGNORE); END");

        var error = await Assert.ThrowsAsync<StoreException>(() => store.UpdateAsync("//a", XmlChange.ReplaceWith("<b/>")));

        Assert.Contains("a trigger", error.Message);
        Assert.Empty(await store.CheckAsync());
    }

    [FullTheory]
    [MemberData(nameof(Ways))]
    public async Task A_killed_update_changes_no_document(Engine engine, string schema)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await using var connection = await space.OpenConnectionAsync();
        var store = await XmlStore.OpenOrCreateAsync(connection, new() { Schema = schema });
        await store.LoadTextAsync("a", "<r><s/></r>");
        await store.LoadTextAsync("b", "<r><s/></r>");

        // The update stops at its commit on SQLite, and on PostgreSQL once it has changed the nodes.
        store.Execute(engine == Engine.Sqlite ? "BEGIN; SELECT count(*) FROM {node}" : "BEGIN; LOCK {view}");
        using (var update = space.Start("update", "//s", "--with", "<t/>"))
        {
            await Eventually.TrueAsync(() =>
                engine == Engine.Sqlite
                    ? File.Exists(space.SqliteFile + "-journal")
                    : store.Number("SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'xml_view'::regclass") > 0
            );
            update.Kill();
            await update.FinishAsync();
        }
        store.Execute("ROLLBACK;");

        Assert.Equal(["<r><s/></r>", "<r><s/></r>"], await store.MarkupAsync("/"));
        Assert.Empty(await store.CheckAsync());
    }
}
