using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class NamespaceVersionTests
{
    private static readonly QueryOptions Ignoring = new() { IgnoreNamespaces = true };

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Versions_of_a_format_share_columns_and_later_ones_are_taken_in(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync(Version(2), "2");
        await store.LoadXmlAsync(Version(8), "8");
        var columns = await store.InferColumnsAsync("//e", options: Ignoring);
        await store.CreateViewAsync("plain", "//any:e", columns, options: Ignoring);
        await store.FlattenAsync("flat", "//e", options: Ignoring);
        List<LoadWarning> warnings = [];

        await store.LoadXmlAsync(Version(9), "9", new() { OnWarning = warnings.Add });

        Assert.Equal(["@id", "amt"], columns.Select(column => column.XPath));
        Assert.Empty(store.FindLeftOut("//e", columns, options: Ignoring));
        Assert.Equal(["2", "8", "9"], store.Rows("SELECT amt FROM plain ORDER BY 1"));
        Assert.Equal(["2,a2", "8,a8", "9,a9"], store.Rows("SELECT amt, id FROM flat ORDER BY 1"));
        Assert.Empty(warnings);
        Assert.Empty(await store.CheckAsync());
        Assert.Equal(0, await store.CountAsync("//e"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_load_tells_of_a_view_that_misses_a_document_only_by_its_namespace(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync(Version(2), "2");
        await store.CreateViewAsync("plain", "/_:D/_:e[_:amt > 5]", [new("e", ".")]);
        await store.MaterializeViewAsync("kept", "//e", [new("e", ".")], options: new() { DefaultNamespace = "urn:v2" });
        List<LoadWarning> warnings = [];
        NamedXml[] documents = [new("same", Version(2)), new("3", Version(3)), new("9", Version(9)), new("other", "<amt/>")];

        await store.LoadDocumentsAsync(documents.ToAsyncEnumerable(), new() { OnWarning = warnings.Add });

        Assert.Equal(
            ["3 kept", "9 kept", "9 plain"],
            warnings.Select(warning => $"{warning.Document} {warning.Message.Split('\'')[1]}")
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_prefix_that_is_declared_below_the_root_is_bound_where_the_documents_agree(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync(
            "<r xmlns:p='urn:root'><m xmlns:dc='urn:dc' xmlns:p='urn:inner'><dc:t>T</dc:t></m><p:t>P</p:t></r>",
            "a"
        );
        Assert.Equal(["T", "P"], await store.ValuesAsync("//dc:t | //p:t"));

        await store.LoadXmlAsync("<r><t xmlns:dc='urn:other'/></r>", "b");

        Assert.Contains("disagree", (await Assert.ThrowsAsync<ExpressionException>(() => store.CountAsync("//dc:t"))).Message);
        Assert.Equal(1, await store.CountAsync("//dc:t", document: "a"));
    }

    [Fact]
    public async Task A_value_is_still_found_through_the_index()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadDocumentsAsync(
            Enumerable
                .Range(0, 600)
                .Select(number => new NamedXml($"{number}", Version(number % 3).Replace("'a", $"'{number}a")))
                .ToAsyncEnumerable()
        );

        var sql = await store.TranslateAsync(
            "//e[@id = '7a1']",
            options: Ignoring,
            translation: new() { Specialized = true, Explain = true }
        );

        Assert.Contains(sql.DatabasePlan, line => line.Contains("xml_node_value", StringComparison.Ordinal));
    }

    private static string Version(int number) => $"<D xmlns='urn:v{number}'><e id='a{number}'><amt>{number}</amt></e></D>";
}
