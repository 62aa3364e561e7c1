using System.Text;
using XPathSql.Schemas.Summary;
using XPathSql.Translator;

namespace XPathSql.Schemas.Rows;

/// <summary>Finds the rows of a node table whose value is indexed by its hash.</summary>
internal sealed class LongValues(TableLayout table)
{
    private readonly int path = IndexOf(table, "path");
    private readonly int number = IndexOf(table, "num");
    private readonly int value = IndexOf(table, "value");

    public TableLayout Table => table;

    /// <summary>Null for any other row.</summary>
    public int? HashOf(RowBatch batch, ReadOnlySpan<long> row) =>
        row[value] != RowBatch.Null
        && row[path] != RowBatch.Null
        && row[number] == RowBatch.Null
        && batch.TextOf(row[value]) is var text
        && IsLong(text)
            ? ValueHash.Of(text)
            : null;

    private static int IndexOf(TableLayout table, string name) => Array.FindIndex(table.Columns, column => column.Name == name);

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
