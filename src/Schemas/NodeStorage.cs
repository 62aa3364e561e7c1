using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;

namespace XPathSql.Schemas;

/// <summary>A column outside the <see cref="TableLayout"/>. The row writer computes its value from a row's cells.</summary>
internal interface IDerivedColumn
{
    string Name { get; }

    int? ValueOf(RowBatch batch, ReadOnlySpan<long> row);
}

/// <summary>
/// The store's only view of a schema's rows: how to count, number, read, edit and delete them. This base class suits a schema
/// with one row for each node, and ids that start again in each document.
/// </summary>
internal class NodeStorage(Schema schema, Dialect dialect)
{
    public Schema Schema => schema;

    public Dialect Dialect => dialect;

    /// <summary>The column that has a node's id.</summary>
    public string Id { get; init; } = "pre";

    /// <summary>SQL for the id of a node's parent. It begins with a column's name.</summary>
    public string Parent { get; init; } = "par";

    /// <summary>The column that sorts a document's rows.</summary>
    public string Order
    {
        get => field ?? Id;
        init;
    }

    /// <summary>What a check must verify beyond the rows of each document.</summary>
    public IEnumerable<Invariant> Invariants { get; init; } = [];

    /// <summary>Null if the schema's queries cannot use a text index.</summary>
    public virtual ITextSource? Text => null;

    /// <summary>SQL over the row <c>t</c> for the column that a <see cref="NodeReader"/> leaves to the schema.</summary>
    protected virtual string OwnColumn => "NULL";

    /// <summary>The condition that the row <c>t</c> belongs to the document <c>d</c>.</summary>
    protected virtual string InDocument => "t.doc = d.id";

    /// <summary>The rows <c>t</c> of all documents, and SQL for each one's document.</summary>
    protected virtual (string Source, string Document) AllRows => ("{node} AS t", "t.doc");

    public virtual NodeReader CreateReader(Action<StoredNode> take) => new(take);

    public virtual TreeReplay CreateReplay(IStoreSql sql, IStoredNames names) => new(this, sql, names);

    public virtual NodeEditor CreateEditor(EditScope scope) => new(scope);

    /// <summary>Whether a table lacks the first column of its layout, which is the document's id.</summary>
    public virtual bool OmitsDocument(TableLayout table) => false;

    public virtual IDerivedColumn? DerivedColumn(TableLayout table) => null;

    /// <summary>A document's offset: the amount that was added to the encoder's node ids when they were stored.</summary>
    public virtual long OffsetOf(StoredDocument document) => 0;

    /// <summary>The offset for the document that is stored straight after this one.</summary>
    public virtual long OffsetAfter(StoredDocument document) => 0;

    /// <summary>The offset for a new document. The store must be locked.</summary>
    public virtual Task<long> NextOffsetAsync(IStoreSql sql) => Task.FromResult(0L);

    /// <summary>The offset for each document that is about to be written again, with its new number of nodes.</summary>
    public virtual Task<long[]> PlaceAsync(IStoreSql sql, IReadOnlyList<StoredDocument> documents) =>
        Task.FromResult(new long[documents.Count]);

    /// <summary>The ids of a document's nodes in order, if there are gaps between them; otherwise null.</summary>
    public async Task<List<long>?> SparseIdsAsync(IStoreSql sql, StoredDocument document) =>
        document.Last - document.Root + 1 == document.Nodes
            ? null
            : await sql.QueryAsync($"SELECT {Id} FROM {{node}} WHERE {RowsOf([document])} ORDER BY 1", row => row.Long(0))
                .ConfigureAwait(false);

    /// <summary>
    /// A query that counts nodes by path, in the columns <c>path</c> and <c>nodes</c>. For null, it covers all the documents that
    /// the role can see.
    /// </summary>
    public virtual string CountByPath(IEnumerable<StoredDocument>? documents) =>
        "SELECT path, count(*) AS nodes FROM {node} "
        + $"WHERE {(documents is null ? "doc IN (SELECT id FROM {document})" : RowsOf(documents))} GROUP BY path";

    /// <summary>The statement that deletes the rows which some documents have in one table.</summary>
    public string Delete(TableLayout table, IEnumerable<StoredDocument> documents) =>
        $"DELETE FROM {{{table.Name}}} WHERE {(table == schema.Tables[0] ? RowsOf(documents) : HasDocument(documents))}";

    /// <summary>A query for the rows of some documents in document order, for a <see cref="NodeReader"/>.</summary>
    public string SelectTrees(string documents, bool withAllColumns)
    {
        var (source, document) = AllRows;
        var all = schema.Tables[0].Columns.Skip(1).Select(column => $"t.{SqlText.Identifier(column.Name)}").Prepend(document);
        return $"SELECT {document}, t.{Id}, t.{Parent}, t.path, {OwnColumn}, t.value"
            + (withAllColumns ? $", {string.Join(", ", all)}" : "")
            + $" FROM {source} WHERE {document} IN ({documents}) ORDER BY {document}, t.{Order}";
    }

    /// <summary>Gives each node of some documents, unordered, with its document's id. Long values come as null.</summary>
    /// <param name="sql">Reads the store.</param>
    /// <param name="documents">A condition on the document table.</param>
    /// <param name="longest">The most characters that a value may have.</param>
    /// <param name="take">Gets the nodes.</param>
    public Task ScanAsync(IStoreSql sql, string documents, int longest, Action<long, StoredNode> take)
    {
        string Short(string text) => $"CASE WHEN length({text}) <= {longest} THEN {text} END";

        // OFFSET 0 forces an index probe for each document, whatever the statistics say of a table that is being loaded.
        var nodes = dialect.HasLateral
            ? $"LATERAL (SELECT * FROM {{node}} AS t WHERE {InDocument} OFFSET 0) AS t"
            : $"{{node}} AS t ON {InDocument}";
        return sql.ScanAsync(
            $"SELECT d.id, t.{Id}, t.{Parent}, t.path, {Short(OwnColumn)}, {Short("t.value")}, t.kind "
                + $"FROM (SELECT id, root, last FROM {{document}} WHERE {documents}) AS d CROSS JOIN {nodes}",
            rows =>
            {
                var reader = CreateReader(node => take(rows.Long(NodeReader.DocumentColumn), node));
                for (; rows.Read(); reader.End())
                    reader.Read(rows, (NodeKind)rows.Int(NodeReader.Width) == NodeKind.Element, isTop: false);
            }
        );
    }

    /// <summary>The prefix that limits a condition on ids to one document; empty if ids are unique in the store.</summary>
    public string Within(string document) => OmitsDocument(schema.Tables[0]) ? "" : $"doc = {document} AND ";

    /// <summary>The condition that a row of the node table belongs to one of some documents.</summary>
    protected virtual string RowsOf(IEnumerable<StoredDocument> documents) => HasDocument(documents);

    private static string HasDocument(IEnumerable<StoredDocument> documents) =>
        $"doc IN ({SqlList.Integers(documents.Select(document => document.Id))})";
}
