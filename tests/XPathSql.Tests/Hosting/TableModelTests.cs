using XPathSql.Tests.Hosting.Model;
using XPathSql.Tests.Hosting.TableModel;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>
/// Random histories of an application that has built on materialized tables, compared with a model. XPATHSQL_TEST_HISTORIES says
/// how many each database gets, and XPATHSQL_TEST_SEED which.
/// </summary>
public class TableModelTests(ITestOutputHelper output)
{
    private const int FullCount = 100;

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task No_history_harms_what_the_user_has_built(Engine engine)
    {
        var (count, tally) = (Histories.Count(FullCount), new Tally());
        await using var database = await UsersDatabase.CreateAsync(engine);
        foreach (var (index, history) in TableHistory.Sample().Take(count).Index())
        {
            if (await FailureAsync(database, history, tally) is not { } failure)
                continue;
            var smallest = await history.ShrinkAsync(async less => await FailureAsync(database, less, new()) is not null);
            failure = await FailureAsync(database, smallest, new()) ?? failure;
            Assert.Fail($"History {index} of seed {Histories.Seed}:\n{smallest}\n{failure}");
        }

        output.WriteLine($"Histories: {count}\n{tally}");
        if (count >= FullCount)
            Assert.Empty(tally.Missing(engine));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public Task An_update_keeps_the_rows_that_refer_to_its_documents_records(Engine engine) =>
        AssertHoldsAsync(engine, [Built.ForeignKeys], new TableStep(TableAct.Update, Edit.ChangeWho, 1, 3));

    [Theory]
    [MemberData(nameof(Engines))]
    public Task An_update_keeps_the_values_in_the_users_columns(Engine engine) =>
        AssertHoldsAsync(engine, [Built.Columns], new TableStep(TableAct.Update, Edit.ChangeWho, 1, 3));

    [Theory]
    [MemberData(nameof(Engines))]
    public Task A_load_that_needs_a_wider_type_leaves_an_older_snapshot_its_rows(Engine engine) =>
        AssertHoldsAsync(engine, [], new(TableAct.OpenReader), new(TableAct.Load, Edit.FractionAmount, 2, 0));

    [Fact]
    public Task An_inherited_policy_does_not_keep_a_table_that_is_no_longer_needed() =>
        AssertHoldsAsync(
            Engine.Postgres,
            [Built.Policy],
            new(TableAct.Load, Edit.NewTable, 1, 2),
            new(TableAct.Update, Edit.DeleteOrder, 1, 0),
            new(TableAct.MakeTablesAgain, Edit.TextAmount, 1, 2)
        );

    private static async Task AssertHoldsAsync(Engine engine, Built[] built, params TableStep[] steps)
    {
        await using var database = await UsersDatabase.CreateAsync(engine);
        await new TableApplication(database, new()).RunAsync(new(built, steps));
    }

    private static async Task<Exception?> FailureAsync(UsersDatabase database, TableHistory history, Tally tally)
    {
        var failure = await Record.ExceptionAsync(() => new TableApplication(database, tally).RunAsync(history));
        if (failure is not null)
            database.NoteAltered();
        return failure;
    }
}
