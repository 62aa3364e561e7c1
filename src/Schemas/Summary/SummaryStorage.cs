using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Summary;

/// <summary>The rows that sql/sqlite/summary.sql describes. Most text nodes are folded into other nodes' rows.</summary>
internal class SummaryStorage : NodeStorage
{
    public SummaryStorage(Schema schema, Dialect dialect, int format)
        : base(schema, dialect)
    {
        (Id, Parent, StoresHashes) = ("id", "id - up", dialect.HashFunction is null && format >= 2);
        var unhashed = $"SELECT count(*) FROM {{node}} WHERE hash IS NOT {HashOf("value", "num")}";
        Invariants = StoresHashes ? [new("a long value does not have its hash", unhashed)] : [];
    }

    public override ITextSource Text => new SummaryText(this);

    protected override string OwnColumn => "t.lead";

    /// <summary>Whether the node table has a <c>hash</c> column. It does where the database has no hash function.</summary>
    private bool StoresHashes { get; }

    public override NodeReader CreateReader(Action<StoredNode> take) => new Reader(take);

    public override NodeEditor CreateEditor(EditScope scope) => new Editor(scope, this);

    public override IDerivedColumn? DerivedColumn(TableLayout table) =>
        StoresHashes && table == SummaryEncoder.Nodes ? LongValueHash.Column : null;

    /// <summary>SQL for the document of the row that an <c>UPDATE</c> has changed.</summary>
    protected virtual string DocumentOfRow => "doc";

    private static string HashOf(string value, string number) =>
        $"CASE WHEN path IS NOT NULL AND {number} IS NULL AND length({value}) > {ValueSeek.LongestWord} "
        + $"THEN xpath_hash({value}) END";

    private sealed class Reader(Action<StoredNode> take) : NodeReader(take)
    {
        /// <summary>An element's only text child. It is stored in the element's row, but follows the attributes.</summary>
        private StoredNode? onlyText;

        protected override void Read(RowReader row, StoredNode node, bool isElement, bool isTop)
        {
            if (onlyText is { } text && !isElement && text.Parent == node.Parent)
                onlyText = text with { Id = node.Id + 1 };
            else
                End();
            if (!isTop && row.TextOrNull(OwnColumn) is { } lead)
                Take(new(node.Id - 1, node.Parent, null, lead));
            if (isElement && node.Value is [_, ..])
                onlyText = new(node.Id + 1, node.Id, null, node.Value);
            Take(isElement ? node with { Value = null } : node);
        }

        public override void End()
        {
            if (onlyText is not { } text)
                return;
            onlyText = null;
            Take(text);
        }
    }

    private sealed class Editor(EditScope scope, SummaryStorage storage) : NodeEditor(scope)
    {
        protected override string DocumentOfRow => storage.DocumentOfRow;

        /// <summary>A text node is in a row of its own, or is the next node's lead, or is its parent's value.</summary>
        protected override IEnumerable<(string Assignments, string Condition)> ValuePlaces(bool anyText)
        {
            var own =
                "value = new_value, num = new_num" + (storage.StoresHashes ? $", hash = {HashOf("new_value", "new_num")}" : "");
            yield return (own, "id = node");
            if (!anyText)
                yield break;
            yield return ("lead = new_value", "id = node + 1 AND lead IS NOT NULL");
            yield return (own, "id = text_parent AND value IS NOT NULL");
        }
    }
}
