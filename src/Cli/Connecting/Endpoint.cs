using System.Globalization;
using Npgsql;

namespace XPathSql.Cli.Connecting;

/// <summary>
/// One of a target's servers. <paramref name="Address"/> is where to connect, and <paramref name="Name"/> is what its certificate
/// and the password file call it. They differ only with hostaddr.
/// </summary>
internal sealed record Endpoint(string Name, string Address, int Port)
{
    public static string DefaultHost { get; } = Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql" : "localhost";

    public bool IsSocket => IsFolder(Address);

    /// <summary>In the order in which to try them.</summary>
    public static Endpoint[] ListOf(ConnectionParameters parameters)
    {
        var (hosts, addresses, ports) = (List("host"), List("hostaddr"), List("port"));
        var count = Math.Max(1, Math.Max(hosts.Length, addresses.Length));
        if (hosts.Length > 0 && addresses.Length > 0 && hosts.Length != addresses.Length)
            throw CommandException.Usage("the PostgreSQL target needs one hostaddr for each host");
        if (ports.Length > 1 && ports.Length != count)
            throw CommandException.Usage("the PostgreSQL target needs one port, or one for each host");

        var endpoints = new Endpoint[count];
        for (var index = 0; index < count; index++)
        {
            // Npgsql's form writes a port after its host.
            var (host, port) = SplitPort(hosts.ElementAtOrDefault(index) ?? "");
            var address = addresses.ElementAtOrDefault(index) is { Length: > 0 } given ? given : null;
            var name = host != "" ? host : address ?? DefaultHost;
            if (!IsFolder(name) && name.AsSpan().ContainsAny(";=@"))
                throw CommandException.Usage("the PostgreSQL target has a bad host; look at what separates its settings");
            port = port != "" ? port : ports.ElementAtOrDefault(ports.Length == 1 ? 0 : index) ?? "";
            endpoints[index] = new(name, address ?? name, PortNumber(port));
        }

        if (parameters["load_balance_hosts"] is "random" or "true")
            Random.Shared.Shuffle(endpoints);
        return endpoints;

        string[] List(string keyword) => parameters[keyword]?.Split(',', StringSplitOptions.TrimEntries) ?? [];
    }

    /// <summary>Takes <c>host:port</c> and <c>[::1]:port</c> apart. The port is empty where there is none.</summary>
    public static (string Host, string Port) SplitPort(string text) =>
        text.StartsWith('[') && text.Split(']') is [var inner, ("" or [':', ..]) and var rest] ? (inner[1..], rest.TrimStart(':'))
        : !IsFolder(text) && text.Split(':') is [var host, var port] ? (host, port)
        : (text, "");

    public override string ToString() => $"{Name} port {Port}";

    /// <summary>An @ begins the name of a socket in Linux's abstract namespace.</summary>
    private static bool IsFolder(string host) => Path.IsPathRooted(host) || host.StartsWith('@');

    private static int PortNumber(string text) =>
        text == "" ? NpgsqlConnection.DefaultPort
        : ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) && port > 0 ? port
        : throw CommandException.Usage("the PostgreSQL target has a bad port; it takes a number from 1 to 65535");
}
