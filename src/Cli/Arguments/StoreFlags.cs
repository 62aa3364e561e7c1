using System.CommandLine;

namespace XPathSql.Cli.Arguments;

/// <summary>Which database, and which store in it.</summary>
internal static class StoreFlags
{
    public static Option<string> Database { get; } =
        new("--db")
        {
            Description =
                "A SQLite file, or PostgreSQL as a postgres:// URI, libpq's keywords or an Npgsql connection string. "
                + "Default: XPATHSQL_DB, else xpathsql.db.",
            HelpName = "TARGET",
            Recursive = true,
        };

    public static Option<string> Store { get; } =
        new("--store")
        {
            Description = "The store, whose tables are named NAME_*. Default: xml.",
            HelpName = "NAME",
            Recursive = true,
        };

    public static Option<string> Schema { get; } = SchemaOption();

    public static Option<string> ProxyLevel { get; } = Flags.Single("--proxy-level", "N", "The level for proxy and xeek.");

    public static Option<bool> Distributed { get; } = Flags.Switch("--distributed", "The store is sharded by Citus.");

    public static bool HasProxyLevel(string schema) => schema is "proxy" or "xeek";

    public static XmlStoreOptions Read(ParseResult parsed)
    {
        var options = new XmlStoreOptions
        {
            Schema = parsed.Text(Schema),
            ProxyLevel = parsed.Int(ProxyLevel, min: 0),
            Distributed = parsed.Has(Distributed),
        };
        return parsed.Text(Store) is { } name ? options with { Name = name } : options;
    }

    private static Option<string> SchemaOption()
    {
        var option = Flags.Single(
            "--schema",
            "NAME",
            $"{XmlStore.SchemaNames[0]} (default), {string.Join(", ", XmlStore.SchemaNames.Skip(1))}."
        );
        option.CompletionSources.Add(_ => XmlStore.SchemaNames);
        return option;
    }
}
