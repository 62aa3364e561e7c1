using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using XPathSql.Translator.Paths;

namespace XPathSql.Writing;

/// <summary>
/// What all the ways of changing a document write through, within one transaction: rows, names, paths and counts.
/// </summary>
/// <param name="database">The store's database.</param>
/// <param name="storeLock">The lock on its catalogue.</param>
/// <param name="writer">Inserts rows.</param>
/// <param name="names">The names and paths of all the nodes that were stored before the update.</param>
/// <param name="cancellationToken">Stops the update.</param>
internal sealed class UpdateWriter(
    Database database,
    StoreLock storeLock,
    RowWriter writer,
    CatalogSnapshot names,
    CancellationToken cancellationToken
)
{
    private readonly HashSet<(int Path, PathMarks Marks)> markedAbove = [];

    public Database Database => database;

    public StoreHeader Header => storeLock.Header;

    public Schema Schema => Header.Schema;

    public RowWriter Rows => writer;

    public CatalogSnapshot Names => names;

    public CancellationToken Token => cancellationToken;

    public LocalCatalog Local { get; } = new();

    public CatalogWriter Catalog { get; } = new(database, storeLock);

    /// <summary>The documents in which nodes have got other ids.</summary>
    public Dictionary<long, NodeMoves> Moved { get; } = [];

    public static StoreException Hindered() => new("a row-level policy or a trigger keeps this role from changing the nodes");

    public Task<int> ExecuteAsync(string template, params object?[] values) =>
        database.ExecuteAsync(template, cancellationToken, values);

    public Task<List<T>> QueryAsync<T>(string template, Func<DbDataReader, T> read, params object?[] values) =>
        database.QueryAsync(template, read, cancellationToken, values);

    /// <summary>The <see cref="Local"/> number of a stored name.</summary>
    public int LocalName(int stored) =>
        stored > 0 && CatalogName.Of(names.Name(stored)) is var (kind, name) ? Local.Name(kind, name) : stored;

    /// <summary>The <see cref="Local"/> number of a stored path.</summary>
    public int LocalPath(int stored) =>
        names.Lineage(stored).Reverse().Skip(1).Aggregate(0, (parent, path) => Local.Path(parent, LocalName(path.Name)));

    /// <summary>Writes rows that have the <see cref="Local"/> numbers.</summary>
    public async Task WriteAsync(ParsedPart part, long document, long firstNode = 0)
    {
        if (part.Names.Length + part.Paths.Length > 0)
            await Catalog.MapAsync(part.Names, part.Paths, cancellationToken).ConfigureAwait(false);
        Catalog.Resolve(part.Rows, document, firstNode);
        await writer.WriteAsync(part.Rows, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The same for a few rows, which the next statement must see.</summary>
    public async Task WriteAsync(RowBatch batch, long document)
    {
        using (batch)
            await WriteAsync(ParsedPart.Of(0, batch, Local), document).ConfigureAwait(false);
        await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A mark too many costs a little speed, and to know for sure would take reading whole subtrees.</summary>
    public void Mark(int path, PathMarks marks) => Catalog.Counts.Add(new(path, 0, marks));

    /// <summary>Marks a path and all those above it.</summary>
    public void MarkUpwards(int path, PathMarks marks)
    {
        foreach (var each in names.Lineage(path).TakeWhile(each => markedAbove.Add((each.Id, marks))))
            Mark(each.Id, marks);
    }

    public async Task SaveAsync()
    {
        await Catalog.Counts.LockForMarksAsync(database, storeLock, cancellationToken).ConfigureAwait(false);
        await Catalog.SaveAsync(writer, [], cancellationToken).ConfigureAwait(false);
    }
}
