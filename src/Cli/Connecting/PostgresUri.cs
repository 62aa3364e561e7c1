using Npgsql;

namespace XPathSql.Cli.Connecting;

/// <summary>Reads libpq's URIs, which Npgsql does not. System.Uri refuses their socket folders and lists of hosts.</summary>
internal static class PostgresUri
{
    public static ConnectionParameters Parse(string uri)
    {
        var text = uri.Split("://", 2)[1];
        var at = EndOfCredentials(text);
        var (user, password) = Cut(text[..Math.Max(at, 0)], ':');
        var (address, query) = Cut(text[(at + 1)..], '?');
        var (authority, database) = Cut(address, '/');
        var hosts = Array.ConvertAll(authority.Split(','), Endpoint.SplitPort);

        var parameters = new ConnectionParameters();
        (string Name, string Value)[] parts =
        [
            ("user", user),
            ("password", password),
            ("host", string.Join(',', hosts.Select(each => each.Host))),
            ("port", hosts.Any(each => each.Port != "") ? string.Join(',', hosts.Select(each => each.Port)) : ""),
            ("dbname", database),
        ];
        foreach (var (name, value) in parts.Where(part => part.Value != ""))
            parameters.TrySet(name, Uri.UnescapeDataString(value));

        var previous = "";
        foreach (var parameter in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, value) = Cut(parameter, '=');
            (name, value) = (Uri.UnescapeDataString(name), Uri.UnescapeDataString(value));
            if (!parameter.Contains('=') || !TrySet(parameters, name, value))
            {
                throw CommandException.Usage(
                    $"the PostgreSQL URI has a parameter{KeywordString.QuotedIfSafe(name, previous)} that is unknown "
                        + "or has a bad value; it should look like postgres://me@localhost:5432/shop?sslmode=require, "
                        + "with special characters percent-encoded"
                );
            }

            previous = name;
        }

        return parameters;
    }

    /// <summary>
    /// The index of the @ before the host, or -1. As in libpq, a password may contain an unescaped ? and a database name an
    /// unescaped @. Unlike in libpq, a password may also contain @ and /, and a parameter may contain @ if there is no path.
    /// </summary>
    private static int EndOfCredentials(string text)
    {
        var pieces = text.Split('?');
        var address = string.Join('?', pieces.TakeWhile((piece, index) => index == 0 || !BeginsQuery(piece)));
        var (at, slash) = (address.LastIndexOf('@'), address.IndexOf('/'));
        if (slash < 0 || at < slash || address.AsSpan(at).ContainsAny('/', ':'))
            return at;
        var earlier = address.LastIndexOf('@', slash);
        var hosts = address[(earlier + 1)..slash].Split(',');
        return hosts.All(host => Endpoint.SplitPort(host).Port.All(char.IsAsciiDigit)) ? earlier : at;
    }

    private static bool BeginsQuery(string text) =>
        text.Split('=', 2) is [var name, _]
        && (name is "ssl" || Keyword.Find(name) is not null || new NpgsqlConnectionStringBuilder().ContainsKey(ForDriver(name)));

    private static bool TrySet(ConnectionParameters parameters, string name, string value) =>
        (name, value) is ("ssl", "true")
            ? parameters.TrySet("sslmode", "require")
            : parameters.TrySet(name, value) || value == "" || parameters.TrySetForDriver(ForDriver(name), value);

    private static string ForDriver(string name) => name.Replace('_', ' ');

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");
}
