namespace XPathSql.Schemas;

/// <summary>
/// Runs SQL on a store, in the transaction of the call in progress. Each statement is a <see cref="SqlTemplate"/>, and its values
/// are bound to <c>$1</c>, <c>$2</c> and so on.
/// </summary>
internal interface IStoreSql
{
    CancellationToken Token { get; }

    Task<int> ExecuteAsync(string template, params object?[] values);

    /// <summary>The first column of the first row; null when that is NULL or there is no row.</summary>
    Task<long?> IntegerAsync(string template, params object?[] values);

    Task<List<T>> QueryAsync<T>(string template, Func<RowReader, T> read, params object?[] values);

    /// <summary>Passes the open reader to <paramref name="scan"/>, for a result that is too large to hold in memory.</summary>
    Task ScanAsync(string template, Action<RowReader> scan);
}
