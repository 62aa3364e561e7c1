using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Translator;

namespace XPathSql.Catalog;

/// <summary>
/// The part of the stored names and paths that one transaction needs. A small catalogue is read whole and a large one is
/// probed, so the cost follows the load. Rows are never changed or deleted, so what has been read stays true.
/// </summary>
internal sealed class CatalogReader(Database database)
{
    private const string SelectNames = "SELECT id, kind, uri, local_name, prefix FROM {name}";
    private const string SelectPaths = "SELECT id, parent, name FROM {path}";

    private readonly HashSet<string> probedLocalNames = [];
    private int namesReadTo;
    private int pathsReadTo;

    public Dictionary<CatalogName, int> Names { get; } = [];

    public Dictionary<CatalogPath, int> Paths { get; } = [];

    public int LastName { get; private set; }

    public int LastPath { get; private set; }

    /// <summary>Learns how far the catalogue has grown.</summary>
    public async Task RefreshAsync(CancellationToken cancellationToken)
    {
        probedLocalNames.Clear();
        var last = await database
            .QueryAsync(
                "SELECT (SELECT max(id) FROM {name}), (SELECT max(id) FROM {path})",
                row => (row.Int(0), row.Int(1)),
                cancellationToken
            )
            .ConfigureAwait(false);
        (LastName, LastPath) = last[0];
    }

    /// <summary>Reads all that is unread, if that is little more than the load itself has.</summary>
    public async Task ReadIfSmallAsync(int namesNeeded, int pathsNeeded, CancellationToken cancellationToken)
    {
        if (IsWorthReading(LastName - namesReadTo, namesNeeded))
        {
            await database
                .QueryAsync($"{SelectNames} WHERE id > {namesReadTo} AND id <= {LastName}", AddName, cancellationToken)
                .ConfigureAwait(false);
            namesReadTo = LastName;
        }

        if (IsWorthReading(LastPath - pathsReadTo, pathsNeeded))
        {
            await database
                .QueryAsync($"{SelectPaths} WHERE id > {pathsReadTo} AND id <= {LastPath}", AddPath, cancellationToken)
                .ConfigureAwait(false);
            pathsReadTo = LastPath;
        }

        static bool IsWorthReading(int unread, int needed) => unread > 0 && unread <= 1000 + (8L * needed);
    }

    public async Task ProbeAsync(IEnumerable<CatalogName> names, CancellationToken cancellationToken)
    {
        if (namesReadTo == LastName)
            return;
        foreach (var chunk in names.Select(name => name.Name.LocalName).Where(probedLocalNames.Add).Chunk(SqlList.Longest))
        {
            var keys = string.Join(", ", Enumerable.Range(1, chunk.Length).Select(index => Key($"${index}")));
            await database
                .QueryAsync($"{SelectNames} WHERE {Key("local_name")} IN ({keys})", AddName, cancellationToken, [.. chunk])
                .ConfigureAwait(false);
        }

        // PostgreSQL indexes only the beginning of a name.
        string Key(string text) => database.Kind == DatabaseKind.Postgres ? $"left({text}, 200)" : text;
    }

    public async Task ProbeAsync(IEnumerable<CatalogPath> paths, CancellationToken cancellationToken)
    {
        if (pathsReadTo == LastPath)
            return;
        var unknown = paths.Where(path => path.Parent <= LastPath && path.Name <= LastName && !Paths.ContainsKey(path));
        foreach (var chunk in unknown.Select(path => new long[] { path.Parent, path.Name }).Chunk(SqlList.Longest))
        {
            await database
                .QueryAsync(
                    $"SELECT id, parent, name FROM {SqlList.Values(chunk)} AS wanted CROSS JOIN {{path}} "
                        + "WHERE parent = wanted.column1 AND name = wanted.column2",
                    AddPath,
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
    }

    private int AddName(DbDataReader row) =>
        Names[new((NodeKind)row.Int(1), new(row.GetString(2), row.GetString(3), row.GetString(4)))] = row.Int(0);

    private int AddPath(DbDataReader row) => Paths[new(row.Int(1), row.Int(2))] = row.Int(0);
}
