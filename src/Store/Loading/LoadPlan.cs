using XPathSql.Schemas;
using XPathSql.Shredder;

namespace XPathSql.Loading;

/// <summary>What all the transactions and jobs of one load share.</summary>
internal sealed record LoadPlan(
    Schema Schema,
    int? ProxyLevel,
    LoadOptions Options,
    ShredOptions Shredding,
    InputQueue Inputs,
    LoadReporter Reporter
);
