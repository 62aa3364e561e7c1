using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>
/// One generation of a store's catalogue, with the plans made from it. All threads and connections of the process share it. A
/// generation is a large random number, so two stores have the same one only while one is an unchanged copy of the other.
/// </summary>
internal sealed class PlanCache(CatalogSnapshot catalog, StoreHeader header, PlanCache? earlier)
{
    public const int MostPlans = 256;

    private const int MostStores = 64;

    /// <summary>A catalogue with more paths is not shared. It lives only as long as the store object that read it.</summary>
    private const int MostSharedPaths = 100_000;

    private static readonly RecentlyUsed<PlanCache> Latest = new(MostStores);

    public CatalogSnapshot Catalog => catalog;

    public StoreHeader Header => header;

    /// <summary>The whole catalogue is known to belong to one generation, so other connections may use it.</summary>
    public bool IsShareable { get; private set; }

    /// <summary>Binding does not depend on a store's contents, so each generation inherits the bound requests.</summary>
    public RecentlyUsed<RequestTemplate?> Templates { get; } = earlier?.Templates ?? new(MostPlans);

    /// <summary>For each request, its <see cref="QueryRequest.UnboundPrefixes"/>.</summary>
    public RecentlyUsed<string[]> Prefixes { get; } = earlier?.Prefixes ?? new(MostPlans);

    public RecentlyUsed<CompiledPlan> Plans { get; } = new(MostPlans);

    /// <summary>The plans for the header's generation, if the process has them.</summary>
    public static PlanCache? Find(Database database, StoreHeader header) =>
        FindLatest(database, header) is { } found && found.Catalog.Generation == header.Generation ? found : null;

    /// <summary>The plans that were last shared for the store, whatever their generation.</summary>
    public static PlanCache? FindLatest(Database database, StoreHeader header) =>
        Latest.TryGet(KeyOf(database, header), out var found) ? found : null;

    public void Share(Database database)
    {
        IsShareable = true;
        if (catalog.PathCount <= MostSharedPaths)
            Latest.Set(KeyOf(database, header), this);
    }

    /// <summary>
    /// One connection string can lead to many stores, for example with a search path for each tenant. The key includes the high
    /// bits of the generation, which seldom change, so that those stores do not evict each other.
    /// </summary>
    private static string KeyOf(Database database, StoreHeader header) =>
        $"{header.Schema.Name}\0{header.Distributed}\0{header.Generation >> 40}\0{database.Address}";
}
