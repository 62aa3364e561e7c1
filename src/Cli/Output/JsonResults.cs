namespace XPathSql.Cli.Output;

/// <summary>JSON Lines. A node is read to its end before its line begins, so a failure never leaves half an object.</summary>
internal sealed class JsonResults(bool indent) : ResultWriter
{
    private readonly TextWriter output = Terminal.Out;
    private readonly JsonText text = new(Terminal.Out);
    private readonly Spool xml = new();
    private readonly Spool value = new();

    public override void Write(int query, XPathResultReader result)
    {
        xml.Clear();
        value.Clear();
        result.WriteTo(result.Scalar is null ? xml : null, value);
        output.Write("{\"query\":");
        output.Write(query);
        Field(",\"document\":", result.Document);
        Field(",\"type\":", TypeOf(result.Kind));
        if (result.Scalar is null)
            Field(",\"name\":", result.Name);
        if (result.Scalar is null && result.NamespaceUri.Length > 0)
            Field(",\"namespace\":", result.NamespaceUri);

        var quote = result.Scalar is bool || (result.Scalar is double number && double.IsFinite(number)) ? "" : "\"";
        output.Write(",\"value\":");
        output.Write(quote);
        value.CopyTo(text);
        output.Write(quote);
        if (result.Scalar is null)
        {
            output.Write(",\"xml\":\"");
            if (indent)
                Indenter.Write(xml, text);
            else
                xml.CopyTo(text);
            output.Write('"');
        }

        output.Write("}\n");
    }

    public override void WriteFailure(int query, string message)
    {
        Field($"{{\"query\":{query},\"type\":\"error\",\"message\":", Messages.WithoutPasswords(message));
        output.Write("}\n");
    }

    public override void Dispose()
    {
        text.Dispose();
        xml.Dispose();
        value.Dispose();
    }

    private static string TypeOf(XPathResultKind kind) =>
        kind switch
        {
            XPathResultKind.Document => "document",
            XPathResultKind.Element => "element",
            XPathResultKind.Attribute => "attribute",
            XPathResultKind.Text => "text",
            XPathResultKind.Comment => "comment",
            XPathResultKind.ProcessingInstruction => "processing-instruction",
            XPathResultKind.Namespace => "namespace",
            XPathResultKind.NumberValue => "number",
            XPathResultKind.StringValue => "string",
            _ => "boolean",
        };

    private void Field(string opening, string content)
    {
        output.Write(opening);
        text.WriteQuoted(content);
    }
}
