using XPathSql.Schemas;

namespace XPathSql.Writing;

/// <summary>What all the transactions and jobs of one load share.</summary>
internal sealed record LoadPlan(Schema Schema, int? ProxyLevel, LoadOptions Options, InputQueue Inputs, LoadReporter Reporter)
{
    /// <summary>The whole load is one transaction, whatever its length. See <see cref="SplitReplacement"/>.</summary>
    public bool IsOneTransaction { get; init; }
}
