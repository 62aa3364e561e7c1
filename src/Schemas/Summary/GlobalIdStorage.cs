using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Summary;

/// <summary>
/// The <c>summary</c> rows with ids that are unique in the store: each document's ids follow the previous document's. So the node
/// table needs no document column.
/// </summary>
internal sealed class GlobalIdStorage(Schema schema, Dialect dialect, int format) : SummaryStorage(schema, dialect, format)
{
    protected override string InDocument => "t.id BETWEEN d.root AND d.last";

    protected override (string Source, string Document) AllRows =>
        ($"{{document}} AS d CROSS JOIN {{node}} AS t ON {InDocument}", "d.id");

    protected override string DocumentOfRow =>
        "(SELECT d.id FROM {document} AS d WHERE d.root <= {node}.id ORDER BY d.root DESC LIMIT 1)";

    public override bool OmitsDocument(TableLayout table) => table == SummaryEncoder.Nodes;

    public override long OffsetOf(StoredDocument document) => document.Root;

    public override long OffsetAfter(StoredDocument document) => document.Last + 1;

    public override async Task<long> NextOffsetAsync(IStoreSql sql) =>
        await sql.IntegerAsync("SELECT last + 1 FROM {document} ORDER BY root DESC LIMIT 1").ConfigureAwait(false) ?? 0;

    /// <summary>A document keeps its first id if it still ends before the next one. Otherwise it moves after the last.</summary>
    public override async Task<long[]> PlaceAsync(IStoreSql sql, IReadOnlyList<StoredDocument> documents)
    {
        var (offsets, next) = (new long[documents.Count], await NextOffsetAsync(sql).ConfigureAwait(false));
        List<int> moved = [];
        foreach (var (index, (_, root, _, nodes)) in documents.Index())
        {
            if (
                root + nodes
                > await sql.IntegerAsync("SELECT min(root) FROM {document} WHERE root > $1", root).ConfigureAwait(false)
            )
                moved.Add(index);
            else
                (offsets[index], next) = (root, Math.Max(next, root + nodes));
        }
        foreach (var index in moved)
            (offsets[index], next) = (next, next + documents[index].Nodes);
        return offsets;
    }

    protected override string RowsOf(IEnumerable<StoredDocument> documents) =>
        string.Join(" OR ", documents.Select(document => $"id BETWEEN {document.Root} AND {document.Last}"));
}
