using System.Data;
using System.Xml.Linq;
using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class TableTests
{
    private const string Books =
        "<shop name='S'><book id='9007199254740993' new='true'><title>Dune</title><price unit='EUR'> 9.50 </price><tag>a</tag><tag>b</tag>"
        + "<out>1965-08-01</out></book><book id='2' new='0'><title>E<i>mm</i>a</title><price/></book></shop>";

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    private static XPathColumn[] Columns =>
        [
            new("id", "@id", XPathColumnType.WholeNumber),
            new("title", "title"),
            new("price", "price", XPathColumnType.Number),
            new("new", "@new", XPathColumnType.Boolean),
            new("tag", "tag"),
            new("tags", "tag") { Separator = ";" },
            new("markup", "title", XPathColumnType.Xml),
            new("shop", "../@name"),
            new("place", "concat(position(), '/', last())"),
            new("tagged", "count(tag) > 0"),
            new("order", "count(preceding::book)", XPathColumnType.WholeNumber),
            XPathColumn.DocumentName("file"),
        ];

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Columns_have_their_types_and_missing_nodes_are_null(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", Books);
        using var table = new DataTable();
        await using (var reader = await store.ReadTableAsync("//book", Columns))
            table.Load(reader);
        var none = DBNull.Value;
        Assert.Equal(
            [9007199254740993, "Dune", 9.5, true, "a", "a;b", "<title>Dune</title>", "S", "1/2", true, 0L, "a"],
            table.Rows[0].ItemArray
        );
        Assert.Equal(
            [2L, "Emma", none, false, none, none, "<title>E<i>mm</i>a</title>", "S", "2/2", false, 1L, "a"],
            table.Rows[1].ItemArray
        );
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_view_stays_right_after_loads_of_new_paths(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        var view = await store.CreateViewAsync("my \"books\"", "//book[title != $skip]", Columns, new { skip = "it's" });
        Assert.Empty(view.CustomOperations);
        await store.LoadTextAsync("a", Books);
        await store.LoadTextAsync(
            "b",
            "<other><deep><book id='x'><title>New</title></book><book><title>it's</title></book></deep></other>"
        );

        await using var plain = await database.OpenConnectionAsync();
        Assert.Equal(
            [(9007199254740993, "Dune", 9.5), (2, "Emma", null), (null, "New", null)],
            await plain.QueryAsync<(long?, string, double?)>("SELECT id, title, price FROM \"my \"\"books\"\"\"")
        );
        await store.DropAsync();
        Assert.Empty(await store.Session.Database.FindObjectsAsync(["my \"books\""], default));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_view_never_replaces_or_drops_an_object_of_the_user(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        store.Execute("CREATE VIEW mine AS SELECT 7 AS n");
        await Assert.ThrowsAsync<StoreException>(() => store.CreateViewAsync("mine", "//a", [new("a", ".")]));
        await Assert.ThrowsAsync<StoreException>(() => store.DropViewAsync("mine"));
        Assert.Equal(7, store.Number("SELECT n FROM mine"));

        await store.CreateViewAsync("ours", "//a", [new("a", ".")]);
        await store.CreateViewAsync("ours", "//a", [new("select", ".")]);
        Assert.Equal(0, store.Number("SELECT count(\"select\") FROM ours"));
        await store.DropViewAsync("ours");
        Assert.Empty(await store.Session.Database.FindObjectsAsync(["ours"], default));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_value_that_does_not_fit_is_reported_with_its_document_and_path(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("good", "<r><a n='1'/></r>");
        await store.LoadTextAsync("bad", "<r><a n='2'/><a n='2.5'/></r>");
        await using var reader = await store.ReadTableAsync("//a", [new("n", "@n", XPathColumnType.WholeNumber)]);
        Assert.True(await reader.ReadAsync() && await reader.ReadAsync());
        var error = await Assert.ThrowsAsync<ColumnValueException>(reader.ReadAsync);
        Assert.Equal("bad: /r[1]/a[2]: column 'n' has the value '2.5', which is not an integer", error.Message);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Rows_become_objects(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Books);
        var columns = new
        {
            Title = "title",
            Price = "price",
            Out = "out",
            Id = "@id",
            Node = "title",
        };
        var books = await store.QueryAsync<Book>("//book", columns).ToListAsync();
        Assert.Equal(
            [("Dune", 9.50m, new DateOnly(1965, 8, 1), 9007199254740993, 0), ("Emma", null, null, 2, 1)],
            books.Select(book => (book.Title, book.Price, book.Out, book.Id, book.Node!.Elements().Count()))
        );
        var error = Assert.Throws<ColumnValueException>(() =>
            store.Query<Book>("//book", columns with { Id = "@none" }).ToList()
        );
        Assert.Equal(("/shop[1]/book[1]", "Id"), (error.Path, error.Column));
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Columns_are_inferred_from_attributes_and_simple_children(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("a", "<r xmlns='urn:x'><e id='1'><id>2</id><link href='h'/><deep><x/></deep></e></r>");
        var columns = await store.InferColumnsAsync("//_:e");
        await using var reader = await store.ReadTableAsync("//_:e", columns);
        Assert.True(await reader.ReadAsync());
        Assert.Equal(
            ["id=1", "id_2=2", "link=", "link_href=h"],
            columns.Select(column => $"{column.Name}={reader[column.Name]}")
        );
    }

    private sealed record Book(string Title, decimal? Price, DateOnly? Out)
    {
        public long Id { get; init; }

        public XElement? Node { get; set; }
    }
}
