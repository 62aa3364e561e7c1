using System.Data.Common;

namespace XPathSql.Databases;

/// <summary>
/// EF Core's retrying strategy knows only the driver's exceptions, and does not look inside others. It is found by name, since
/// this library does not depend on EF Core.
/// </summary>
internal static class RetryStrategy
{
    /// <summary>
    /// Inside such a strategy, the driver's own exception for a failure that a retry may mend; else the one given.
    /// </summary>
    public static Exception ToThrow(Exception error) =>
        error is StoreException { InnerException: DbException { IsTransient: true } cause }
        && Type.GetType("Microsoft.EntityFrameworkCore.Storage.ExecutionStrategy, Microsoft.EntityFrameworkCore")
            ?.GetProperty("Current")
            ?.GetValue(null)
            is not null
            ? cause
            : error;
}
