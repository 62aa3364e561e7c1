using XPathSql.Databases;
using XPathSql.Translator;

namespace XPathSql.Querying;

/// <summary>Nodes, each followed by the rows of its subtree in document order.</summary>
internal sealed class SubtreeCursor(RunningQuery query) : ResultCursor(query)
{
    public const int DocumentColumn = 0;
    public const int IdColumn = 1;
    public const int ParentColumn = 2;
    public const int PathColumn = 3;
    public const int LeadColumn = 4;
    public const int ValueColumn = 5;
    private const int XmlnsColumn = 6;
    private const int RankColumn = 7;

    private readonly MarkupWriter markup = new();

    /// <summary>The reader stands on the first row of a result that has not been announced.</summary>
    private bool nextIsRead;
    private bool isUnwritten;

    public override async ValueTask<bool> MoveNextAsync()
    {
        while (!nextIsRead)
        {
            if (!await Query.ReadAsync().ConfigureAwait(false))
                return isUnwritten = false;
            nextIsRead = !Query.Row.IsNull(DocumentColumn);
        }

        (Document, Id) = (Query.Row.GetString(DocumentColumn), Query.Row.Long(IdColumn));
        Arrive(NameAt(PathColumn, RankColumn));
        nextIsRead = false;
        return isUnwritten = true;
    }

    public override async ValueTask WriteAsync(NodeOutput output)
    {
        if (!isUnwritten)
            throw new InvalidOperationException("there is no current node, or its content has been read already");
        isUnwritten = false;
        (markup.Output, var value) = (output.Xml, output.Value);
        if (Kind is not (XPathResultKind.Element or XPathResultKind.Document))
        {
            var text = Query.Row.GetString(ValueColumn);
            value?.Write(text);
            markup.Leaf(Name, text);
            return;
        }

        WriteRow(value, isTop: true);
        while (await Query.ReadAsync().ConfigureAwait(false) && !(nextIsRead = !Query.Row.IsNull(DocumentColumn)))
        {
            WriteRow(value, isTop: false);
            if (output.IsFull)
                await output.SendAsync().ConfigureAwait(false);
        }

        markup.CloseUpTo(null);
    }

    private void WriteRow(TextWriter? value, bool isTop)
    {
        var row = Query.Row;
        var name = NameAt(PathColumn);
        if (name?.Kind == NodeKind.Attribute)
        {
            if (markup.Output is not null)
                markup.Attribute(name, row.GetString(ValueColumn));
            return;
        }

        if (!isTop)
        {
            if (markup.Output is not null)
                markup.CloseUpTo(row.Long(ParentColumn));
            if (row.TextOrNull(LeadColumn) is { } lead)
                WriteText(lead, value);
        }

        var text = row.TextOrNull(ValueColumn) ?? "";
        if (name is null)
            WriteText(text, value);
        else if (name.Kind == NodeKind.Element)
        {
            value?.Write(text);
            if (markup.Output is not null)
                OpenElement(name, text);
        }
        else if (name.Kind != NodeKind.Document)
            markup.Leaf(name, text);
    }

    private void OpenElement(Translator.Paths.StoredName name, string text)
    {
        var (row, catalog) = (Query.Row, Query.Prepared.Catalog);
        markup.Open(row.Long(IdColumn), name, text);
        if (catalog.HasDeclarations && !row.IsDBNull(XmlnsColumn))
        {
            foreach (var declaration in row.GetString(XmlnsColumn).Split(' ').Select(int.Parse).Order().Select(catalog.Name))
                markup.Declare(declaration.LocalName, declaration.Uri);
        }

        markup.Declare(name.Prefix, name.Uri);
    }

    private void WriteText(string text, TextWriter? value)
    {
        value?.Write(text);
        markup.Leaf(null, text);
    }
}
