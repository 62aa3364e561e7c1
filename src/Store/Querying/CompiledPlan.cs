using XPathSql.Databases;
using XPathSql.Translator.Planning;
using XPathSql.Translator.Sql;

namespace XPathSql.Querying;

/// <summary>
/// A statement for one generation of the store, with slots for its arguments. Threads and connections share it.
/// </summary>
internal sealed class CompiledPlan(BoundRequest bound, PlanTarget target, DocumentSelection selection)
{
    private readonly SqlStatement sql = bound.Translate(target, selection, "p").Statement;

    public BoundRequest Bound => bound;

    public PlanTarget Target => target;

    /// <summary>Citus has refused to run the statement across shards, so it is sent once for each document.</summary>
    public bool NeedsRouting { get; set; }

    /// <summary>The same statement for one document.</summary>
    public CompiledPlan For(long document) => new(bound, target, selection with { Id = document });

    public Statement With(IReadOnlyList<object> arguments) =>
        new(
            sql.Text,
            sql.Parameters.ToDictionary(each => each.Key, each => each.Value is SqlSlot slot ? slot.From(arguments) : each.Value)
        )
        {
            Generation = selection.Generation,
            Distributed = target.Distributed,
        };
}
