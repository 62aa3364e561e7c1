using System.Text;
using System.Xml;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Serializes a caller's <see cref="XmlReader"/>, a node at a time. Such a reader may omit namespace declarations, which the
/// writer adds. It may also give nodes that no document could hold, which the writer refuses.
/// </summary>
internal sealed class XmlReaderText : TextReader
{
    /// <summary>The writer's check for duplicate attributes is quadratic, so it is bypassed above this count.</summary>
    private const int MaxComparedAttributes = 1000;

    private static readonly XmlWriterSettings Settings = new()
    {
        OmitXmlDeclaration = true,
        NewLineHandling = NewLineHandling.Entitize,
    };

    private readonly XmlReader reader;
    private readonly XmlWriter writer;
    private readonly StringBuilder written = new();

    /// <summary>The depth of the element that the reader started on, if it started on one.</summary>
    private readonly int? subtreeDepth;
    private StringReader pending = new("");
    private bool isOnUnreadNode;
    private bool ended;

    public XmlReaderText(XmlReader reader)
    {
        this.reader = reader;
        writer = XmlWriter.Create(written, Settings);
        isOnUnreadNode = reader.ReadState == ReadState.Interactive;
        reader.MoveToElement();
        subtreeDepth = isOnUnreadNode && reader.NodeType == XmlNodeType.Element ? reader.Depth : null;
    }

    public override int Read(Span<char> buffer)
    {
        if (pending.Peek() < 0)
            RefillAsync(buffer.Length, asynchronously: false).GetAwaiter().GetResult();
        return pending.Read(buffer);
    }

    /// <summary>Only for a reader that was created with <see cref="XmlReaderSettings.Async"/>.</summary>
    public override async ValueTask<int> ReadAsync(Memory<char> buffer, CancellationToken cancellationToken = default)
    {
        if (pending.Peek() < 0)
            await RefillAsync(buffer.Length, asynchronously: true).ConfigureAwait(false);
        return pending.Read(buffer.Span);
    }

    private async Task RefillAsync(int length, bool asynchronously)
    {
        try
        {
            while (!ended && written.Length < length)
            {
                ended = !(isOnUnreadNode || (asynchronously ? await reader.ReadAsync().ConfigureAwait(false) : reader.Read()));

                // A long text is read only when its value is asked for.
                ended =
                    ended || !CopyOrRefuse(asynchronously ? await reader.GetValueAsync().ConfigureAwait(false) : reader.Value);
                isOnUnreadNode = false;
                writer.Flush();
            }
        }
        catch (XmlException error)
        {
            throw new InputException(
                new(error.LineNumber, error.LinePosition),
                FaultWording.ExplainForCallersReader(error),
                error
            );
        }

        pending = new(written.ToString());
        written.Clear();
    }

    /// <summary>What the writer refuses is a fault of the document. What the reader throws is the caller's.</summary>
    private bool CopyOrRefuse(string value)
    {
        try
        {
            return CopyNode(value);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"The XmlReader does not give one well-formed document: {error.Message}", error);
        }
    }

    /// <summary>Returns whether more of the document may follow.</summary>
    private bool CopyNode(string value)
    {
        switch (reader.NodeType)
        {
            case XmlNodeType.Element:
                CopyStartTag();
                if (!reader.IsEmptyElement)
                    break;
                goto case XmlNodeType.EndElement;
            case XmlNodeType.EndElement:
                writer.WriteEndElement();
                return reader.Depth != subtreeDepth;
            case XmlNodeType.Whitespace when reader.Depth == 0:
                break;
            case XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace:
                writer.WriteString(value);
                break;
            case XmlNodeType.Comment:
                writer.WriteComment(value);
                break;
            case XmlNodeType.ProcessingInstruction:
                writer.WriteProcessingInstruction(reader.Name, value);
                break;
            case XmlNodeType.DocumentType:
                writer.WriteDocType(reader.Name, reader["PUBLIC"], reader["SYSTEM"], value);
                break;
            case XmlNodeType.EntityReference:
                reader.ResolveEntity();
                break;
        }

        return true;
    }

    private bool HasDeclaredPrefix() =>
        reader.Prefix is not ("" or "xmlns") && reader.LookupNamespace(reader.Prefix) == reader.NamespaceURI;

    /// <summary>Adds to the start tag that the writer has open. The parser checks the attribute in any case.</summary>
    private void CopyAttributeUnchecked()
    {
        writer.Flush();
        written.Append(' ').Append(reader.Name).Append("=\"");
        foreach (var next in reader.Value)
        {
            if (next is '&' or '<' or '"' or '\t' or '\n' or '\r')
                written.Append("&#").Append((int)next).Append(';');
            else
                written.Append(next);
        }

        written.Append('"');
    }

    private void CopyStartTag()
    {
        var inherited =
            reader.Depth == subtreeDepth && reader is IXmlNamespaceResolver resolver
                ? new Dictionary<string, string>(resolver.GetNamespacesInScope(XmlNamespaceScope.ExcludeXml))
                : null;
        writer.WriteStartElement(reader.Prefix, reader.LocalName, reader.NamespaceURI);
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI == XmlNames.XmlnsUri)
                inherited?.Remove(reader.Prefix.Length == 0 ? "" : reader.LocalName);
            if (reader.AttributeCount > MaxComparedAttributes && HasDeclaredPrefix())
                CopyAttributeUnchecked();
            else
                writer.WriteAttributeString(reader.Prefix, reader.LocalName, reader.NamespaceURI, reader.Value);
        }

        reader.MoveToElement();
        foreach (var (prefix, uri) in inherited ?? [])
            writer.WriteAttributeString(prefix.Length == 0 ? "xmlns" : prefix, XmlNames.XmlnsUri, uri);
    }
}
