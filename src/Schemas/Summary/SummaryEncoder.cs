using XPathSql.Schemas.Rows;
using XPathSql.Translator;

namespace XPathSql.Schemas.Summary;

/// <summary>
/// Holds each text node back until the next event shows where it goes: into the next node's <c>lead</c>, into its parent's
/// <c>value</c>, or into a row of its own.
/// </summary>
internal sealed class SummaryEncoder(EncodingContext context) : DocumentEncoder(context, Nodes)
{
    public static readonly TableLayout Nodes = new(
        "node",
        TableLayout.Doc,
        new("id", ColumnType.Node),
        new("size", ColumnType.Int64),
        new("up", ColumnType.Int64),
        new("path", ColumnType.Path),
        new("kind", ColumnType.Int16),
        new("num", ColumnType.Number),
        new("lead", ColumnType.Text),
        new("value", ColumnType.Text)
    );

    private readonly Stack<string?> leads = new();
    private string? text;

    protected override void Enter(ref TreeNode node)
    {
        if (node.Kind != NodeKind.Text)
        {
            leads.Push(text);
            Reserve(ref node);
        }

        text = node.Kind == NodeKind.Text ? node.Value : null;
    }

    protected override void Leave(in TreeNode node)
    {
        if (node.Kind == NodeKind.Text)
            return;

        var value = node.Mixed || node.Kind == NodeKind.Document ? null : node.Value ?? text ?? "";
        var up = node.Level == 0 ? RowBatch.Null : node.Pre - node.Parent;
        var lead = Batch.Text(leads.Pop());
        ReadOnlySpan<long> row =
        [
            0,
            node.Pre,
            node.Size,
            up,
            node.Path,
            (long)node.Kind,
            RowBatch.Number(value),
            lead,
            Batch.Text(value),
        ];
        row.CopyTo(RowOf(node));

        if (value is null && text is not null)
        {
            Batch[Nodes]
                .Add(
                    0,
                    node.Pre + node.Size,
                    0,
                    node.Size,
                    RowBatch.Null,
                    (long)NodeKind.Text,
                    RowBatch.Number(text),
                    RowBatch.Null,
                    Batch.Text(text)
                );
        }

        text = null;
    }
}
