namespace XPathSql.Cli.Output;

/// <summary>JSON Lines, one object a row.</summary>
internal sealed class JsonRows(string[] names) : RowWriter
{
    private readonly TextWriter output = Terminal.Out;
    private readonly JsonText text = new(Terminal.Out);

    public override void Write(params object?[] row)
    {
        for (var index = 0; index < row.Length; index++)
        {
            output.Write(index == 0 ? '{' : ',');
            text.WriteQuoted(names[index]);
            output.Write(':');
            if (row[index] is string or DateOnly or DateTime || (row[index] is double number && !double.IsFinite(number)))
                text.WriteQuoted(ToText(row[index]));
            else if (row[index] is string[] words)
                output.Write($"[{string.Join(',', words.Select(word => $"\"{word}\""))}]");
            else
                output.Write(row[index] is null or DBNull ? "null" : ToText(row[index]));
        }

        output.Write("}\n");
    }

    public override void Dispose()
    {
        text.Dispose();
        base.Dispose();
    }
}
