namespace XPathSql.Cli.Connecting;

/// <summary>The ways in which a server may ask the tool to log in, from require_auth and channel_binding.</summary>
internal static class LoginMethods
{
    private const string Scram = "scram-sha-256";

    /// <summary>libpq's names and Npgsql's. Npgsql has no OAuth.</summary>
    private static readonly (string Name, string? DriverName)[] Known =
    [
        ("password", "Password"),
        ("md5", "MD5"),
        ("gss", "GSS"),
        ("sspi", "SSPI"),
        (Scram, "ScramSHA256"),
        ("oauth", null),
        ("none", "None"),
    ];

    /// <summary>The value for Npgsql's Require Auth.</summary>
    public static string Allowed(ConnectionParameters parameters)
    {
        var words = parameters["require_auth"]?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        var excludes = words.All(word => word.StartsWith('!'));
        var named = Array.ConvertAll(words, word => Find(excludes ? word[1..] : word));
        var allowed = Known.Where(method => method.DriverName is not null && named.Contains(method.Name) != excludes);

        // Npgsql insists on channel binding only within SCRAM, and would give its password to a server that asked otherwise.
        if (parameters["channel_binding"] == "require")
            allowed = allowed.Where(method => method.Name == Scram);
        return string.Join(',', allowed.Select(method => method.DriverName)) is { Length: > 0 } list
            ? list
            : throw CommandException.Usage(
                "require_auth (PGREQUIREAUTH) leaves no way to log in: oauth is not supported, "
                    + $"and channel_binding=require needs {Scram}"
            );
    }

    private static string Find(string word) =>
        Array.Find(Known, method => Keyword.AreAlike(method.Name, word)).Name
        ?? throw CommandException.Usage(
            $"require_auth (PGREQUIREAUTH) takes a list of {string.Join(", ", Known.Select(method => method.Name))}, "
                + "with ! before all or none of them"
        );
}
