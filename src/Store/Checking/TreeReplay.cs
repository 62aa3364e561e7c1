using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Checking;

/// <summary>
/// Reads node rows in document order, and sends out the nodes that they stand for. It trusts only each row's parent, path
/// and text. A row has the table's columns, then those named by the constants here.
/// </summary>
internal sealed class TreeReplay(DbDataReader rows, Schema schema, CatalogCheck catalog)
{
    private const int Id = 0;
    private const int Parent = 1;
    private const int Path = 2;
    private const int Lead = 3;
    private const int Value = 4;

    private readonly TableLayout table = schema.Tables[0];
    private readonly int offset = schema.Tables[0].Columns.Length;
    private bool hasRow = rows.Read();
    private long number;

    /// <summary>The current row's label, where that is a byte string.</summary>
    public byte[] Label => rows.GetFieldValue<byte[]>(1);

    public void Send(CheckedDocument document, INodeSink sink)
    {
        if (!IsAt(document))
            throw new DamageException("it has no rows in the node table");
        var open = new Stack<(long Id, string? Text)>([(rows.Long(offset + Id), null)]);
        number = 0;
        for (Advance(document); IsAt(document); Advance(document))
        {
            var id = rows.Long(offset + Id);
            long? parent = rows.IsDBNull(offset + Parent) ? null : rows.Long(offset + Parent);
            while (open.Count > 1 && open.Peek().Id != parent)
                Close(open.Pop().Text, sink);
            if (open.Peek().Id != parent)
                throw new DamageException($"node {id} in the node table does not lie within its parent");

            if (TextAt(Lead) is { } lead)
                sink.Text(++number, lead);
            if (SendNode(document, id, parent.Value, sink))
                open.Push((id, TextAt(Value)));
        }

        while (open.Count > 1)
            Close(open.Pop().Text, sink);
    }

    /// <summary>Passes over what is left of a document after damage.</summary>
    public void Skip(CheckedDocument document)
    {
        while (IsAt(document))
            Advance(document);
    }

    /// <summary>Tells whether the node is an element, which stays open.</summary>
    private bool SendNode(CheckedDocument document, long id, long parent, INodeSink sink)
    {
        var value = TextAt(Value) ?? "";
        number = schema.KeepsLabels ? id - 1 : number;
        switch (rows.IsDBNull(offset + Path) ? new(NodeKind.Text, default) : catalog.NameOnPath(rows.Int(offset + Path)))
        {
            case (NodeKind.Element, var name):
                sink.StartElement(++number, name);
                foreach (var declared in document.Declarations.GetValueOrDefault(id) ?? [])
                {
                    if (catalog.Name(declared) is (NodeKind.Namespace, var binding))
                        sink.NamespaceDeclaration(binding.LocalName, binding.Uri);
                }

                return true;
            case (NodeKind.Attribute, var name):
                sink.Attribute(++number, name, value, document.Ids.Contains((parent, value)));
                return false;
            case (NodeKind.Text, _):
                sink.Text(++number, value);
                return false;
            case (NodeKind.Comment, _):
                sink.Comment(++number, value);
                return false;
            case (NodeKind.ProcessingInstruction, var name):
                sink.ProcessingInstruction(++number, name.LocalName, value);
                return false;
            default:
                throw new DamageException($"node {id} in the node table has no valid path");
        }
    }

    private void Close(string? onlyText, INodeSink sink)
    {
        if (!string.IsNullOrEmpty(onlyText))
            sink.Text(++number, onlyText);
        sink.EndElement();
    }

    private string? TextAt(int column) => rows.IsDBNull(offset + column) ? null : rows.GetString(offset + column);

    private bool IsAt(CheckedDocument document) => hasRow && rows.Long(0) == document.Entry.Id;

    private void Advance(CheckedDocument document)
    {
        document.Digests(table).Stored.Add(rows, table);
        hasRow = rows.Read();
    }
}
