using System.Globalization;
using Npgsql;

namespace XPathSql.Cli.Connecting;

/// <summary>The settings of a PostgreSQL target, under libpq's keywords, whichever syntax the user wrote them in.</summary>
internal sealed class ConnectionParameters
{
    private readonly Dictionary<string, string> values = [];

    /// <summary>The settings that only Npgsql has, such as Search Path.</summary>
    public NpgsqlConnectionStringBuilder Driver { get; } = [];

    /// <summary>
    /// Null if the keyword is unset or empty. An empty value still overrides the service file and the environment.
    /// </summary>
    public string? this[string keyword] => values.GetValueOrDefault(keyword) is { Length: > 0 } value ? value : null;

    /// <summary>Null if Npgsql cannot parse the text. Npgsql's message is dropped, because it may quote a password.</summary>
    public static ConnectionParameters? FromDriverString(string text)
    {
        var parameters = new ConnectionParameters();
        return parameters.TryChangeDriver(driver => driver.ConnectionString = text) ? parameters : null;
    }

    public int? Number(string keyword) => this[keyword] is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    /// <summary>False if libpq has no such keyword.</summary>
    public bool TrySet(string name, string value)
    {
        if (name == "requiressl")
            (name, value) = ("sslmode", value.StartsWith('1') ? "require" : "prefer");
        if (Keyword.Find(name) is not { } keyword)
            return false;

        // An empty value for a keyword with choices, such as sslmode, must not override the environment's.
        if (value.Length > 0 || keyword.Choices is null)
            values[name] = value;
        return true;
    }

    /// <summary>False if Npgsql has no such setting, or refuses the value.</summary>
    public bool TrySetForDriver(string name, string value) => TryChangeDriver(driver => driver[name] = value);

    /// <summary>Fills in what the target leaves out, from its service and then the environment, and checks every value.</summary>
    public void Complete()
    {
        if (values.GetValueOrDefault("service", PostgresEnvironment.Variable("PGSERVICE") ?? "") is { Length: > 0 } service)
        {
            foreach (var (name, value) in ServiceFile.Read(service).Where(setting => !values.ContainsKey(setting.Name)))
                TrySet(name, value);
        }

        foreach (var keyword in Keyword.All)
        {
            if (keyword.Variable is not null && PostgresEnvironment.Variable(keyword.Variable) is { } inherited)
                values.TryAdd(keyword.Name, inherited);
            if (this[keyword.Name] is { } value)
                values[keyword.Name] = keyword.Check(value);
        }

        if (PostgresEnvironment.Variable("PGREQUIRESSL") is ['1', ..])
            values.TryAdd("sslmode", "require");
    }

    /// <summary>Settings that libpq also has are moved to its keywords afterwards, so that one set of rules applies.</summary>
    private bool TryChangeDriver(Action<NpgsqlConnectionStringBuilder> change)
    {
        try
        {
            change(Driver);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            return false;
        }

        foreach (var keyword in Keyword.All)
        {
            if (keyword.DriverName is not { } name || !Driver.ShouldSerialize(name))
                continue;
            if (Convert.ToString(Driver[name], CultureInfo.InvariantCulture) is { Length: > 0 } value)
                values[keyword.Name] = value;
            Driver.Remove(name);
        }

        return true;
    }
}
