using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Reading;

/// <summary>Stored rows that do not make a tree.</summary>
internal sealed class DamageException(string message) : Exception(message);

/// <summary>Sends stored nodes to a sink as a parser would, with their names, namespace declarations and IDs.</summary>
/// <param name="top">The id of the common ancestor of all the nodes.</param>
/// <param name="names">The store's names.</param>
/// <param name="extras">The document's declarations and IDs.</param>
/// <param name="sink">Takes the nodes.</param>
/// <param name="keepsIds">Whether a node's number is its stored id. Otherwise the nodes are numbered from 1.</param>
internal sealed class TreeBuilder(long top, IStoredNames names, DeclarationsAndIds extras, INodeSink sink, bool keepsIds)
{
    private readonly Stack<long> open = new([top]);
    private long number;

    public void Add(StoredNode node)
    {
        CloseUpTo(node.Parent);
        if (open.Peek() != node.Parent)
            throw new DamageException($"node {node.Id} in the node table does not lie within its parent");
        number = keepsIds ? node.Id : number + 1;
        var value = node.Value ?? "";
        switch (node.Path is { } path ? names.NameOnPath(path) : new(NodeKind.Text, default))
        {
            case (NodeKind.Element, var name):
                sink.StartElement(number, name);
                foreach (var declared in extras.DeclarationsOf(node.Id))
                {
                    if (names.Name(declared) is (NodeKind.Namespace, var binding))
                        sink.NamespaceDeclaration(binding.LocalName, binding.Uri);
                }
                open.Push(node.Id);
                break;
            case (NodeKind.Attribute, var name):
                sink.Attribute(number, name, value, extras.IsId(open.Peek(), value));
                break;
            case (NodeKind.Text, _):
                sink.Text(number, value);
                break;
            case (NodeKind.Comment, _):
                sink.Comment(number, value);
                break;
            case (NodeKind.ProcessingInstruction, var name):
                sink.ProcessingInstruction(number, name.LocalName, value);
                break;
            default:
                throw new DamageException($"node {node.Id} in the node table has no valid path");
        }
    }

    /// <summary>Ends the open elements inside <paramref name="parent"/>, or all of them.</summary>
    public void CloseUpTo(long? parent)
    {
        for (; open.Count > 1 && open.Peek() != parent; open.Pop())
            sink.EndElement();
    }
}
