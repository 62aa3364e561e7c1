using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Backend;

/// <summary>Where a statement will run.</summary>
/// <param name="Dialect">The database.</param>
/// <param name="Store">The prefix of the store's tables.</param>
/// <param name="Navigate">Makes the schema's part of the planner.</param>
internal sealed record PlanTarget(Dialect Dialect, string Store, Func<PlanScope, Navigation> Navigate)
{
    /// <summary>From this format on, a node keeps its <c>generate-id()</c> when its id changes.</summary>
    public const int FormatWithLastingKeys = 3;

    /// <summary>The PostgreSQL schema that has the tables, unless the search path is to find them.</summary>
    public string? DatabaseSchema { get; init; }

    /// <summary>The names and paths to specialise the statement for. Without them it works for any content.</summary>
    public CatalogSnapshot? Catalog { get; init; }

    /// <summary>The store's format, or an earlier one. A statement for one format also runs on later ones.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The store's format is unknown, so the statement may use features of any format where it must.</summary>
    public bool IsForAnyStore { get; init; }

    public bool HasTextIndex { get; init; }

    /// <summary>The documents' rows are no longer stored in load order.</summary>
    public bool IsReordered { get; init; }

    /// <summary>The tables are sharded by document.</summary>
    public bool Distributed { get; init; }

    /// <summary>The statement may run where this library has not added its functions to SQLite.</summary>
    public bool Standalone { get; init; }

    /// <summary>False for the plainest plan, with no rewrite.</summary>
    public bool Optimize { get; init; } = true;

    public CostModel Costs { get; init; } = Dialect.Costs;
}
