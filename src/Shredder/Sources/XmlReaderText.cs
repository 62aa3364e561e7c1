using System.Text;
using System.Xml;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// A caller's <see cref="XmlReader"/> as text, a node at a time. Such a reader may leave out namespace declarations, or give
/// nodes that no document could hold; writing it out repairs the first and refuses the second.
/// </summary>
internal sealed class XmlReaderText : TextReader
{
    private static readonly XmlWriterSettings Settings = new()
    {
        OmitXmlDeclaration = true,
        NewLineHandling = NewLineHandling.Entitize,
    };

    private readonly XmlReader reader;
    private readonly XmlWriter writer;
    private readonly StringBuilder written = new();

    /// <summary>The depth of the element that the reader stood on, if it did.</summary>
    private readonly int? subtreeDepth;
    private string pending = "";
    private int taken;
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
        if (taken == pending.Length)
            Refill(buffer.Length);
        var count = Math.Min(buffer.Length, pending.Length - taken);
        pending.AsSpan(taken, count).CopyTo(buffer);
        taken += count;
        return count;
    }

    private void Refill(int length)
    {
        try
        {
            while (!ended && written.Length < length)
            {
                ended = !(isOnUnreadNode || reader.Read()) || !CopyNode();
                isOnUnreadNode = false;
                writer.Flush();
            }
        }
        catch (XmlException error)
        {
            throw new InputException(FaultWording.WithoutPosition(error), error)
            {
                Position = new(error.LineNumber, error.LinePosition),
            };
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InputException($"The XmlReader does not give one well-formed document: {error.Message}", error);
        }

        (pending, taken) = (written.ToString(), 0);
        written.Clear();
    }

    /// <summary>Returns whether more of the document may follow.</summary>
    private bool CopyNode()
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
                writer.WriteString(reader.Value);
                break;
            case XmlNodeType.Comment:
                writer.WriteComment(reader.Value);
                break;
            case XmlNodeType.ProcessingInstruction:
                writer.WriteProcessingInstruction(reader.Name, reader.Value);
                break;
            case XmlNodeType.DocumentType:
                writer.WriteDocType(reader.Name, reader["PUBLIC"], reader["SYSTEM"], reader.Value);
                break;
            case XmlNodeType.EntityReference:
                reader.ResolveEntity();
                break;
        }

        return true;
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
            writer.WriteAttributeString(reader.Prefix, reader.LocalName, reader.NamespaceURI, reader.Value);
        }

        reader.MoveToElement();
        foreach (var (prefix, uri) in inherited ?? [])
            writer.WriteAttributeString(prefix.Length == 0 ? "xmlns" : prefix, XmlNames.XmlnsUri, uri);
    }
}
