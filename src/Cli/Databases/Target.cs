using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Connecting;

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
        "user name",
        "user id",
        "userid",
        "uid",
        "password",
        "pwd",
        "psw",
    ];

    public abstract SqlDialect Dialect { get; }

    /// <summary>Whether it is clear, without connecting, that the database does not exist.</summary>
    public virtual bool IsKnownMissing => false;

    public static Target Of(ParseResult parsed)
    {
        var variable = Environment.GetEnvironmentVariable("XPATHSQL_DB");
        var text = parsed.Text(StoreFlags.Database) ?? (string.IsNullOrEmpty(variable) ? "xpathsql.db" : variable);
        if (text.Split("://", 2) is [var scheme, _] && !scheme.Contains('/') && !scheme.Contains('='))
        {
            return scheme.ToLowerInvariant() is "postgres" or "postgresql"
                ? new PostgresTarget(PostgresUri.Parse(text))
                : throw CommandException.Usage("--db takes a URI only if it begins with postgres:// or postgresql://");
        }

        if (text.Contains('=') && ServerSettings(text) is { } parameters)
            return new PostgresTarget(parameters);
        if (text is "" or ":memory:" || (text.Contains('=') && HasKey(text, ["data source"])))
            throw CommandException.Usage("for SQLite, --db takes the path of a file");
        return new SqliteTarget(text);
    }

    /// <summary>Opens the store that the command line names, which must exist.</summary>
    public static Task<Session> OpenAsync(ParseResult parsed, CancellationToken cancellationToken) =>
        Of(parsed).OpenAsync(StoreFlags.Read(parsed), cancellationToken);

    public abstract Task<Session> OpenAsync(XmlStoreOptions options, CancellationToken cancellationToken);

    /// <summary>
    /// Opens or creates a store. A new store that gets no document is removed again, without harming other loads.
    /// </summary>
    public abstract Task<Session> OpenForLoadAsync(XmlStoreOptions options, CancellationToken cancellationToken);

    /// <summary>Creates a store that ends with the session.</summary>
    public abstract Task<Session> OpenTemporaryAsync(XmlStoreOptions options, CancellationToken cancellationToken);

    /// <summary>Parses libpq's settings (separated by spaces) or Npgsql's (by semicolons). Null if the text is a path.</summary>
    private static ConnectionParameters? ServerSettings(string text)
    {
        if (KeywordString.HasKnownKeyword(text) && KeywordString.HasSeveral(text.Split(';')[0]))
            return KeywordString.Parse(text);
        if (!HasKey(text, ServerKeys))
        {
            // A path may lead through a folder such as user=alice.
            var isPath = !KeywordString.HasKnownKeyword(text) || Directory.Exists(Path.GetDirectoryName(text));
            return isPath ? null : KeywordString.Parse(text);
        }

        return ConnectionParameters.FromDriverString(text)
            ?? (KeywordString.IsWellFormed(text) ? KeywordString.Parse(text) : null)
            ?? throw CommandException.Usage(
                "the connection string has an unknown setting or a bad value; it should look like "
                    + "Host=localhost;Database=shop;Username=me, with quotes around a value that holds a semicolon"
            );
    }

    private static bool HasKey(string text, string[] keys) =>
        text.Split(';').Any(pair => pair.Split('=') is [var key, _, ..] && keys.Contains(key.Trim().ToLowerInvariant()));
}
