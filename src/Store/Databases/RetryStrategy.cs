using System.Data.Common;

namespace XPathSql.Databases;

/// <summary>
/// Supports EF Core's retrying strategy, which recognises only the driver's exceptions and ignores inner exceptions. The strategy
/// is found by reflection, since this library does not depend on EF Core.
/// </summary>
internal static class RetryStrategy
{
    /// <summary>Inside a retrying strategy, unwraps a transient failure to the driver's exception.</summary>
    public static Exception ToThrow(Exception error) =>
        error is StoreException { InnerException: DbException { IsTransient: true } cause }
        && Type.GetType("Microsoft.EntityFrameworkCore.Storage.ExecutionStrategy, Microsoft.EntityFrameworkCore")
            ?.GetProperty("Current")
            ?.GetValue(null)
            is not null
            ? cause
            : error;
}
