using Npgsql;

namespace XPathSql.Cli.Databases;

/// <summary>Reads libpq's URIs, which Npgsql does not. System.Uri refuses their socket folders and lists of hosts.</summary>
internal static class PostgresUri
{
    public static NpgsqlConnectionStringBuilder Parse(string uri)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        var (address, query) = Cut(uri.Split("://", 2)[1], '?');
        var at = address.LastIndexOf('@');
        var (user, password) = Cut(address[..Math.Max(at, 0)], ':');
        var (hosts, database) = Cut(address[(at + 1)..], '/');
        try
        {
            Set(settings, "user", user);
            Set(settings, "password", password);
            Set(settings, "dbname", database);
            var colon = hosts.LastIndexOf(':');
            var hasPort = colon > hosts.LastIndexOf(']') && !hosts.Contains(',');
            Set(settings, "host", hosts.Contains(',') ? hosts : (hasPort ? hosts[..colon] : hosts).Trim('[', ']'));
            Set(settings, "port", hasPort ? hosts[(colon + 1)..] : "");
            foreach (var parameter in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
            {
                var (key, value) = Cut(parameter, '=');
                Set(settings, Uri.UnescapeDataString(key), parameter.Contains('=') ? value : throw new FormatException());
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw CommandException.Usage(
                "the PostgreSQL URI has a bad port, or a parameter that is unknown or has a bad value; it should look like "
                    + "postgres://me@localhost:5432/shop?sslmode=require, with special characters percent-encoded"
            );
        }

        return settings;
    }

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string encoded)
    {
        if (encoded.Length == 0)
            return;
        var value = Uri.UnescapeDataString(encoded);
        var name = key switch
        {
            "user" => "Username",
            "dbname" => "Database",
            "hostaddr" => "Host",
            "connect_timeout" => "Timeout",
            "sslcert" => "SSL Certificate",
            "sslrootcert" => "Root Certificate",
            "gssencmode" => "GSS Encryption Mode",
            "target_session_attrs" => "Target Session Attributes",
            _ => key.Replace('_', ' '),
        };
        settings[name] = key == "sslmode" ? value.Replace("-", "") : value;
    }
}
