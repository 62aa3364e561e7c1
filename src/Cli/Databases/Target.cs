using System.CommandLine;
using XPathSql.Cli.Arguments;

namespace XPathSql.Cli.Databases;

/// <summary>The database that --db names.</summary>
internal abstract class Target
{
    private static readonly string[] ServerKeys =
    [
        "host",
        "server",
        "port",
        "database",
        "username",
        "user id",
        "password",
        "pwd",
    ];

    public abstract SqlDialect Dialect { get; }

    public static Target Of(ParseResult parsed)
    {
        var text =
            parsed.Text(StoreFlags.Database)
            ?? (Environment.GetEnvironmentVariable("XPATHSQL_DB") is { Length: > 0 } usual ? usual : "xpathsql.db");
        if (text.Split("://", 2) is [var scheme, _] && !scheme.Contains('/') && !scheme.Contains('='))
        {
            return scheme.ToLowerInvariant() is "postgres" or "postgresql"
                ? PostgresTarget.FromUri(text)
                : throw CommandException.Usage("--db takes a URI only if it begins with postgres:// or postgresql://");
        }

        if (text.Contains('=') && HasKey(text, ServerKeys))
            return PostgresTarget.FromConnectionString(text);
        if (text is "" or ":memory:" || (text.Contains('=') && HasKey(text, ["data source"])))
            throw CommandException.Usage("for SQLite, --db takes the path of a file");
        return new SqliteTarget(text);
    }

    /// <summary>Opens the store that the command line names, which must exist.</summary>
    public static Task<Session> OpenAsync(ParseResult parsed, CancellationToken cancellationToken) =>
        Of(parsed).OpenAsync(StoreFlags.Read(parsed), cancellationToken);

    public abstract Task<Session> OpenAsync(XmlStoreOptions options, CancellationToken cancellationToken);

    /// <summary>
    /// Opens a store or creates it. A new one that gets no document goes again, unless another load has it open.
    /// </summary>
    public abstract Task<Session> OpenForLoadAsync(XmlStoreOptions options, CancellationToken cancellationToken);

    /// <summary>Creates a store that ends with the session.</summary>
    public abstract Task<Session> OpenTemporaryAsync(XmlStoreOptions options, CancellationToken cancellationToken);

    private static bool HasKey(string text, string[] keys) =>
        text.Split(';').Any(pair => pair.Split('=') is [var key, _, ..] && keys.Contains(key.Trim().ToLowerInvariant()));
}
