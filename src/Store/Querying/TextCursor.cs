using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>Reads nodes with their string-values. A value is in one row, or in pieces over several.</summary>
internal sealed class TextCursor(RunningQuery query) : ContentCursor(query)
{
    private const int ValueColumn = 1;
    private const int IdColumn = 2;
    private const int PathColumn = 3;
    private const int RankColumn = 4;

    private bool? hasPieces;

    protected override bool IsFirstRow => !HasPieces || base.IsFirstRow;

    protected override bool DescribesOnDemand => !HasPieces;

    private bool HasPieces => hasPieces ??= Query.Row.Reader.GetName(ValueColumn) == ContentStatements.Piece;

    public override ValueTask WriteAsync(NodeOutput output)
    {
        if (output.Xml is not null)
            throw new InvalidOperationException("a reader of text has no markup");
        BeginWriting();
        WriteRow(output);
        return HasPieces && HasSubtree ? WriteRestAsync(output) : default;
    }

    protected override void WriteRow(NodeOutput output) => Query.Row.WriteText(ValueColumn, output.Value);

    protected override void Describe()
    {
        var row = Query.Row;
        (Document, Id) = (row.GetString(DocumentColumn), row.Int64(IdColumn));
        SetName(NameAt(PathColumn, row.Reader.FieldCount > RankColumn ? RankColumn : null));
    }
}
