namespace XPathSql.Cli.Output;

/// <summary>Each result's XML, text or path, or their count, and a line break.</summary>
internal sealed class PlainResults(string format, bool indent, bool withDocument) : ResultWriter
{
    private readonly TextWriter output = Terminal.Out;
    private readonly TextWriter markup = Terminal.ColoursOutput ? new MarkupColours(Terminal.Out) : Terminal.Out;
    private readonly Spool? unindented = indent ? new() : null;
    private bool midLine;

    public override XPathContent Content =>
        format switch
        {
            "count" => XPathContent.Count,
            "path" => XPathContent.Location,
            "text" => XPathContent.Text,
            _ => XPathContent.Markup,
        };

    public override void Write(int query, XPathResultReader result)
    {
        midLine = true;
        if (withDocument && format != "count")
            output.Write($"{Terminal.OneLine(result.Document)}\t");
        if (result.Scalar is not null || format == "text")
            result.WriteTo(null, output);
        else if (format == "path")
            output.Write(result.Location);
        else if (unindented is null)
            result.WriteTo(markup);
        else
        {
            unindented.Clear();
            result.WriteTo(unindented);
            Indenter.Write(unindented, markup);
        }

        output.Write('\n');
        midLine = false;
    }

    public override void WriteFailure(int query, string message)
    {
        if (midLine)
            output.Write('\n');
        midLine = false;
    }

    public override void Dispose() => unindented?.Dispose();
}
