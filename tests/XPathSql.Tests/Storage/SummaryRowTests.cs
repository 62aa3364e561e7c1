using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class SummaryRowTests
{
    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task Text_is_a_lead_a_value_or_a_last_child_with_its_own_row(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();

        await store.LoadTextAsync("a", "<t k='a b'>H<s n=''>2</s>O<!--c--><e/><?p 1.5?>7</t>");

        Assert.Equal(
            [
                "0,11,-,0,9,-,-,-",
                "1,10,1,1,1,-,-,-",
                "2,0,1,2,2,-,-,a b",
                "4,2,3,3,1,2,H,2",
                "5,0,1,4,2,-,-,",
                "8,0,7,5,8,-,O,c",
                "9,0,8,6,1,-,-,",
                "10,0,9,7,7,1.5,-,1.5",
                "11,0,10,-,3,7,-,7",
            ],
            store.Rows("SELECT id, size, up, path, kind, num, lead, value FROM {node} ORDER BY id")
        );
        Assert.Equal(["0,11,3,12"], store.Rows("SELECT root, last, height, nodes FROM {document}"));
        Assert.Equal(
            ["-,,1,1,0", "0,t,1,1,0", "1,k,1,0,1", "1,s,1,0,0", "3,n,1,0,0", "1,,1,0,0", "1,e,1,0,0", "1,p,1,0,0"],
            store.Rows(
                "SELECT parent, local_name, nodes, mixed, spaced FROM {path} p JOIN {name} n ON n.id = p.name ORDER BY p.id"
            )
        );
    }

    [Theory]
    [InlineData(Engine.Sqlite, 3)]
    [InlineData(Engine.Postgres, 0)]
    public async Task Declarations_and_ids_refer_to_the_stored_node_ids(Engine engine, int root)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("first", "<a>x</a>");

        await store.LoadTextAsync("second", "<r xmlns='urn:r'><c xmlns:p='urn:p' xml:id='k'/></r>");

        Assert.Equal(
            [$"{root},xml,http://www.w3.org/XML/1998/namespace,0", $"{root + 1},,urn:r,1", $"{root + 2},p,urn:p,0"],
            store.Rows(
                "SELECT element, local_name, uri, on_root FROM {xmlns} JOIN {name} n ON n.id = name WHERE doc = 2 ORDER BY 1"
            )
        );
        Assert.Equal([$"2,k,{root + 2}"], store.Rows("SELECT doc, value, element FROM {id}"));
    }

    [Fact]
    public async Task Sqlite_stores_whole_numbers_as_integers_but_keeps_negative_zero()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();

        await store.LoadTextAsync("a", "<r><n>12.0</n><n>-0</n><n>9007199254740992</n><n>1e3</n></r>");

        Assert.Equal(
            ["integer,12", "real,-0", "real,9007199254740992", "null,-"],
            store.Rows("SELECT typeof(num), num FROM {node} WHERE value IS NOT NULL ORDER BY id")
        );
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task Elements_that_stay_open_across_batches_get_their_rows(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();

        await store.LoadTextAsync("big", StoreTesting.Large(6000));

        Assert.Equal(["0,36001", "1,36000"], store.Rows("SELECT id, size FROM {node} WHERE id < 2 ORDER BY id"));
        Assert.Equal(6000, store.Number("SELECT count(*) FROM {node} WHERE size = 5"));
        Assert.Equal(["1", "1", "6000", "6000", "6000"], store.Rows("SELECT nodes FROM {census} ORDER BY path"));
    }
}
