using System.Text;
using XPathSql.Schemas.Rows;
using XPathSql.Translator;

namespace XPathSql.Schemas.Summary;

/// <summary>The column <c>hash</c>, by which a long value is indexed. It is NULL in any other row.</summary>
internal sealed class LongValueHash : IDerivedColumn
{
    public static readonly LongValueHash Column = new();

    private readonly int path = IndexOf("path");
    private readonly int number = IndexOf("num");
    private readonly int value = IndexOf("value");

    public string Name => "hash";

    public int? ValueOf(RowBatch batch, ReadOnlySpan<long> row) =>
        row[value] != RowBatch.Null
        && row[path] != RowBatch.Null
        && row[number] == RowBatch.Null
        && batch.TextOf(row[value]) is var text
        && IsLong(text)
            ? ValueHash.Of(text)
            : null;

    private static int IndexOf(string name) => Array.FindIndex(SummaryEncoder.Nodes.Columns, column => column.Name == name);

    private static bool IsLong(ReadOnlySpan<byte> text)
    {
        if (text.Length <= ValueSeek.LongestWord)
            return false;
        for (var characters = 0; characters < ValueSeek.LongestWord && !text.IsEmpty; characters++)
        {
            Rune.DecodeFromUtf8(text, out _, out var bytes);
            text = text[bytes..];
        }

        return !text.IsEmpty;
    }
}
