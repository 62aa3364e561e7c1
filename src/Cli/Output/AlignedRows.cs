namespace XPathSql.Cli.Output;

/// <summary>Columns for people to read. The first rows set the widths, and any more stream past.</summary>
internal sealed class AlignedRows(string[] names, bool boxed = true) : RowWriter
{
    private const int MostHeldRows = 1000;
    private const int MostHeldCharacters = 1 << 20;

    /// <summary>A longer value overflows its column instead of widening every row.</summary>
    private const int WidestColumn = 80;

    /// <summary>Narrower than this, a boxed column is too squeezed to read.</summary>
    private const int NarrowestBox = 9;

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
        if (held.Count > MostHeldRows || heldCharacters > MostHeldCharacters)
            Release();
    }

    public override void Dispose()
    {
        if (widths is null && boxed && Terminal.IsInteractive && headings.Length * NarrowestBox <= Terminal.Width)
            Screen.Draw(headings, numeric, held);
        else if (widths is null)
            Release();
        base.Dispose();
    }

    /// <summary>A value's line breaks read best as spaces, but a document's name must show what it is.</summary>
    private string Cell(object? value, int index) =>
        Terminal.Printable(headings[index] is "document" or "name" ? Terminal.OneLine(ToText(value)) : ToText(value));

    private void Release()
    {
        held.Insert(0, headings);
        widths = [.. headings.Select((_, index) => Math.Min(WidestColumn, held.Max(row => Terminal.WidthOf(row[index]))))];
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
