using XPathSql.Databases;

namespace XPathSql.Providers.Postgres;

/// <summary>Small statements that several of this provider's services need.</summary>
internal static class PostgresSql
{
    /// <summary>The condition that the transaction does not see what others commit after its first statement.</summary>
    public const string HasFixedSnapshot = "current_setting('transaction_isolation') IN ('repeatable read', 'serializable')";

    /// <summary>Changes a setting until the transaction ends, and returns the value that it had.</summary>
    public static async Task<string> SetLocalAsync(this StoreSql sql, string name, string value) =>
        (await sql.TextsAsync("SELECT current_setting($1), set_config($1, $2, true)", name, value).ConfigureAwait(false))[0];

    /// <summary>Runs work with a setting changed, unless the value is null. On failure the transaction must end.</summary>
    public static async Task WithSettingAsync(this StoreSql sql, string name, string? value, Func<Task> work)
    {
        var before = value is null ? null : await sql.SetLocalAsync(name, value).ConfigureAwait(false);
        await work().ConfigureAwait(false);
        if (before is not null)
            await sql.SetLocalAsync(name, before).ConfigureAwait(false);
    }

    /// <summary>Runs each of the statements that a query gives.</summary>
    public static async Task ExecuteResultsAsync(this StoreSql sql, string query, params object?[] values) =>
        await sql.ExecuteEachAsync(await sql.TextsAsync(query, values).ConfigureAwait(false)).ConfigureAwait(false);

    /// <summary>Runs verbatim statements in turn.</summary>
    public static async Task ExecuteEachAsync(this StoreSql sql, IEnumerable<string> statements)
    {
        foreach (var statement in statements)
            await sql.ExecuteVerbatimAsync(statement).ConfigureAwait(false);
    }

    /// <summary>Gives the indexes that this transaction builds enough memory to sort in.</summary>
    public static Task AllowIndexMemoryAsync(this StoreSql sql) =>
        sql.ExecuteAsync(
            "SELECT set_config('maintenance_work_mem', '256MB', true) "
                + "WHERE pg_size_bytes(current_setting('maintenance_work_mem')) < pg_size_bytes('256MB')"
        );

    /// <summary>Serializes the creation of stores and of objects that they share. The key is "XPathSql" in ASCII.</summary>
    public static Task LockCreationAsync(this StoreSql sql) =>
        sql.ExecuteAsync("SELECT pg_advisory_xact_lock($1)", 0x585061746853716C);
}
