using XPathSql.Databases;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>One request, with the plan that answers it.</summary>
/// <param name="Request">What was asked.</param>
/// <param name="Plan">A plan that other requests may be using too.</param>
/// <param name="Arguments">This request's values for the plan's slots.</param>
/// <param name="Selection">The documents to read.</param>
/// <param name="Catalog">What the plan was made from.</param>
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
