using XPathSql.Schemas.Rows;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class CheckTests
{
    private const string Sample =
        "<?p x?><r xmlns='urn:r' xmlns:q='urn:q'>a<s xml:id='k' n='1 2'>-0</s>b<q:s><t><u>5</u></t><!--c--></q:s><e/>z</r>";

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_store_stays_sound_through_load_replace_and_remove(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        Assert.Empty(await store.CheckAsync());

        await store.LoadTextAsync("big", StoreTesting.Large(2000));
        await store.LoadTextAsync("one", Sample);
        await store.LoadTextAsync("two", "<r/>");
        await store.LoadTextAsync("one", "<other>x</other>", new() { IfExists = ExistingDocument.Replace });
        Assert.Empty(await store.CheckAsync());

        await store.RemoveAllAsync(["big", "two"]);
        Assert.Empty(await store.CheckAsync());
        Assert.Equal(["other,1"], (await store.ListPathsAsync()).Select(path => $"{path.LocalName},{path.Nodes}"));
        Assert.InRange((await store.GetInfoAsync()).StoredBytes, 1, long.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Damage_to_any_label_pair_or_count_is_found(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("sample", Sample);
        Assert.Empty(await store.CheckAsync());

        foreach (var damage in Damages(store))
        {
            await using var transaction = await database.Connection.BeginTransactionAsync();
            Assert.True(store.Execute(damage) != 0, $"No row was changed by: {damage}");
            Assert.True((await store.CheckAsync()).Count > 0, $"Nothing was found after: {damage}");
        }
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task A_problem_names_the_damaged_document_and_table(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("ancestor-leaf");
        foreach (var name in new[] { "a", "b", "c" })
            await store.LoadTextAsync(name, "<r><x/></r>");

        store.Execute("DELETE FROM {anc_leaf} WHERE doc = 2 AND anc = 1");

        var problem = Assert.Single(await store.CheckAsync());
        Assert.Equal(("b", "the anc_leaf table has 2 rows for it, not 3"), (problem.Document, problem.Description));
    }

    private static IEnumerable<string> Damages(XmlStore store)
    {
        const string five = "num = 5";
        var bytes =
            store.Session.Database.Connection is Microsoft.Data.Sqlite.SqliteConnection ? "x'0021FD'" : "decode('0021FD', 'hex')";
        foreach (
            var (column, type) in store
                .Session.Schema.Tables[0]
                .Columns.Skip(1)
                .Where(column => column.Name is not ("lead" or "value"))
        )
        {
            var other = type switch
            {
                ColumnType.Bytes => bytes,
                ColumnType.Text => "'x'",
                _ => $"coalesce({column}, 0) + 100",
            };
            yield return $"UPDATE {{node}} SET {column} = {other} WHERE {five}";
        }
        yield return $"UPDATE {{node}} SET value = '6' WHERE {five}";
        yield return $"DELETE FROM {{node}} WHERE {five}";
        yield return "DELETE FROM {node} WHERE kind = 9";
        foreach (var pairs in store.Session.Schema.Tables.Skip(1))
        {
            var (table, column) = ($"{{{pairs.Name}}}", $"\"{pairs.Columns[2].Name}\"");
            yield return $"UPDATE {table} SET {column} = 100 WHERE {column} = (SELECT max({column}) FROM {table})";
            yield return $"INSERT INTO {table} SELECT 7, {string.Join(", ", pairs.Columns.Skip(1).Select(each => $"\"{each.Name}\""))} FROM {table}";
        }

        if (store.Session.Header.Storage.DerivedColumn(store.Session.Schema.Tables[0]) is not null)
            yield return $"UPDATE {{node}} SET hash = 1 WHERE {five}";
        if (store.Session.Schema.Name is "ri-tree" or "dewey")
            yield return "DELETE FROM {height} WHERE h = 3";
        yield return "UPDATE {path} SET nodes = 2 WHERE id = 3";
        yield return "UPDATE {path} SET mixed = false WHERE id > 0";
        yield return "UPDATE {path} SET spaced = false";
        yield return "DELETE FROM {path} WHERE id = 3";
        yield return "DELETE FROM {name} WHERE local_name = 'q'";
        yield return "UPDATE {xmlns} SET on_root = false";
        yield return "UPDATE {id} SET value = 'other'";
        yield return "INSERT INTO {census} VALUES (1, 1, 1)";
        yield return "UPDATE {document} SET height = 1";
        yield return "DELETE FROM {document}";
        yield return "DROP INDEX {path_name}; UPDATE {store} SET generation = generation";
    }
}
