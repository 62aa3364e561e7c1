using System.Globalization;
using Npgsql;

namespace XPathSql.Cli.Connecting;

/// <summary>What a PostgreSQL target says, under libpq's keywords, whichever form it was written in.</summary>
internal sealed class ConnectionParameters
{
    private readonly Dictionary<string, string> values = [];

    /// <summary>The settings that only Npgsql has, such as Search Path.</summary>
    public NpgsqlConnectionStringBuilder Driver { get; } = [];

    /// <summary>Null when it is not set or is empty. An empty one still hides the service's and the environment's.</summary>
    public string? this[string keyword] => values.GetValueOrDefault(keyword) is { Length: > 0 } value ? value : null;

    /// <summary>Null if Npgsql cannot read it. Its own message is of no use, since it may quote a password.</summary>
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

        // An empty sslmode, say, is no choice, and must not switch off the environment's.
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
            if (keyword.Variable is not null && PostgresEnvironment.Variable(keyword.Variable) is { } usual)
                values.TryAdd(keyword.Name, usual);
            if (this[keyword.Name] is { } value)
                values[keyword.Name] = keyword.Check(value);
        }

        if (PostgresEnvironment.Variable("PGREQUIRESSL") is ['1', ..])
            values.TryAdd("sslmode", "require");
    }

    /// <summary>Settings that libpq has too move under its keywords, so that one set of rules applies to them.</summary>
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
