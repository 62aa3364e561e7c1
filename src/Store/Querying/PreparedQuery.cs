using XPathSql.Databases;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>One request, with a plan that others may share and its own arguments for that plan's slots.</summary>
internal sealed record PreparedQuery(
    QueryRequest Request,
    CompiledPlan Plan,
    IReadOnlyList<object> Arguments,
    DocumentSelection Selection,
    CatalogSnapshot Catalog
)
{
    public BoundRequest Bound => Plan.Bound;

    public Statement Statement => Plan.With(Arguments);

    public IReadOnlyList<string> Hints { get; init; } = [];

    public PreparedQuery For(long document) => this with { Plan = Plan.For(document) };
}
