using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas.Rows;

namespace XPathSql.Storage;

/// <summary>
/// Maps a parser's local numbers for names and paths to the store's ids. The first unknown name or path takes the store's lock.
/// From then on, new ids are assigned in memory. Their rows are written at the end, with their final counts.
/// </summary>
internal sealed class CatalogWriter(StoreSql sql, StoreLock storeLock)
{
    private const int Unknown = int.MaxValue;

    private static readonly TableLayout NameTable = new(
        "name",
        new("id", ColumnType.Int32),
        new("kind", ColumnType.Int16),
        new("uri", ColumnType.Text),
        new("local_name", ColumnType.Text),
        new("prefix", ColumnType.Text)
    );

    private readonly CatalogReader stored = new(sql);
    private readonly List<int> nameIds = [0];
    private readonly List<int> pathIds = [0];
    private readonly List<CatalogName> addedNames = [];
    private readonly List<CatalogPath> addedPaths = [];
    private bool? refreshedUnderLock;

    public PathCounts Counts { get; set; } = new();

    /// <summary>Takes the names and paths that the parser has numbered since the last call.</summary>
    public async Task MapAsync(CatalogName[] names, CatalogPath[] paths)
    {
        var (knownNames, knownPaths) = (nameIds.Count, pathIds.Count);
        while (true)
        {
            if (refreshedUnderLock != storeLock.IsHeld)
                await stored.RefreshAsync().ConfigureAwait(false);
            refreshedUnderLock = storeLock.IsHeld;
            await stored.ReadIfSmallAsync(knownNames + names.Length, knownPaths + paths.Length).ConfigureAwait(false);
            if (await TryMapAsync(names).ConfigureAwait(false) && await TryMapAsync(paths).ConfigureAwait(false))
                return;

            nameIds.RemoveRange(knownNames, nameIds.Count - knownNames);
            pathIds.RemoveRange(knownPaths, pathIds.Count - knownPaths);
            await storeLock.TakeAsync().ConfigureAwait(false);
        }
    }

    public void Resolve(RowBatch batch, long document, long firstNode) => batch.Resolve(document, firstNode, nameIds, pathIds);

    /// <summary>The store's id for a parser's number of a path.</summary>
    public int StoredPath(int path) => pathIds[path];

    /// <summary>Writes the new names and paths, and the counts that the added and the removed documents change.</summary>
    public async Task SaveAsync(RowWriter writer, IReadOnlyList<long> added)
    {
        using var batch = new RowBatch();
        foreach (var (index, (kind, name)) in addedNames.Index())
        {
            batch[NameTable]
                .Add(
                    stored.LastName + 1 + index,
                    (long)kind,
                    batch.Text(name.Uri),
                    batch.Text(name.LocalName),
                    batch.Text(name.Prefix)
                );
        }

        MarkColumns marks = new(storeLock.Header.Format);
        TableLayout paths = new(
            "path",
            [
                new("id", ColumnType.Int32),
                new("parent", ColumnType.Int32),
                new("name", ColumnType.Int32),
                new("nodes", ColumnType.Int64),
                .. marks.Names.Select(name => new Column(name, ColumnType.Boolean)),
            ]
        );
        foreach (var (index, path) in addedPaths.Index())
        {
            // A path without nodes came from a document that failed.
            if (Counts.Take(stored.LastPath + 1 + index) is not { Nodes: > 0 } tally)
                continue;
            batch[paths].Add([tally.Path, path.Parent, path.Name, tally.Nodes, .. marks.Values(tally.Marks)]);
        }

        if (batch.Tables.Count > 0)
            await writer.WriteAsync(batch).ConfigureAwait(false);
        await writer.FlushAsync().ConfigureAwait(false);
        await Counts.SaveAsync(sql, storeLock, added).ConfigureAwait(false);
        if (batch.Tables.Count > 0)
            await sql.ExecuteAsync(StoreLock.RaiseGeneration).ConfigureAwait(false);
    }

    private async Task<bool> TryMapAsync(CatalogName[] names)
    {
        await stored.ProbeAsync(names).ConfigureAwait(false);
        foreach (var name in names)
        {
            if (IdOf(name, stored.Names, addedNames, stored.LastName) is not { } id)
                return false;
            nameIds.Add(id);
        }

        return true;
    }

    /// <summary>A path can be looked up only once its parent's id is known, so paths are mapped one level at a time.</summary>
    private async Task<bool> TryMapAsync(CatalogPath[] paths)
    {
        var first = pathIds.Count;
        var depths = new int[paths.Length];
        foreach (var (index, path) in paths.Index())
        {
            depths[index] = path.Parent < first ? 0 : depths[path.Parent - first] + 1;
            pathIds.Add(Unknown);
        }

        foreach (var generation in Enumerable.Range(0, paths.Length).GroupBy(index => depths[index]))
        {
            await stored.ProbeAsync(generation.Select(Mapped)).ConfigureAwait(false);
            foreach (var index in generation)
                pathIds[first + index] = stored.Paths.GetValueOrDefault(Mapped(index), Unknown);
        }

        for (var index = 0; index < paths.Length; index++)
        {
            if (IdOf(Mapped(index), stored.Paths, addedPaths, stored.LastPath) is not { } id)
                return false;
            pathIds[first + index] = id;
        }

        return true;

        CatalogPath Mapped(int index) => new(pathIds[paths[index].Parent], nameIds[paths[index].Name]);
    }

    private int? IdOf<T>(T key, Dictionary<T, int> known, List<T> added, int lastStored)
        where T : notnull
    {
        if (known.TryGetValue(key, out var id))
            return id;
        if (!storeLock.IsHeld)
            return null;
        added.Add(key);
        return checked(lastStored + added.Count);
    }
}
