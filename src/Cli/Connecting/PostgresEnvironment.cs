namespace XPathSql.Cli.Connecting;

/// <summary>The variables and the per-user files that libpq reads.</summary>
internal static class PostgresEnvironment
{
    /// <summary>The variables as they were before <see cref="HideFromDriver"/> cleared them.</summary>
    private static readonly Dictionary<string, string?> Original = Keyword
        .All.Select(keyword => keyword.Variable)
        .OfType<string>()
        .ToDictionary(name => name, Environment.GetEnvironmentVariable);

    public static string? Variable(string name) =>
        Original.GetValueOrDefault(name, Environment.GetEnvironmentVariable(name)) is { Length: > 0 } value ? value : null;

    /// <summary>On Unix <paramref name="name"/> is below the home folder. Windows keeps them all in one folder.</summary>
    public static string UserFile(string name, string? onWindows = null) =>
        OperatingSystem.IsWindows()
            ? Path.Combine(Folder(Environment.SpecialFolder.ApplicationData), "postgresql", onWindows ?? Path.GetFileName(name))
            : Path.Combine(Folder(Environment.SpecialFolder.UserProfile), name);

    /// <summary>Npgsql reads some of the variables itself, and would bring back one that the target has overruled.</summary>
    public static void HideFromDriver()
    {
        foreach (var name in Original.Keys)
            Environment.SetEnvironmentVariable(name, null);

        // To libpq, "default" means the server's time zone. Npgsql would send it as a zone's name.
        if (string.Equals(Variable("PGTZ"), "default", StringComparison.OrdinalIgnoreCase))
            Environment.SetEnvironmentVariable("PGTZ", null);
    }

    private static string Folder(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
