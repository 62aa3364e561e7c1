using XPathSql.Schemas.Rows;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Editing;

/// <summary>An update would leave a document that is not well-formed, or that could not be loaded again.</summary>
internal sealed class UpdateRefusedException(string document, string reason) : Exception(reason)
{
    public string Document => document;
}

/// <summary>A statement changed fewer rows than it had to.</summary>
internal sealed class BlockedByPolicyException()
    : Exception("a row-level policy or a trigger keeps this role from changing the nodes");

/// <summary>What a <see cref="NodeEditor"/> needs from the transaction that it works in.</summary>
/// <param name="sql">Runs statements.</param>
/// <param name="storage">The store's rows.</param>
/// <param name="names">The names and paths that were stored before the update.</param>
/// <param name="local">Numbers the names and paths of new rows.</param>
internal abstract class EditScope(IStoreSql sql, NodeStorage storage, CatalogSnapshot names, LocalCatalog local)
{
    private readonly HashSet<(int Path, PathMarks Marks)> markedAbove = [];

    public IStoreSql Sql => sql;

    public NodeStorage Storage => storage;

    public CatalogSnapshot Names => names;

    public LocalCatalog Local => local;

    /// <summary>Whether the rows are sharded by document.</summary>
    public abstract bool IsDistributed { get; }

    /// <summary>The documents in which some nodes have new ids.</summary>
    public Dictionary<long, NodeMoves> Moved { get; } = [];

    /// <summary>Writes a few rows that have the <see cref="Local"/> numbers. The next statement sees them.</summary>
    public abstract Task WriteAsync(RowBatch batch, long document);

    /// <summary>The store's id for the <see cref="Local"/> number of a path that has been written.</summary>
    public abstract int StoredPath(int path);

    /// <summary>Changes the count or the marks of a stored path.</summary>
    public abstract void Count(PathTally change);

    /// <summary>The <see cref="Local"/> number of a stored name.</summary>
    public int LocalName(int stored) =>
        stored > 0 && CatalogName.Of(names.Name(stored)) is var (kind, name) ? local.Name(kind, name) : stored;

    /// <summary>The <see cref="Local"/> number of a stored path.</summary>
    public int LocalPath(int stored) =>
        names.Lineage(stored).Reverse().Skip(1).Aggregate(0, (parent, path) => local.Path(parent, LocalName(path.Name)));

    /// <summary>
    /// Marks a path. Callers may mark needlessly: that slows queries a little, but finding out for sure would mean reading whole
    /// subtrees.
    /// </summary>
    public void Mark(int path, PathMarks marks) => Count(new(path, 0, marks));

    /// <summary>Marks a path and all those above it.</summary>
    public void MarkUpwards(int path, PathMarks marks)
    {
        foreach (var each in names.Lineage(path).TakeWhile(each => markedAbove.Add((each.Id, marks))))
            Mark(each.Id, marks);
    }
}
