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
    private const int UsualCount = 100;

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task No_history_harms_what_the_user_has_built(Engine engine)
    {
        var (count, tally) = (Histories.Count(UsualCount), new Tally());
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
        if (count >= UsualCount)
            Assert.Empty(tally.Missing(engine));
    }

    private static async Task<Exception?> FailureAsync(UsersDatabase database, TableHistory history, Tally tally)
    {
        var failure = await Record.ExceptionAsync(() => new TableApplication(database, tally).RunAsync(history));
        if (failure is not null)
            database.NoteAltered();
        return failure;
    }
}
