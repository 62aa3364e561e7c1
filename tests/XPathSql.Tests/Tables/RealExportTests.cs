using XPathSql.Tests.Cli;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

/// <summary>A second load and an update of whole files, under foreign keys of the user's.</summary>
public class RealExportTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task The_first_example_of_the_README_lasts_through_its_second_day(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await space.LinesAsync("load", "export.xml");
        await space.LinesAsync("flatten", "orders", "//Order");
        await space.SqlAsync(
            "CREATE TABLE picked (line text REFERENCES orders_line (_id) ON DELETE CASCADE);"
                + "INSERT INTO picked SELECT _id FROM orders_line"
        );
        var export = await File.ReadAllTextAsync(Repository.PathOf("samples/export.xml"));
        space.Folder.Write(
            "export.xml",
            export.Replace("<Export>", "<Export><Order Number='1000'><Coupon>NEW</Coupon></Order>").Replace(">30<", ">2.5<")
        );

        await space.LinesAsync("load", "export.xml", "--replace");
        await space.LinesAsync("update", "//Line[@Book = 'b1']", "--delete");
        await space.LinesAsync("update", "//Name[. = 'Hill School']", "--set", "'Hill College'");

        Assert.Equal(
            ["Harbour Library b3 50", "Hill College b3 25"],
            await space.SqlAsync(
                "SELECT customer_name || ' ' || book || ' ' || CAST(quantity * 10 AS integer) FROM picked "
                    + "JOIN orders_line l ON l._id = line JOIN orders o ON o._id = l._parent ORDER BY 1"
            )
        );
        Assert.Equal(["ok"], await space.LinesAsync("check"));
    }

    /// <summary>The large files are taken only under XPATHSQL_TEST_ALL=true.</summary>
    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Every_row_of_a_real_document_keeps_its_key(Engine engine)
    {
        FullRun.Require(unless: engine == Engine.Sqlite);
        foreach (
            var path in SharedFiles.Documents().Where(path => Querying.Answers.WholeMatrix || new FileInfo(path).Length < 30_000)
        )
        {
            await using var database = await TestDatabase.CreateAsync(engine);
            var store = await database.StoreAsync();
            LoadOptions replacing = new() { Name = "export", IfExists = ExistingDocument.Replace };
            await store.LoadAsync(path, replacing);
            var tables = (await store.FlattenAsync("t", "/*/*")).Select(table => table.Name).ToList();
            foreach (var (index, table) in tables.Index())
                store.Execute(
                    $"CREATE TABLE mine{index} (key text REFERENCES \"{table}\" (_id) ON DELETE CASCADE);"
                        + $"INSERT INTO mine{index} SELECT _id FROM \"{table}\""
                );
            List<string> Keys() =>
                [.. tables.Index().SelectMany(each => store.Rows($"SELECT key FROM mine{each.Index} ORDER BY 1"))];
            var (keys, last) = (Keys(), store.Evaluate<string>("generate-id(/*/*[last()])"));

            await store.UpdateAsync("/*", XmlChange.Prepend("<!-- seen --><added/>"));
            await store.LoadAsync(path, replacing);
            await store.UpdateAsync("/*", XmlChange.Prepend("<!-- seen again -->"));

            Assert.True(keys.SequenceEqual(Keys()), path);
            Assert.Equal(last, store.Evaluate<string>("generate-id(/*/*[last()])"));
            Assert.Empty(store.Check());
        }
    }
}
