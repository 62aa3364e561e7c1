using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;

namespace XPathSql.Catalog;

/// <summary>
/// Reads the stored names and paths that one transaction needs. A small catalogue is read whole and a large one is probed, so the
/// cost depends on the load and not on the store. Catalogue entries never change or disappear, so what has been read stays valid.
/// </summary>
internal sealed class CatalogReader(StoreSql sql)
{
    private const string SelectPaths = "SELECT id, parent, name FROM {path}";

    private readonly HashSet<string> probedLocalNames = [];
    private int namesReadTo;
    private int pathsReadTo;

    public Dictionary<CatalogName, int> Names { get; } = [];

    public Dictionary<CatalogPath, int> Paths { get; } = [];

    public int LastName { get; private set; }

    public int LastPath { get; private set; }

    /// <summary>Reads the highest name id and path id.</summary>
    public async Task RefreshAsync()
    {
        probedLocalNames.Clear();
        var last = await sql.QueryAsync(
                "SELECT (SELECT max(id) FROM {name}), (SELECT max(id) FROM {path})",
                row => (row.Int(0), row.Int(1))
            )
            .ConfigureAwait(false);
        (LastName, LastPath) = last[0];
    }

    /// <summary>Reads the rest of the catalogue, if that is not much more than the load needs.</summary>
    public async Task ReadIfSmallAsync(int namesNeeded, int pathsNeeded)
    {
        if (IsWorthReading(LastName - namesReadTo, namesNeeded))
        {
            await ReadNamesAsync($"id > {namesReadTo} AND id <= {LastName}").ConfigureAwait(false);
            namesReadTo = LastName;
        }

        if (IsWorthReading(LastPath - pathsReadTo, pathsNeeded))
        {
            await sql.QueryAsync($"{SelectPaths} WHERE id > {pathsReadTo} AND id <= {LastPath}", AddPath).ConfigureAwait(false);
            pathsReadTo = LastPath;
        }

        static bool IsWorthReading(int unread, int needed) => unread > 0 && unread <= 1000 + (8L * needed);
    }

    public async Task ProbeAsync(IEnumerable<CatalogName> names)
    {
        if (namesReadTo == LastName)
            return;
        foreach (var chunk in names.Select(name => name.Name.LocalName).Where(probedLocalNames.Add).Chunk(SqlList.Longest))
        {
            var keys = string.Join(", ", Enumerable.Range(1, chunk.Length).Select(index => Key($"${index}")));
            await ReadNamesAsync($"{Key("local_name")} IN ({keys})", [.. chunk]).ConfigureAwait(false);
        }

        string Key(string text) => sql.Dialect.IndexKey(text);
    }

    public async Task ProbeAsync(IEnumerable<CatalogPath> paths)
    {
        if (pathsReadTo == LastPath)
            return;
        var unknown = paths.Where(path => path.Parent <= LastPath && path.Name <= LastName && !Paths.ContainsKey(path));
        foreach (var chunk in unknown.Select(path => new long[] { path.Parent, path.Name }).Chunk(SqlList.Longest))
        {
            await sql.QueryAsync(
                    $"SELECT id, parent, name FROM {SqlList.Values(chunk)} AS wanted CROSS JOIN {{path}} "
                        + "WHERE parent = wanted.column1 AND name = wanted.column2",
                    AddPath
                )
                .ConfigureAwait(false);
        }
    }

    private async Task ReadNamesAsync(string condition, params object?[] values)
    {
        foreach (var name in await PathTable.ReadNamesAsync(sql, condition, values).ConfigureAwait(false))
            Names[CatalogName.Of(name)] = name.Id;
    }

    private int AddPath(RowReader row) => Paths[new(row.Int(1), row.Int(2))] = row.Int(0);
}
