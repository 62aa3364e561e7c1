using System.Xml.Linq;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class TypedRowTests
{
    private static readonly object OrderColumns = new
    {
        Id = XPathMember.DocumentName,
        Tags = "tag",
        Buyer = XPathMember.Nested("buyer", new { Name = "@name" }),
        Lines = XPathMember.Nested(
            "line",
            new
            {
                Place = "position() * 10 + last()",
                Price = "/order/price[@of = current()/@sku]",
                Sizes = "size",
                Parts = XPathMember.Nested("part", new { Name = "." }),
            }
        ),
        Notes = "note",
    };

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    public static TheoryData<Engine, string> EnginesAndSchemas => StoreTesting.EnginesAndSchemas();

    [Theory]
    [MemberData(nameof(EnginesAndSchemas))]
    public async Task A_row_has_its_documents_name_lists_and_nested_records(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadXmlAsync(
            """
            <order><tag>a"\</tag><tag>[1]</tag><buyer name="É&#10;😀"/><buyer name="second"/><note>n<b>1</b></note>
            <line sku="x"><size>1</size><size/><part>p<i>1</i></part><part>null</part></line><line sku="y"/>
            <price of="y">2.50</price><price of="x">1</price></order>
            """,
            "7"
        );
        await store.LoadXmlAsync("<order/>", "8");

        var orders = await store.QueryAsync<Order>("/order", OrderColumns).ToListAsync();

        Assert.Equal([7, 8], orders.Select(order => order.Id));
        Assert.Equal(["a\"\\", "[1]"], orders[0].Tags);
        Assert.Equal([new("É\n😀"), null], orders.Select(order => order.Buyer));
        Assert.Equal([(12, 1m), (22, 2.5m)], orders[0].Lines.Select(line => (line.Place, line.Price)));
        Assert.Equal([1, null], orders[0].Lines[0].Sizes);
        Assert.Equal([new("p1"), new("null")], orders[0].Lines[0].Parts);
        Assert.Equal("<note>n<b>1</b></note>", Assert.Single(orders[0].Notes).ToString());
        Assert.Equal(0, orders[1].Tags.Count + orders[1].Lines.Count + orders[0].Lines[1].Parts.Count);
    }

    [Fact]
    public async Task A_nested_value_that_does_not_fit_is_named()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<order><line sku='x'><size>big</size></line><price of='x'>1</price></order>", "7");

        var error = Assert.Throws<ColumnValueException>(() => store.Query<Order>("/order", OrderColumns).ToList());

        Assert.Equal(("7", "/order[1]", "Lines.Sizes", "big"), (error.Document, error.Path, error.Column, error.Value));
        Assert.Throws<ArgumentException>(() =>
            store.Query<Order>("/order", OrderColumns, options: new() { OrderBy = [new("Tags")] }).ToList()
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Rows_are_ordered_by_their_members_types(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r n='10' at='2026-01-01T12:00:00+05:00'/>", "100");
        await store.LoadXmlAsync("<r n=' 9 ' at='2026-01-01T08:00:00Z'/>", "20");
        await store.LoadXmlAsync("<r at='2026-01-01T06:00:00'/>", "3");
        var columns = new
        {
            Id = XPathMember.DocumentName,
            Amount = "@n",
            At = "@at",
            Text = "@n",
        };
        IEnumerable<int> By(string member, bool descending = false, int offset = 0) =>
            store
                .Query<Sorted>(
                    "/r",
                    columns,
                    options: new()
                    {
                        OrderBy = [new(member, descending)],
                        Offset = offset,
                        Limit = 2,
                    }
                )
                .Select(row => row.Id);

        Assert.Equal([3, 20], By("Id"));
        Assert.Equal([100, 3], By("Amount", offset: 1));
        Assert.Equal([20, 100], By("At", descending: true));
        Assert.Equal([100, 20], By("Text", descending: true));
    }

    private sealed record Named(string Name);

    private sealed record Line(int Place, decimal Price, int?[] Sizes, IReadOnlyList<Named> Parts);

    private sealed record Order(int Id, List<string> Tags, Named? Buyer, IList<Line> Lines, XElement[] Notes);

    private sealed record Sorted(int Id, decimal? Amount, DateTimeOffset At, string? Text);
}
