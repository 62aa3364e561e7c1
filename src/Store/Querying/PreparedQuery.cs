using XPathSql.Databases;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Planning;

namespace XPathSql.Querying;

/// <summary>A request's statement for one generation of the store. It holds nothing of any connection.</summary>
internal sealed class PreparedQuery(
    BoundRequest bound,
    PlanTarget target,
    DocumentSelection selection,
    CatalogSnapshot catalog,
    List<string> hints
)
{
    public Statement Statement { get; } = Translate(bound, target, selection, catalog);

    public BoundRequest Bound => bound;

    public PlanTarget Target => target;

    public DocumentSelection Selection => selection;

    public CatalogSnapshot Catalog => catalog;

    public List<string> Hints => hints;

    /// <summary>Citus cannot run the statement across shards, so it is sent once for each document.</summary>
    public bool NeedsRouting { get; set; }

    /// <summary>The same statement for one document.</summary>
    public PreparedQuery For(long document) => new(bound, target, selection with { Id = document }, catalog, hints);

    private static Statement Translate(
        BoundRequest bound,
        PlanTarget target,
        DocumentSelection selection,
        CatalogSnapshot catalog
    )
    {
        var (text, parameters) = bound.Translate(target, selection, "p").Statement;
        return new(text, parameters.ToDictionary()) { Generation = catalog.Generation, Distributed = target.Distributed };
    }
}
