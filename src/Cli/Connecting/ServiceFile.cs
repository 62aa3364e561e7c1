namespace XPathSql.Cli.Connecting;

/// <summary>Reads pg_service.conf: the user's, or else the system's.</summary>
internal static class ServiceFile
{
    /// <summary>libpq has its system folder compiled in. This is the folder on Debian and Ubuntu.</summary>
    private const string SystemFolder = "/etc/postgresql-common";

    public static List<(string Name, string Value)> Read(string service)
    {
        var named = PostgresEnvironment.Variable("PGSERVICEFILE");
        if (named is not null && !Path.Exists(named))
            throw CommandException.Usage($"the service file {named} (PGSERVICEFILE) does not exist");
        string[] files =
        [
            named ?? PostgresEnvironment.UserFile(".pg_service.conf"),
            Path.Combine(PostgresEnvironment.Variable("PGSYSCONFDIR") ?? SystemFolder, "pg_service.conf"),
        ];
        return files.Where(File.Exists).Select(file => Section(file, service)).FirstOrDefault(section => section is not null)
            ?? throw CommandException.Usage($"there is no service '{service}' in {files[0]} or {files[1]}");
    }

    private static List<(string Name, string Value)>? Section(string file, string service)
    {
        List<(string, string)>? settings = null;
        foreach (var (index, line) in File.ReadLines(file).Select(line => line.Trim()).Index())
        {
            if (settings is null)
                settings = line.StartsWith($"[{service}]", StringComparison.Ordinal) ? [] : null;
            else if (line.StartsWith('['))
                break;
            else if (line.Split('=', 2) is [not "service" and var name, var value] && Keyword.Find(name) is not null)
                settings.Add((name, value));
            else if (line is not ([] or ['#', ..]))
                throw CommandException.Usage($"{file}:{index + 1}: expected a connection parameter, as in dbname=shop");
        }

        return settings;
    }
}
