using System.Diagnostics;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Reading;

/// <summary>Reads stored documents back as nodes. One statement reads several documents, in the order of their ids.</summary>
internal class TreeReplay(NodeStorage storage, IStoreSql sql, IStoredNames names)
{
    private Func<long, DeclarationsAndIds> extrasOf = _ => new();
    private bool hasRow;

    /// <summary>If set, sees each row once its nodes have been sent. The node table's columns follow the reader's own.</summary>
    public Action<RowReader>? OnRow { get; set; }

    protected IStoreSql Sql => sql;

    protected IStoredNames Names => names;

    protected RowReader Row
    {
        get => field ?? throw new UnreachableException();
        private set;
    }

    /// <summary>Runs <paramref name="read"/>, which must send or skip each of the documents in turn.</summary>
    public virtual async Task RunAsync(IEnumerable<long> documents, Action read)
    {
        var ids = SqlList.Integers(documents);
        extrasOf = await DeclarationsAndIds.ReadAsync(sql, $"doc IN ({ids})", $"doc IN ({ids})").ConfigureAwait(false);
        await sql.ScanAsync(storage.SelectTrees(ids, withAllColumns: OnRow is not null), Scan).ConfigureAwait(false);

        void Scan(RowReader rows)
        {
            (Row, hasRow) = (rows, rows.Read());
            read();
        }
    }

    /// <summary>Sends a document's nodes to a sink. They are numbered by their stored ids, or else from 1.</summary>
    /// <exception cref="DamageException">The rows do not make a tree.</exception>
    public void Send(long document, INodeSink sink, bool keepsIds)
    {
        if (!IsAt(document))
            throw new DamageException("it has no rows in the node table");
        TreeBuilder tree = new(Row.Long(NodeReader.IdColumn), names, extrasOf(document), sink, keepsIds);
        var reader = storage.CreateReader(tree.Add);
        for (Advance(); IsAt(document); Advance())
        {
            var name = Row.IntOrNull(NodeReader.PathColumn) is { } path ? names.NameOnPath(path) : null;
            reader.Read(Row, name?.Kind == NodeKind.Element, isTop: false);
        }
        reader.End();
        tree.CloseUpTo(null);
    }

    /// <summary>Computes the rows that a document should have, so that a check can compare them with the stored ones.</summary>
    public virtual EncodedDocument Reencode(StoredDocument document, EncodingContext context) =>
        storage.Schema.Encode(sink => Send(document.Id, sink, keepsIds: false), context);

    /// <summary>Skips the remaining rows of a damaged document.</summary>
    public void Skip(long document)
    {
        while (IsAt(document))
            Advance();
    }

    private bool IsAt(long document) => hasRow && Row.Long(NodeReader.DocumentColumn) == document;

    private void Advance()
    {
        sql.Token.ThrowIfCancellationRequested();
        OnRow?.Invoke(Row);
        hasRow = Row.Read();
    }
}
