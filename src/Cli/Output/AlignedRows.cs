namespace XPathSql.Cli.Output;

/// <summary>
/// Aligned columns for people to read. The first rows are buffered to set the widths, and the rest are streamed.
/// </summary>
internal sealed class AlignedRows(string[] names, bool boxed = true) : RowWriter
{
    private const int MaxHeldRows = 1000;
    private const int MaxHeldCharacters = 1 << 20;

    /// <summary>A longer value overflows its column instead of widening every row.</summary>
    private const int MaxColumnWidth = 80;

    /// <summary>Narrower than this, a boxed column is too squeezed to read.</summary>
    private const int MinBoxWidth = 9;

    private readonly string[] headings = [.. names.Select(Terminal.Printable)];
    private readonly bool[] numeric = new bool[names.Length];
    private readonly List<string[]> held = [];
    private long heldCharacters;
    private int[]? widths;

    public override void Write(params object?[] row)
    {
        string[] cells = [.. row.Select(Cell)];
        if (widths is not null)
        {
            WriteLine(cells, widths);
            return;
        }

        for (var index = 0; index < row.Length; index++)
            numeric[index] |= row[index] is long or int or double or decimal or JsonValue { Text: [not '[', ..] };
        held.Add(cells);
        heldCharacters += cells.Sum(cell => cell.Length);
        if (held.Count > MaxHeldRows || heldCharacters > MaxHeldCharacters)
            WriteHeldRows();
    }

    public override void Dispose()
    {
        if (widths is null && boxed && Terminal.IsInteractive && headings.Length * MinBoxWidth <= Terminal.Width)
            Screen.Draw(headings, numeric, held);
        else if (widths is null)
            WriteHeldRows();
        base.Dispose();
    }

    /// <summary>Line breaks in a value become spaces. In a document's name they are escaped, so that the name is exact.</summary>
    private string Cell(object? value, int index) =>
        Terminal.Printable(headings[index] is "document" or "name" ? Terminal.OneLine(ToText(value)) : ToText(value));

    private void WriteHeldRows()
    {
        held.Insert(0, headings);
        widths = [.. headings.Select((_, index) => Math.Min(MaxColumnWidth, held.Max(row => Terminal.WidthOf(row[index]))))];
        foreach (var row in held)
        {
            var bold = row == headings && Terminal.ColoursOutput;
            Terminal.Raw.Write(bold ? "\e[1m" : "");
            WriteLine(row, widths, bold ? "\e[0m" : "");
        }

        held.Clear();
    }

    private void WriteLine(string[] cells, int[] widths, string ending = "")
    {
        var padded = cells.Select(
            (cell, index) =>
            {
                var padding = new string(' ', Math.Max(0, widths[index] - Terminal.WidthOf(cell)));
                return numeric[index] ? padding + cell : cell + padding;
            }
        );
        Terminal.Raw.WriteLine(string.Join("  ", padded).TrimEnd(' ') + ending);
    }
}
