using System.Runtime.InteropServices;
using System.Xml;
using XPathSql.Shredder.Dtd;
using XPathSql.Shredder.Recovery;

namespace XPathSql.Shredder;

/// <summary>Turns the parser's tokens into the nodes of the XPath data model.</summary>
internal sealed class NodeWalker(
    XmlReader reader,
    INodeSink sink,
    ShredOptions options,
    DocumentType? type,
    ExpansionBudget budget,
    DocumentRecovery? recovery
)
{
    private readonly ShredLimits limits = options.Limits;
    private readonly TextRun text = new(options.Limits);
    private readonly NamespaceAnnouncer namespaces = new(reader, sink);
    private readonly IReadOnlySet<(string, string)>? idAttributes = type?.IdAttributes is { Count: > 0 } ids ? ids : null;
    private long number;
    private int depth;
    private bool hasChildElement;
    private bool textIsPreserved;

    public void Walk(CancellationToken cancellationToken)
    {
        while (recovery?.Read(reader, depth > 0) ?? reader.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            switch (reader.NodeType)
            {
                case XmlNodeType.Element:
                    hasChildElement = true;
                    EndText();
                    StartElement();
                    break;
                case XmlNodeType.EndElement:
                    EndText();
                    EndElement();
                    break;
                case XmlNodeType.Text
                or XmlNodeType.CDATA
                or XmlNodeType.Whitespace
                or XmlNodeType.SignificantWhitespace when depth > 0:
                    textIsPreserved = !options.StripWhitespace || reader.XmlSpace == XmlSpace.Preserve;
                    text.Append(reader);
                    break;
                case XmlNodeType.Comment:
                    EndText();
                    sink.Comment(++number, Value("A comment"));
                    break;
                case XmlNodeType.ProcessingInstruction:
                    EndText();
                    sink.ProcessingInstruction(++number, reader.Name, Value("A processing instruction"));
                    break;
            }

            budget.StartNode();
        }

        // Elements are still open only in a truncated document that is being recovered.
        EndText();
        while (depth > 0)
            EndElement();
    }

    private void StartElement()
    {
        if (++depth > limits.MaxDepth)
            throw limits.TooDeep();
        limits.CheckAttributes(reader.AttributeCount + (recovery?.Namespaces.Invented.Count ?? 0));
        if (reader.Prefix == "xmlns" || reader.NamespaceURI == XmlNames.XmlnsUri)
            throw new InputException(
                "An element cannot have the prefix 'xmlns' or its namespace, which are reserved. Rename it."
            );
        var isEmpty = reader.IsEmptyElement;
        hasChildElement = false;
        sink.StartElement(++number, new(reader.NamespaceURI, reader.LocalName, reader.Prefix));
        namespaces.StartElement();
        foreach (var prefix in recovery is null ? [] : CollectionsMarshal.AsSpan(recovery.Namespaces.Invented))
            namespaces.Declare(prefix, RepairedNamespaces.UriPrefix + prefix, depth);
        if (reader.AttributeCount is > 0 and var count)
            ReadAttributes(count);
        if (isEmpty)
            EndElement();
    }

    private void ReadAttributes(int count)
    {
        var element = idAttributes is null ? "" : reader.Name;
        for (var index = 0; index < count; index++)
        {
            reader.MoveToAttribute(index);
            if (reader.IsDefault)
                CheckDefault(index);
            if (reader.NamespaceURI == XmlNames.XmlnsUri)
                namespaces.Declare(reader.Prefix.Length == 0 ? "" : reader.LocalName, Value("A namespace name"), depth);
        }

        for (var index = 0; index < count; index++)
        {
            reader.MoveToAttribute(index);
            var name = new NodeName(reader.NamespaceURI, reader.LocalName, reader.Prefix);
            if (name.Uri == XmlNames.XmlnsUri)
                continue;
            var value = Value("An attribute value");
            var isId =
                name is { LocalName: "id", Uri: XmlNames.XmlUri } || idAttributes?.Contains((element, reader.Name)) == true;
            namespaces.RepeatFor(value, name);
            sink.Attribute(++number, name, value, isId);
        }
    }

    private void CheckDefault(int index)
    {
        // To add a default, the parser compares it with every attribute before it.
        budget.Spend(reader.LocalName.Length + reader.Value.Length + index, "the DTD's attribute defaults");
        if (!XmlNames.IsLocalName(reader.LocalName) || reader.Prefix.Contains(':'))
            throw new InputException(
                $"The DTD gives a default to the attribute '{reader.Name}', whose name has a misplaced colon. Rename it."
            );
    }

    private void EndElement()
    {
        namespaces.EndElement(depth--);
        hasChildElement = true;
        sink.EndElement();
    }

    private void EndText()
    {
        if (text.Take() is not { } value || !(textIsPreserved || value.AsSpan().ContainsAnyExcept(XmlNames.Whitespace)))
            return;
        if (!hasChildElement)
            namespaces.RepeatFor(value, null);
        sink.Text(++number, value);
    }

    private string Value(string what) =>
        reader.Value is var value && value.Length <= limits.MaxTextLength ? value : throw limits.TooLong(what);
}
