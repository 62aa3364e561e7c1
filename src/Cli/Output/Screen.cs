using Spectre.Console;

namespace XPathSql.Cli.Output;

/// <summary>Wraps Spectre.Console, so that its assembly is not loaded when the output is piped.</summary>
internal static class Screen
{
    public static bool SupportsEscapes => AnsiConsole.Profile.Capabilities.Ansi;

    public static int WidthOf(string text) => text.GetCellWidth();

    public static IAnsiConsole On(TextWriter writer, bool colours)
    {
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = colours || writer != Terminal.Raw ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem = colours ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
                Interactive = InteractionSupport.Yes,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = Terminal.Width;
        return console;
    }

    /// <summary>Draws a table that wraps its cells to fit the window.</summary>
    public static void Draw(IReadOnlyList<string> names, IReadOnlyList<bool> numeric, IEnumerable<string[]> rows)
    {
        var table = new Table().RoundedBorder().BorderColor(Color.Grey);
        for (var index = 0; index < names.Count; index++)
        {
            var heading = new Text(names[index], new Style(decoration: Decoration.Bold));
            table.AddColumn(new TableColumn(heading) { Alignment = numeric[index] ? Justify.Right : Justify.Left });
        }

        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(cell)));
        On(Terminal.Raw, Terminal.ColoursOutput).Write(table);
    }
}
