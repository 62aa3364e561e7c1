using XPathSql.Translator;
using XPathSql.Translator.Backend;

namespace XPathSql;

/// <summary>How an expression is read and run.</summary>
public sealed record QueryOptions
{
    private static readonly ExpressionLimits Defaults = new();

    /// <summary>
    /// Only the documents whose names match: <c>*</c> is any run of characters, <c>?</c> any one, and <c>**/</c> any folders.
    /// </summary>
    public string? DocumentPattern { get; init; }

    /// <summary>Only these documents. The query's cost depends on the size of the set, not on the size of the store.</summary>
    public DocumentSet? Documents { get; init; }

    /// <summary>The namespace of each prefix. These win over the prefixes that the documents declare.</summary>
    public IReadOnlyDictionary<string, string>? Namespaces { get; init; }

    /// <summary>The namespace of unprefixed element names. It never applies to attributes.</summary>
    public string? DefaultNamespace { get; init; }

    /// <summary>
    /// Matches names by their local part alone, whatever their prefix or namespace. Elements that differ only in namespace then
    /// share their inferred and flattened columns.
    /// </summary>
    public bool IgnoreNamespaces { get; init; }

    /// <summary>
    /// Plain XPath 1.0: no prefixes from the documents, no <c>_:name</c> or <c>*:name</c>, no added functions, and no hints.
    /// </summary>
    public bool Strict { get; init; }

    /// <summary>The most results to return, over all the documents.</summary>
    public long? Limit { get; init; }

    /// <summary>How many results to skip before the first that is returned.</summary>
    public long Offset { get; init; }

    /// <summary>The columns to sort a table by. Ties stay in load order, then document order.</summary>
    public IReadOnlyList<ColumnOrder>? OrderBy { get; init; }

    /// <summary>
    /// How long the statement may take, including the time to read its results. After that it fails with a
    /// <see cref="StoreException"/>. This replaces any command timeout that the connection has.
    /// </summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>
    /// Receives hints: for example, that a name matches nothing but would with a namespace or a similar spelling, or that old
    /// versions of SQLite cannot read a view.
    /// </summary>
    public Action<string>? OnHint { get; init; }

    /// <summary>The most characters in an expression.</summary>
    public int MaxExpressionLength { get; init; } = Defaults.MaxLength;

    /// <summary>How deeply an expression may nest, counting steps, operators, calls and brackets.</summary>
    public int MaxExpressionDepth { get; init; } = Defaults.MaxDepth;

    /// <summary>Lets tests ask for the kinds of plan that are normally used only for portable SQL, views and the like.</summary>
    internal PlanStyle Style { get; init; }

    /// <summary>Lets tests change the costs and thresholds, to force a large store's plans on a small one.</summary>
    internal Func<CostModel, CostModel>? Costs { get; init; }

    /// <summary>A query's options, with the store's defaults for those that are not set.</summary>
    internal static QueryOptions? Combine(QueryOptions? own, QueryOptions? defaults) =>
        own is null || defaults is null
            ? own ?? defaults
            : own with
            {
                Namespaces =
                    own.Namespaces is null || defaults.Namespaces is null
                        ? own.Namespaces ?? defaults.Namespaces
                        : own.Namespaces.UnionBy(defaults.Namespaces, binding => binding.Key).ToDictionary(),
                DefaultNamespace = own.DefaultNamespace ?? defaults.DefaultNamespace,
                Strict = own.Strict || defaults.Strict,
                IgnoreNamespaces = own.IgnoreNamespaces || defaults.IgnoreNamespaces,
                Timeout = own.Timeout ?? defaults.Timeout,
                OnHint = own.OnHint ?? defaults.OnHint,
                MaxExpressionLength = (own.MaxExpressionLength == Defaults.MaxLength ? defaults : own).MaxExpressionLength,
                MaxExpressionDepth = (own.MaxExpressionDepth == Defaults.MaxDepth ? defaults : own).MaxExpressionDepth,
            };
}

[Flags]
internal enum PlanStyle
{
    Tuned = 0,
    NoRewrites = 1,
    Portable = 2,
    Standalone = 4,
}
