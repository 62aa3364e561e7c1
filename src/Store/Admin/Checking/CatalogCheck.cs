using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Translator;

namespace XPathSql.Admin;

/// <summary>Checks the stored names, paths and counts. It reads the whole catalogue, and never adds to it.</summary>
internal sealed class CatalogCheck : IStoredNames
{
    private readonly Dictionary<int, CatalogName> names = [];
    private readonly Dictionary<int, (CatalogPath Path, PathTally Stored)> paths = [];
    private readonly Dictionary<CatalogName, int> nameIds = [];
    private readonly Dictionary<CatalogPath, int> pathIds = [];
    private readonly Dictionary<int, PathTally> found = [];
    private readonly List<int> mappedNames = [0];
    private readonly List<int> mappedPaths = [0];

    public LocalCatalog Local { get; } = new();

    public async Task ReadAsync(StoreSql sql, StoreHeader header)
    {
        foreach (var name in await PathTable.ReadNamesAsync(sql).ConfigureAwait(false))
            nameIds[names[name.Id] = CatalogName.Of(name)] = name.Id;
        foreach (
            var (id, parent, name, nodes, marks) in await PathTable.ReadAsync(sql, header, noParent: -1).ConfigureAwait(false)
        )
            (paths[id], pathIds[new(parent, name)]) = ((new(parent, name), new(id, nodes, marks)), id);
    }

    public CatalogName? Name(int id) => names.TryGetValue(id, out var name) ? name : null;

    public CatalogName? NameOnPath(int id) => paths.TryGetValue(id, out var entry) ? Name(entry.Path.Name) : null;

    /// <summary>Puts the store's ids in a batch. What the store lacks gets an id that matches no row.</summary>
    public void Resolve(RowBatch batch, long document, long firstNode)
    {
        var (newNames, newPaths) = Local.TakeNew();
        mappedNames.AddRange(newNames.Select(name => nameIds.GetValueOrDefault(name, int.MaxValue)));
        foreach (var path in newPaths)
            mappedPaths.Add(pathIds.GetValueOrDefault(new(mappedPaths[path.Parent], mappedNames[path.Name]), int.MaxValue));
        batch.Resolve(document, firstNode, mappedNames, mappedPaths);
    }

    public void Count(PathTally[] tallies)
    {
        foreach (var tally in tallies)
            found[mappedPaths[tally.Path]] = found.GetValueOrDefault(mappedPaths[tally.Path]).Plus(tally);
    }

    /// <summary>Counts are compared only when every document could be counted.</summary>
    public IEnumerable<string> Problems(bool countsComplete)
    {
        if (nameIds.Count != names.Count || Name(0)?.Kind != NodeKind.Document)
            yield return "the name table repeats a name, or lacks the document node's";
        if (paths.GetValueOrDefault(0).Path != new CatalogPath(-1, 0))
            yield return "the path table lacks the document node's path";
        foreach (var (id, (path, stored)) in paths.OrderBy(entry => entry.Key))
        {
            var actual = found.GetValueOrDefault(id);
            if (id != 0 && (path.Parent >= id || !paths.ContainsKey(path.Parent) || !names.ContainsKey(path.Name)))
                yield return $"path {id} has no valid parent or name";
            if (countsComplete && stored.Nodes != actual.Nodes)
                yield return $"path {id} is counted as having {stored.Nodes} nodes, but has {actual.Nodes}";
            if (stored.Plus(actual with { Nodes = 0 }) != stored)
                yield return $"path {id} has mixed content, white space or long text, but is not marked so";
        }
    }
}
