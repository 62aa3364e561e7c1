using XPathSql.Databases;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Sql;

namespace XPathSql.Querying;

/// <summary>A statement for one generation of the store, with slots for arguments. Threads and connections share it.</summary>
internal sealed class CompiledPlan(BoundRequest bound, PlanTarget target, DocumentSelection selection, SqlStatement sql)
{
    public const string ParameterPrefix = "p";

    public BoundRequest Bound => bound;

    public PlanTarget Target => target;

    /// <summary>Citus has refused to run the statement across shards, so it is sent once for each document.</summary>
    public bool NeedsRouting { get; set; }

    /// <summary>How many results the reader must skip.</summary>
    public long Skipped => bound.ReaderSkipsOffset(target, selection) ? bound.Request.Options.Offset : 0;

    /// <summary>The same statement for one document.</summary>
    public CompiledPlan For(long document)
    {
        var one = selection with { Id = document, IsOneOfSeveral = true };
        return new(bound, target, one, bound.Translate(target, one, ParameterPrefix).Statement);
    }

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
