using System.Globalization;
using System.Text;
using Dapper;
using XPathSql.Schemas;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

/// <summary>
/// Format1 holds a dump of a small store for each schema and database, which every later version must open. Run with
/// XPATHSQL_WRITE_FIXTURES=true to dump the current format; never do so over a format that has been released.
/// </summary>
public class FormatTests
{
    private const string Sample = "<r xmlns:p='urn:p'>a<p:s xml:id='k'>1.5</p:s><!--é-->z</r>";

    [Theory]
    [MemberData(nameof(StoreTesting.EnginesAndSchemas), MemberType = typeof(StoreTesting))]
    public async Task A_store_of_format_1_opens_and_takes_changes(Engine engine, string schema)
    {
        if (Settings.IsTrue("XPATHSQL_WRITE_FIXTURES"))
            await DumpAsync(engine, schema);
        await using var database = await TestDatabase.CreateAsync(engine);
        await using (var transaction = await database.Connection.BeginTransactionAsync())
        {
            foreach (var file in new[] { "common", schema })
                database.Connection.Execute(await File.ReadAllTextAsync(Fixture(1, engine, file)));
            await transaction.CommitAsync();
        }

        var store = await XmlStore.OpenAsync(database.Connection, new() { Schema = schema });

        Assert.Empty(store.Check());
        Assert.Equal(["r", "s", "id", ""], store.ListPaths().Select(path => path.LocalName));
        Assert.Equal(1.5, store.Evaluate<double>("sum(id('k')[ancestor::r]//text())"));
        Assert.Equal("a1.5z", store.Evaluate<string>("string(/)"));
        await store.LoadTextAsync("later", Sample);
        Assert.Equal(["sample.xml,8", "later,8"], store.ListDocuments().Select(document => $"{document.Name},{document.Nodes}"));
        await store.RemoveAsync("sample.xml");
        Assert.Empty(store.Check());
        await store.DropAsync();
    }

    private static string Fixture(int format, Engine engine, string name) =>
        Repository.PathOf($"tests/XPathSql.Tests/Storage/Format{format}/{engine}/{name}.sql");

    private static async Task DumpAsync(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("sample.xml", Sample);
        store.Execute("UPDATE {store} SET generation = 1");

        var (kind, format) = (store.Database.Kind, store.GetInfo().Format);
        var dump = new StringBuilder(Script(Ddl.Read(kind, schema).Where(statement => statement.Creates is not null)));
        foreach (var table in store.Schema.Definition(kind).Where(statement => statement.Creates == "TABLE"))
        {
            var name = store.Database.Expand($"{{{table.Name}}}");
            var rows = await store.Database.QueryAsync(
                $"SELECT * FROM {name} ORDER BY 1",
                row => $"({string.Join(",", Enumerable.Range(0, row.FieldCount).Select(column => Literal(row[column])))})",
                default
            );
            if (rows.Count > 0)
                dump.Append(CultureInfo.InvariantCulture, $"INSERT INTO {name} VALUES {string.Join(",", rows)};\n");
        }

        if (engine == Engine.Postgres)
            dump.Append("SELECT setval('xml_document_seq', 1);\n");
        Directory.CreateDirectory(Path.GetDirectoryName(Fixture(format, engine, schema))!);
        await File.WriteAllTextAsync(Fixture(format, engine, schema), dump.ToString());
        await File.WriteAllTextAsync(
            Fixture(format, engine, "common"),
            Script([.. Ddl.Read(kind, "catalog"), .. Ddl.Read(kind, "functions")])
        );

        string Script(IEnumerable<DdlStatement> statements) =>
            string.Concat(
                statements.Select(statement =>
                    string.Join(
                        ' ',
                        store.Database.Expand(statement.Sql).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                    ) + ";\n"
                )
            );
    }

    private static string? Literal(object value) =>
        value switch
        {
            DBNull => "NULL",
            string text => $"'{text}'",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
