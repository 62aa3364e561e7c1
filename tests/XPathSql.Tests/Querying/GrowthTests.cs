using System.Data.Common;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>
/// Steps from each of many siblings must not read all the others. The work is counted by the database, not timed.
/// </summary>
public class GrowthTests
{
    private const int Records = 100;
    private const int Growth = 4;

    private static readonly string[] Steps =
    [
        "/r/a/b/text()",
        "//a[b/text()]",
        "//c/node()",
        "//b/../following-sibling::*[1]",
        "//b/../preceding-sibling::*[1]",
        "//a/following-sibling::a[1]",
        "//a[following-sibling::a/c]",
        "//a[preceding-sibling::a/c/b]",
        "//c[ancestor::*[c]/following-sibling::a/c]",
        "//a[following::c]",
        "//c/preceding::b[1]",
        "//c[preceding::d[1]/preceding::node()[1]]",
        "//c/following::d[1]",
        "//b/text()/ancestor::a",
        "//a[not(.//d)][c/b = 'y']/b",
    ];

    public static MatrixTheoryData<Engine, string> Matrix =>
        new([Engine.Sqlite, Engine.Postgres], ["summary", "dewey", "ltix", "bird"]);

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task The_work_grows_in_proportion_to_the_document(Engine engine, string schema)
    {
        FullRun.Require(unless: schema == "summary");
        var (small, large) = (await WorkAsync(engine, schema, Records), await WorkAsync(engine, schema, Records * Growth));

        Assert.Empty(Steps.Where((_, index) => large[index] >= 1.5 * Growth * small[index]));
    }

    private static async Task<List<double>> WorkAsync(Engine engine, string schema, int records)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync(
            "a",
            $"<r>{string.Concat(Enumerable.Repeat("<a><b>x</b><c><b>y</b></c></a>", records))}<d/></r>"
        );

        // PostgreSQL would rightly scan so small a table.
        if (engine == Engine.Postgres)
            store.Execute("ANALYZE {node}; SET enable_seqscan = off");
        List<double> work = [];
        foreach (var xpath in Steps)
        {
            var sql = await store.TranslateAsync($"count({xpath})", translation: new() { Specialized = true });
            await using var command = database.Connection.CreateCommand();
            command.CommandText = engine == Engine.Postgres ? $"EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) {sql.Text}" : sql.Text;
            sql.AddParametersTo(command);
            work.Add(
                database.Connection is SqliteConnection sqlite
                    ? Instructions(sqlite, command)
                    : RowsRead(JsonNode.Parse((string)command.ExecuteScalar()!)![0]!["Plan"]!)
            );
        }
        return work;
    }

    private static double Instructions(SqliteConnection connection, DbCommand command)
    {
        var calls = 0;
        raw.sqlite3_progress_handler(
            connection.Handle,
            10,
            _ =>
            {
                calls++;
                return 0;
            },
            null
        );
        command.ExecuteScalar();
        return calls;
    }

    private static double RowsRead(JsonNode plan) =>
        ((1 + (double)plan["Actual Rows"]! + ((double?)plan["Rows Removed by Filter"] ?? 0)) * (double)plan["Actual Loops"]!)
        + (plan["Plans"]?.AsArray().Sum(inner => RowsRead(inner!)) ?? 0);
}
