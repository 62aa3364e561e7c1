using Npgsql;

namespace XPathSql.Tests.Support;

internal static class PostgresTarget
{
    /// <summary>Takes a connection string, or the user, host, port and database of a postgres:// URI.</summary>
    public static string ToConnectionString(string target)
    {
        if (!Uri.TryCreate(target, UriKind.Absolute, out var uri) || uri.Scheme is not ("postgres" or "postgresql"))
            return target;

        var user = uri.UserInfo.Split(':', 2, StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString).ToList();
        return new NpgsqlConnectionStringBuilder
        {
            Host = uri.Host,
            Port = uri.Port < 0 ? NpgsqlConnection.DefaultPort : uri.Port,
            Username = user.ElementAtOrDefault(0),
            Password = user.ElementAtOrDefault(1),
            Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null,
        }.ConnectionString;
    }
}
