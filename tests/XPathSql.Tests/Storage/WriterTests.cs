using System.Data.Common;
using System.Transactions;
using Dapper;
using Npgsql;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Support;
using IsolationLevel = System.Data.IsolationLevel;

namespace XPathSql.Tests.Storage;

/// <summary>
/// Writers side by side on PostgreSQL. A wait for a lock fails the test, through the connections' lock_timeout.
/// </summary>
public sealed class WriterTests : IAsyncLifetime
{
    private static readonly LoadOptions Replacing = new() { IfExists = ExistingDocument.Replace };
    private TestDatabase database = null!;
    private XmlStore store = null!;

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateAsync(Engine.Postgres);
        store = await database.StoreAsync();
        await store.LoadXmlAsync(Order(0), "seed");
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Writers_of_different_documents_do_not_wait_for_each_other(bool withTables)
    {
        await store.LoadXmlAsync(Order(1), "old");
        if (withTables)
            await store.FlattenAsync("orders", "/order");
        var ((first, one), (second, other)) = (await BeginAsync(), await BeginAsync());

        for (var number = 2; number < 10; number++)
            await (number % 2 == 0 ? first : second).LoadXmlAsync(Order(number), $"o{number}");
        await first.LoadXmlAsync(Order(1), "seed", Replacing);
        await second.RemoveAsync("old");
        await other.CommitAsync();
        await one.CommitAsync();

        Assert.Equal((9, 9), (await store.CountAsync("/order"), store.ListPaths()[0].Nodes));
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task Under_a_default_transaction_scope_no_writer_fails()
    {
        await using var source = NpgsqlDataSource.Create($"{database.Target};Pooling=true");
        using var shared = new SharedXmlStore(source);

        await Parallel.ForAsync(
            1,
            300,
            new ParallelOptions { MaxDegreeOfParallelism = 8 },
            async (number, token) =>
            {
                using var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled);
                await shared.LoadXmlAsync(Order(number), $"o{number}", null, token);
                await Task.Delay(2, token);
                if (number % 10 > 0)
                    scope.Complete();
            }
        );

        Assert.Equal(271, await store.CountAsync("/order"));
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task Changes_of_counts_are_summed_up_and_plans_follow_them()
    {
        for (var number = 1; number < 200; number++)
            await store.LoadXmlAsync(Order(number), $"o{number}");

        Assert.Equal(200, await store.CountAsync("/order"));
        Assert.InRange(store.Session.Queries.Catalog.Current!.Catalog.Documents, 128, 200);
        Assert.InRange(store.Number("SELECT count(DISTINCT doc) FROM {census}"), 1, 20);
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task A_path_that_was_emptied_is_not_listed_and_is_found_once_it_is_filled_again()
    {
        await store.LoadXmlAsync("<order><note>a</note></order>", "noted");
        await store.RemoveAsync("noted");
        await store.LoadXmlAsync("<other/>", "other");
        Assert.Empty(await store.ValuesAsync("//note"));
        Assert.DoesNotContain(store.ListPaths(), path => path.LocalName == "note");
        Assert.DoesNotContain(store.InferColumns("/order"), column => column.Name == "note");

        await store.LoadXmlAsync("<order><note>b</note></order>", "noted");

        Assert.Equal(["b"], await store.ValuesAsync("//note"));
    }

    [Fact]
    public async Task A_removal_that_waits_for_a_replacement_removes_the_new_document()
    {
        var (writer, transaction) = await BeginAsync();
        await writer.LoadXmlAsync(Order(1), "seed", Replacing);

        var removing = store.RemoveAsync("seed");
        await UntilBlockedAsync(writer);
        await transaction.CommitAsync();
        await removing;

        Assert.Empty(store.ListDocuments());
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task A_new_table_has_the_documents_of_writers_before_it_and_fails_those_that_cannot_see_it()
    {
        var (early, committing) = await BeginAsync();
        var (stale, _) = await BeginAsync(IsolationLevel.RepeatableRead);
        await early.LoadXmlAsync(Order(1), "early");

        var making = store.MaterializeViewAsync("ids", "/order", [new("id", "@id")]);
        await UntilBlockedAsync(early);
        await committing.CommitAsync();

        Assert.Equal(2, (await making).Rows);
        Assert.Equal(
            ErrorCode.Transient,
            (await Assert.ThrowsAsync<StoreException>(() => stale.LoadXmlAsync(Order(2), "late"))).Code
        );
    }

    [Fact]
    public async Task A_table_is_not_filled_from_a_snapshot_that_may_lack_documents()
    {
        var (stale, _) = await BeginAsync(IsolationLevel.RepeatableRead);

        var error = await Assert.ThrowsAsync<StoreException>(() =>
            stale.MaterializeViewAsync("ids", "/order", [new("id", "@id")])
        );

        Assert.Contains("READ COMMITTED", error.Message);
    }

    [Fact]
    public async Task A_first_large_load_keeps_a_document_that_came_after_it_found_the_store_empty()
    {
        await store.RemoveAsync("seed");
        var rival = await XmlStore.OpenAsync(await database.OpenConnectionAsync());

        await store.LoadXmlAsync(
            "<!DOCTYPE big SYSTEM 'absent.dtd'>" + StoreTesting.Large(30_000),
            "large",
            new() { OnWarning = _ => rival.LoadXml(Order(1), "small") }
        );

        Assert.Equal(1, await store.CountAsync("/order"));
        Assert.Empty(await store.CheckAsync());
    }

    private static string Order(int number) => $"<order id='{number}'><line>a b</line><line>{number}</line></order>";

    private static Task UntilBlockedAsync(XmlStore holder) =>
        Eventually.TrueAsync(() =>
            holder.Number("SELECT count(*) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))") > 0
        );

    private async Task<(XmlStore, DbTransaction)> BeginAsync(IsolationLevel level = IsolationLevel.ReadCommitted)
    {
        var connection = await database.OpenConnectionAsync();
        await connection.ExecuteAsync("SET lock_timeout = '10s'");
        var transaction = await connection.BeginTransactionAsync(level);
        return (await XmlStore.OpenAsync(connection), transaction);
    }
}
