using System.Globalization;

namespace XPathSql.Cli.Output;

/// <summary>
/// RFC 4180, with a header. NULL is an empty field and the empty string a quoted one, as PostgreSQL's COPY has them.
/// </summary>
internal sealed class CsvRows : RowWriter
{
    private readonly TextWriter output = Terminal.Out;
    private readonly bool guardFormulas;

    public CsvRows(string[] names, bool guardFormulas)
    {
        this.guardFormulas = guardFormulas;
        Write([.. names]);
    }

    public bool HasGuarded { get; private set; }

    public override void Write(params object?[] row)
    {
        for (var index = 0; index < row.Length; index++)
        {
            if (index > 0)
                output.Write(',');
            if (row[index] is string formula && guardFormulas && IsFormula(formula))
            {
                HasGuarded = true;
                WriteText("'" + formula);
            }
            else if (row[index] is string or JsonValue)
                WriteText(ToText(row[index]));
            else
                output.Write(ToText(row[index]));
        }

        // Most readers would skip an empty line, and lose the row.
        output.Write(row is [null or DBNull] ? "\"\"\r\n" : "\r\n");
    }

    private static bool IsFormula(string text) =>
        (text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number));

    private void WriteText(string text)
    {
        text = Terminal.OneLine(text);

        // psql takes a line that is a backslash and a dot for the end of the data.
        if (text is not ("" or @"\.") && !text.AsSpan().ContainsAny(",\"\r\n"))
        {
            output.Write(text);
            return;
        }

        output.Write('"');
        output.Write(text.Replace("\"", "\"\""));
        output.Write('"');
    }
}
