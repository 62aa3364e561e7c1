using XPathSql.Tests.Generators;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class MarkupTests
{
    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Every_real_document_is_exported_as_it_came(Engine engine)
    {
        var files = SharedFiles.Documents();
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        foreach (var file in files)
        {
            await store.LoadAsync(file, new() { Name = file });
            Assert.True(CanonicalXml.OfFile(file) == CanonicalXml.OfText(await ExportAsync(store, file)), file);
        }
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Generated_documents_come_back_from_an_export_and_from_an_xml_column(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        foreach (
            var (index, xml) in GeneratedStore
                .Sample(stores: FullRun.Size(quick: 3, full: 12), expressions: 1)
                .SelectMany(sample => sample.Documents)
                .Index()
        )
        {
            await store.LoadTextAsync($"{index}", xml);
            Assert.Equal(CanonicalXml.OfText(xml), CanonicalXml.OfText(await ExportAsync(store, $"{index}")));
            await using var row = await store.ReadTableAsync("/", [new("x", ".", XPathColumnType.Xml)], document: $"{index}");
            Assert.True(await row.ReadAsync());
            Assert.Equal(CanonicalXml.OfText(xml), CanonicalXml.OfText(row.GetString(0)));
        }
    }

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task A_fragment_declares_the_namespaces_that_it_needs(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync(
            "a",
            "<r xmlns='urn:r' xmlns:p='urn:p' xmlns:t='urn:t' xmlns:unused='urn:u'>"
                + "<a p:k='&lt;&#10;'><p:b/><c xmlns=''>&amp;&#13;</c></a><v type='t:int'/><!--c--><?pi d?></r>"
        );
        Assert.Equal(
            [
                "<a xmlns=\"urn:r\" xmlns:p=\"urn:p\" p:k=\"&lt;&#10;\"><p:b/><c xmlns=\"\">&amp;&#13;</c></a>",
                "p:k=\"&lt;&#10;\"",
                "<c>&amp;&#13;</c>",
                "&amp;&#13;",
                "<v xmlns:t=\"urn:t\" xmlns=\"urn:r\" type=\"t:int\"/>",
                "xmlns:t=\"urn:t\"",
                "<!--c-->",
                "<?pi d?>",
            ],
            await store.MarkupAsync("/*/node() | //@p:k | //c | //text() | //_:v/namespace::t")
        );
    }

    private static async Task<string> ExportAsync(XmlStore store, string name)
    {
        using var text = new StringWriter();
        await store.ExportAsync(name, text);
        return text.ToString();
    }
}
