using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using XPathSql.Translator.Paths;

namespace XPathSql.Tests.Planning;

/// <summary>
/// The names, paths, counts and value samples of two stores, to plan for. They are the same in every schema and on both
/// databases.
/// </summary>
internal static class SampleCatalogs
{
    private static readonly Lazy<Task<CatalogSnapshot>> One = new(() => ReadAsync([Shop(0, 3000)]));
    private static readonly Lazy<Task<CatalogSnapshot>> Many = new(() =>
        ReadAsync(Enumerable.Range(0, 40).Select(each => Shop(each, 3)))
    );

    /// <summary>One large document, with records, mixed content and recursion.</summary>
    public static Task<CatalogSnapshot> LargeDocumentAsync() => One.Value;

    /// <summary>Many small documents of the same kind, of which only the first has an offer.</summary>
    public static Task<CatalogSnapshot> SmallDocumentsAsync() => Many.Value;

    private static string Shop(int number, int orders) =>
        "<shop xml:lang='en'>"
        + string.Concat(
            Enumerable
                .Range(0, orders)
                .Select(each =>
                    $"<order xml:id='o{each}' date='2024-01-01' next='o{each + 1}'><buyer>b{each % 70}</buyer>"
                    + $"<line><price>{each}</price></line><line><price>1</price></line><note>a <b>b</b></note></order>"
                )
        )
        + string.Concat(
            Enumerable.Repeat("<part kind='a'><part kind='b'><part><price>2</price></part></part></part>", orders / 3)
        )
        + (number == 0 ? "<offer><price>7</price></offer><!--c--><?p d?>" : "")
        + "</shop>";

    private static async Task<CatalogSnapshot> ReadAsync(IEnumerable<string> documents)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        foreach (var (index, xml) in documents.Index())
            await store.LoadTextAsync($"{index}", xml);
        var catalog = (await store.Session.Queries.Catalog.RefreshAsync(default)).Catalog;
        await store.Session.Queries.Catalog.SampleAsync(
            store.Session.Queries.Planner.Target(),
            catalog.Summary.Paths.Where(path => path.Id > 0),
            default
        );
        return catalog;
    }
}
