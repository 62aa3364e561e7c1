using System.Globalization;
using System.Text.RegularExpressions;

namespace XPathSql.Cli.Connecting;

/// <summary>Reads .pgpass. Npgsql's own reader matches on hostaddr instead of host, and stops at a malformed line.</summary>
internal static partial class PasswordFile
{
    public static string? Find(ConnectionParameters parameters, Endpoint endpoint)
    {
        var file = parameters["passfile"] ?? PostgresEnvironment.UserFile(".pgpass", "pgpass.conf");
        if (!File.Exists(file))
            return null;
        var user = parameters["user"] ?? Environment.UserName;
        string[][] wanted =
        [
            endpoint.Name == Endpoint.DefaultHost ? [endpoint.Name, "localhost"] : [endpoint.Name],
            [endpoint.Port.ToString(CultureInfo.InvariantCulture)],
            [parameters["dbname"] ?? user],
            [user],
        ];
        foreach (var entry in File.ReadLines(file).Select(line => Entry().Match(line.TrimStart())).Where(entry => entry.Success))
        {
            var fields = entry.Groups["field"].Captures;
            if (wanted.Zip(fields, (names, field) => field.Value == "*" || names.Contains(Unescaped(field))).All(fits => fits))
                return Unescaped(fields[4]);
        }

        return null;
    }

    private static string Unescaped(Capture field) => KeywordString.Unescape(field.Value);

    [GeneratedRegex(@"^(?!#)(?:(?<field>(?:\\.|[^\\:])*):){4}(?<field>(?:\\.?|[^\\:])*)")]
    private static partial Regex Entry();
}
