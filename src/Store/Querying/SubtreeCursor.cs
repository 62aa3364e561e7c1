using XPathSql.Schemas.Reading;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>Reads nodes with their subtrees, in document order. The schema's reader turns the rows into nodes.</summary>
internal sealed class SubtreeCursor(RunningQuery query) : ContentCursor(query)
{
    private const int XmlnsColumn = NodeReader.Width;
    private const int RankColumn = NodeReader.Width + 1;

    private readonly MarkupWriter markup = new();
    private TextWriter? value;

    private NodeReader Reader => field ??= Query.Storage.CreateReader(Write);

    public override async ValueTask WriteAsync(NodeOutput output)
    {
        BeginWriting();
        (markup.Output, value) = (output.Xml, output.Value);
        if (!HasSubtree)
        {
            var text = Query.Row.GetString(NodeReader.ValueColumn);
            value?.Write(text);
            markup.Leaf(Name, text);
            return;
        }

        Reader.Read(Query.Row, Query.Prepared.Catalog, isTop: true);
        await WriteRestAsync(output).ConfigureAwait(false);
        Reader.End();
        markup.CloseUpTo(null);
    }

    protected override void WriteRow(NodeOutput output) => Reader.Read(Query.Row, Query.Prepared.Catalog, isTop: false);

    protected override void Describe()
    {
        (Document, Id) = (Query.Row.GetString(DocumentColumn), Query.Row.Long(NodeReader.IdColumn));
        SetName(NameAt(NodeReader.PathColumn, RankColumn));
    }

    private void Write(StoredNode node)
    {
        var name = node.Path is { } path ? Query.Prepared.Catalog.NameOfPath(path) : null;
        if (name is null)
            value?.Write(node.Value);
        if (markup.Output is null || name?.Kind == NodeKind.Document)
            return;
        markup.CloseUpTo(node.Parent);
        if (name?.Kind == NodeKind.Attribute)
            markup.Attribute(name, node.Value ?? "");
        else if (name?.Kind == NodeKind.Element)
            OpenElement(node.Id, name);
        else
            markup.Leaf(name, node.Value ?? "");
    }

    /// <summary>Relies on the reader giving an element while its row, which lists its declarations, is current.</summary>
    private void OpenElement(long id, StoredName name)
    {
        var catalog = Query.Prepared.Catalog;
        markup.Open(id, name);
        if (catalog.HasDeclarations && Query.Row.TextOrNull(XmlnsColumn) is { } declared)
        {
            foreach (var declaration in declared.Split(' ').Select(int.Parse).Order().Select(catalog.Name))
                markup.Declare(declaration.LocalName, declaration.Uri);
        }
        markup.Declare(name.Prefix, name.Uri);
    }
}
