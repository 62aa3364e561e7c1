using System.Globalization;
using System.Text;
using Npgsql;

namespace XPathSql.Providers.Postgres;

/// <summary>What a connection string means for a store.</summary>
internal sealed class PostgresSettings
{
    private static readonly RecentlyUsed<PostgresSettings> Parsed = new(64);

    private readonly string driverEncoding;

    private PostgresSettings(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(ConnectionString = connectionString);
        CommandSeconds = settings.ShouldSerialize("Command Timeout") ? settings.CommandTimeout : 0;
        AllowsPreparing = !settings.Multiplexing && settings.MaxAutoPrepare == 0;
        driverEncoding = settings.Encoding;
    }

    public string ConnectionString { get; }

    /// <summary>The timeout that the caller has chosen, or 0. The driver's default is too short for a large store.</summary>
    public int CommandSeconds { get; }

    /// <summary>False where the driver cannot prepare on request, or has been told to choose what to prepare by itself.</summary>
    public bool AllowsPreparing { get; }

    public static PostgresSettings Of(string connectionString) => Parsed.GetOrAdd(connectionString, () => new(connectionString));

    /// <summary>Reads a duration as <c>SHOW</c> writes it.</summary>
    public static long Milliseconds(string shown)
    {
        var digits = shown.Count(char.IsAsciiDigit);
        return long.Parse(shown[..digits], CultureInfo.InvariantCulture)
            * shown[digits..] switch
            {
                "s" => 1000,
                "min" => 60_000,
                "h" => 3_600_000,
                "d" => 86_400_000,
                _ => 1,
            };
    }

    /// <summary>Translated statements have named parameters, and some commands have several statements.</summary>
    public static void RequireSqlRewriting()
    {
        const string Switch = "Npgsql.EnableSqlRewriting";
        if (AppContext.TryGetSwitch(Switch, out var isOn) && !isOn)
            throw new StoreException(
                $"the application has turned off {Switch}, and a store needs it for named parameters; leave that switch on"
            );
    }

    /// <summary>Rows are copied as UTF-8 bytes, which the server would convert from any other client encoding.</summary>
    public void RequireUtf8(NpgsqlConnection connection)
    {
        var reported = connection.PostgresParameters;
        if (reported.GetValueOrDefault("server_encoding") is { } server and not "UTF8")
            throw new StoreException(
                $"the database's encoding is {server}, and a store needs UTF8; use a database created with ENCODING 'UTF8'"
            );

        // SQL_ASCII means that nothing is converted.
        var other =
            reported.GetValueOrDefault("client_encoding") is { } client and not ("UTF8" or "SQL_ASCII") ? client
            : driverEncoding != "UTF8" && Encoding.GetEncoding(driverEncoding) is not UTF8Encoding ? driverEncoding
            : null;
        if (other is not null)
            throw new StoreException(
                $"the connection's encoding is {other}, and a store needs UTF8; set Client Encoding=UTF8 in the connection "
                    + "string, which overrides PGCLIENTENCODING, and leave out Encoding"
            );
    }
}
