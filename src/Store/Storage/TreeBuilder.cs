using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Storage;

/// <summary>Stored rows that do not make a tree.</summary>
internal sealed class DamageException(string message) : Exception(message);

/// <summary>What of a node's row says where it is in the tree and what it holds.</summary>
internal readonly record struct TreeRow(long Id, long? Parent, int? Path, string? Lead, string? Value)
{
    /// <summary>The first column is the document's id.</summary>
    public static TreeRow Read(DbDataReader row) =>
        new(row.Long(1), row.LongOrNull(2), row.IntOrNull(3), row.TextOrNull(4), row.TextOrNull(5));
}

/// <summary>
/// Turns rows in document order into the nodes that they stand for. It trusts only each row's parent, path and text.
/// </summary>
/// <param name="names">The store's names.</param>
/// <param name="notes">The document's declarations and IDs.</param>
/// <param name="sink">Takes the nodes.</param>
/// <param name="keepsIds">Numbers each node by its stored id, and not in turn.</param>
internal sealed class TreeBuilder(IStoredNames names, TreeNotes notes, INodeSink sink, bool keepsIds)
{
    private long number;

    /// <summary>Sends all that lies below the node <paramref name="top"/>.</summary>
    public void Send(long top, IEnumerable<TreeRow> rows)
    {
        var open = new Stack<(long Id, string? Text)>([(top, null)]);
        foreach (var row in rows)
        {
            while (open.Count > 1 && open.Peek().Id != row.Parent)
                Close(open.Pop().Text);
            if (open.Peek().Id != row.Parent)
                throw new DamageException($"node {row.Id} in the node table does not lie within its parent");
            number = keepsIds ? row.Id - (row.Lead is null ? 1 : 2) : number;
            if (row.Lead is { } lead)
                sink.Text(++number, lead);
            if (SendNode(row, open.Peek().Id))
                open.Push((row.Id, row.Value));
        }
        while (open.Count > 1)
            Close(open.Pop().Text);
    }

    /// <summary>Tells whether the node is an element, which stays open.</summary>
    private bool SendNode(TreeRow row, long parent)
    {
        var value = row.Value ?? "";
        switch (row.Path is { } path ? names.NameOnPath(path) : new(NodeKind.Text, default))
        {
            case (NodeKind.Element, var name):
                sink.StartElement(++number, name);
                foreach (var declared in notes.DeclarationsOf(row.Id))
                {
                    if (names.Name(declared) is (NodeKind.Namespace, var binding))
                        sink.NamespaceDeclaration(binding.LocalName, binding.Uri);
                }
                return true;
            case (NodeKind.Attribute, var name):
                sink.Attribute(++number, name, value, notes.Ids.Contains((parent, value)));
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
                throw new DamageException($"node {row.Id} in the node table has no valid path");
        }
    }

    private void Close(string? onlyText)
    {
        if (!string.IsNullOrEmpty(onlyText))
            sink.Text(++number, onlyText);
        sink.EndElement();
    }
}
