using System.Text;
using System.Xml;

namespace XPathSql.Shredder;

/// <summary>Reads a document into a stream of numbered nodes.</summary>
internal static class DocumentShredder
{
    /// <summary>Returns the bytes of XML read.</summary>
    public static long Shred(DocumentInput input, INodeSink sink, ShredOptions options, CancellationToken cancellationToken)
    {
        try
        {
            using var reader = input.Open(new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null });
            var text = new StringBuilder();
            long number = 0;
            while (reader.Read())
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
                {
                    if (reader.Depth > 0 && !(options.StripWhitespace && reader.NodeType == XmlNodeType.Whitespace))
                        text.Append(reader.Value);
                    continue;
                }

                if (text.Length > 0)
                    sink.Text(++number, text.ToString());
                text.Clear();
                switch (reader.NodeType)
                {
                    case XmlNodeType.Element:
                        var empty = reader.IsEmptyElement;
                        sink.StartElement(++number, new(reader.NamespaceURI, reader.LocalName, reader.Prefix));
                        while (reader.MoveToNextAttribute())
                        {
                            if (reader.NamespaceURI == "http://www.w3.org/2000/xmlns/")
                                sink.NamespaceDeclaration(reader.Prefix.Length == 0 ? "" : reader.LocalName, reader.Value);
                        }

                        reader.MoveToElement();
                        while (reader.MoveToNextAttribute())
                        {
                            if (reader.NamespaceURI != "http://www.w3.org/2000/xmlns/")
                                sink.Attribute(++number, new(reader.NamespaceURI, reader.LocalName, reader.Prefix), reader.Value, reader.Name == "xml:id");
                        }

                        if (empty)
                            sink.EndElement();
                        break;
                    case XmlNodeType.EndElement:
                        sink.EndElement();
                        break;
                    case XmlNodeType.Comment:
                        sink.Comment(++number, reader.Value);
                        break;
                    case XmlNodeType.ProcessingInstruction:
                        sink.ProcessingInstruction(++number, reader.Name, reader.Value);
                        break;
                }
            }

            return input.BytesRead = input.Length ?? 0;
        }
        catch (XmlException error)
        {
            throw new DocumentFault(input.Name, error.LineNumber, error.LinePosition, error.Message, error);
        }
    }
}
